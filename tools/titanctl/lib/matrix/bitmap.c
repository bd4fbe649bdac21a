// SPDX-License-Identifier: GPL-2.0-only
/* One-bit pictures. */
#include "lib/matrix/bitmap.h"
#include "lib/util.h"

struct bitmap *bitmap_new(int width, int height)
{
	struct bitmap *bitmap = arena_calloc(1, sizeof(*bitmap) + (size_t)width * height);

	bitmap->width = width;
	bitmap->height = height;
	return bitmap;
}

static bool inside(const struct bitmap *bitmap, int x, int y)
{
	return x >= 0 && x < bitmap->width && y >= 0 && y < bitmap->height;
}

bool bitmap_get(const struct bitmap *bitmap, int x, int y)
{
	return inside(bitmap, x, y) && bitmap->pixels[y * bitmap->width + x];
}

void bitmap_set(struct bitmap *bitmap, int x, int y, bool lit)
{
	if (inside(bitmap, x, y))
		bitmap->pixels[y * bitmap->width + x] = lit;
}

void bitmap_paste(struct bitmap *to, const struct bitmap *from, int left, int top)
{
	for (int y = 0; y < to->height; y++)
		for (int x = 0; x < to->width; x++)
			if (bitmap_get(from, x - left, y - top))
				bitmap_set(to, x, y, true);
}
