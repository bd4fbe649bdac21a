/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_GLYPHS_H
#define TITAN_GLYPHS_H

#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>
#include <linux/types.h>

/* The character table of a panel's digits. */
union titan_glyphs {
	struct seg7_conversion_map seg7;
	struct seg14_conversion_map seg14;
};

void titan_glyphs_init(union titan_glyphs *glyphs, unsigned int num_segments);
u32 titan_glyph(const union titan_glyphs *glyphs, unsigned int num_segments, u8 c);

#endif
