/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TERMINAL_H
#define TERMINAL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct single_led {
	const char *name;
	bool lit;
};

/* What a panel looks like. Each part may be absent. */
struct picture {
	int num_segments;	/* 7 or 14 */
	int num_digits;
	const uint32_t *digits;	/* as in the sysfs file "segments" */
	const uint32_t *masks;	/* as in "segments_mask", or NULL for every bit */
	const char *pixels;	/* as in the sysfs file "pixels" */
	int num_leds;
	const struct single_led *leds;
	int brightness, max_brightness;
};

struct style {
	int columns;
	bool colour;		/* colour and Unicode; otherwise ASCII */
};

struct style terminal_style(void);
void print_picture(FILE *out, const struct picture *picture, struct style style);
void print_segment_names(FILE *out, int num_segments);

#endif
