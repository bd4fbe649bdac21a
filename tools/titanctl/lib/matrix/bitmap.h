/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BITMAP_H
#define BITMAP_H

#include <stdbool.h>

struct size {
	int width, height;
};

struct bitmap {
	int width, height;
	bool pixels[];		/* row by row, true for lit */
};

/* All dark. */
struct bitmap *bitmap_new(int width, int height);

/* Pixels outside the bitmap read as dark, and writes to them are ignored. */
bool bitmap_get(const struct bitmap *bitmap, int x, int y);
void bitmap_set(struct bitmap *bitmap, int x, int y, bool lit);

/* Adds the lit pixels of @from, with its top left corner at @left, @top. */
void bitmap_paste(struct bitmap *to, const struct bitmap *from, int left, int top);

#endif
