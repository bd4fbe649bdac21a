/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef IMAGE_H
#define IMAGE_H

#include <stdint.h>
#include <stdio.h>

#include "lib/matrix/bitmap.h"

#define MAX_IMAGE_SIDE	4096
#define ENDS_EARLY	"the picture is damaged: it ends early"

struct rgba {
	uint8_t red, green, blue, alpha;
};

struct image {
	int width, height;
	struct rgba *pixels;
};

/* A file or pipe with any number of pictures. */
struct source {
	FILE *file;
	const char *path;	/* "-" for standard input */
	bool after_png;
	int count;		/* of the pictures read so far */
};

/* These return NULL, or what is wrong. At the end of @source, the image has no pixels. */
const char *image_read(struct source *source, struct image *image);
const char *image_allocate(struct image *image, uint32_t width, uint32_t height);
/* The format's magic number has been read: "P" and @kind, or the PNG signature. */
const char *netpbm_read(FILE *file, int kind, struct image *image);
const char *png_read(FILE *file, struct image *image);

/* Centred, and scaled down if it is larger than @size. */
struct bitmap *image_to_bitmap(const struct image *image, struct size size, bool invert);

#endif
