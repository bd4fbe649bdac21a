/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_MATRIX_H
#define TITAN_MATRIX_H

#include <linux/types.h>

#include "font.h"
#include "style.h"

/* A character and the blank column after it. */
#define TITAN_CELL_WIDTH	(TITAN_FONT_WIDTH + 1)

struct titan_frame;
struct titan_matrix;
struct titan_text;

bool titan_matrix_layout(const struct titan_matrix *matrix, const struct titan_style *style,
			 const struct titan_text *text, unsigned int position,
			 struct titan_frame *frame);

#endif
