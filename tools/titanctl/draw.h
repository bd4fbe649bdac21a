/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DRAW_H
#define DRAW_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct lamp {
	const char *name;
	bool lit;
};

/* What a panel looks like. Each part may be absent. */
struct picture {
	int num_segments;	/* 7 or 14 */
	int num_digits;
	const uint32_t *digits;	/* as in the sysfs file "segments" */
	const char *pixels;	/* as in the sysfs file "pixels" */
	int num_lamps;
	const struct lamp *lamps;
	int brightness, max_brightness;
};

struct style {
	int columns;
	bool colour;		/* colour and Unicode; otherwise ASCII */
};

struct style terminal_style(void);
void draw_picture(FILE *out, const struct picture *picture, struct style style);
void draw_segment_names(FILE *out, int num_segments);

#endif
