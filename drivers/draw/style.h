/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_STYLE_H
#define TITAN_STYLE_H

#include "glyphs.h"

enum titan_align { TITAN_LEFT, TITAN_RIGHT, TITAN_CENTER };

/**
 * struct titan_style - the user's choices on how text looks
 * @align: for text that fits
 * @no_wrap: text that scrolls is not followed by its own start
 * @map: the character table, for the panel's kind of digit
 */
struct titan_style {
	enum titan_align align;
	bool no_wrap;
	union titan_glyphs map;
};

#endif
