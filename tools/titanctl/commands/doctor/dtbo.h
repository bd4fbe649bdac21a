/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DTBO_H
#define DTBO_H

#include <stdbool.h>

enum type { FLAG, NUMBER, LIST, TEXT, CHOICE };

/* An entry of __overrides__. */
struct parameter {
	const char *name;
	enum type type;
	/* The property that gets the value unchanged; NULL for a flag that sets none. */
	const char *property;
	int offset, size;	/* of a number, in bytes */
	const char *choices;	/* a look-up table that refuses other values, or NULL */
	const char *chip;	/* the compatible that a flag sets, or NULL */
	bool unconditional;	/* it does something whatever its value */
	bool handles_off;		/* it switches fragments by its value, or looks "off" up */
	struct parameter *next;
};

struct overlay {
	const char *name;
	bool has_panel;
	const char *label;	/* of the panel, or NULL */
	const char *blob;
	int size;
	struct parameter *parameters;
	struct overlay *next;
};

struct overlay *read_overlay(const char *name);
const struct overlay *shipped_overlays(void);
const struct parameter *find_parameter(const struct overlay *overlay, const char *name);

#endif
