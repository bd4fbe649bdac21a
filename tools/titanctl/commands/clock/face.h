/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FACE_H
#define FACE_H

#include <stdbool.h>
#include <stdint.h>

#include "lib/panel.h"

/* The degree sign as one byte, so that each byte of a wording is one character. */
#define DEGREE "\260"

/* What a panel can show. */
struct face {
	int width;		/* in characters */
	bool matrix;
	bool letters;		/* every letter is legible, as it is not on 7 segments */
	const uint32_t *marks;	/* for each digit, HAS_DOT and HAS_COLON */
	const char *align;
};

/* A page is a table of these, ending with an empty one. */
struct wording {
	const char *chars;
	bool wide_marks;	/* each dot and colon gets a digit of its own */
};

/* What to write to "message". */
struct view {
	const char *lit;
	const char *dark;	/* the same with the wording's colons off */
	int steps;		/* the characters of one round if it scrolls, or 0 */
};

struct face read_face(const struct panel *panel);
struct view fit(const struct face *face, const struct wording *wordings);

#endif
