/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "lib/matrix/bitmap.h"
#include "lib/matrix/psf.h"
#include "lib/renderer.h"

struct layout {
	struct bitmap *bitmap;	/* as high as the panel; NULL if the driver's font does as well */
	bool good;		/* still and tall, so no shorter wording need be tried */
};

/* @font is NULL to choose one. @driver_fits: the text would stand still in "message". */
struct layout lay_out(const struct text *text, struct size panel, const struct font *font,
		      bool driver_fits);

#endif
