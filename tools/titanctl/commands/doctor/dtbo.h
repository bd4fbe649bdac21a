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
	/* Look-up tables, or NULL, for what decides where the panel's node goes. */
	const char *node_names, *addresses, *bus_paths;
	bool unconditional;	/* it does something whatever its value */
	bool handles_off;	/* it switches fragments by its value, or looks "off" up */
	struct parameter *next;
};

/* A label that the overlay expects in the base tree. */
struct label {
	const char *name;
	struct label *next;
};

struct overlay {
	const char *name;
	bool has_panel;
	const char *label;	/* of the panel, or NULL */
	/* The panel's place without parameters. */
	const char *pin_node;	/* the panel or its own bus, if that is named after a pin */
	const char *bus;	/* the label of an I2C or SPI controller, or NULL */
	unsigned long address;
	struct label *labels;
	const char *blob;
	int size;
	struct parameter *parameters;
};

const struct overlay *read_overlay(const char *name);
const struct overlay **shipped_overlays(void);
const struct parameter *find_parameter(const struct overlay *overlay, const char *name);

#endif
