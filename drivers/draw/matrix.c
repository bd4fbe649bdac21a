// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text on a pixel matrix. Each character has a cell of the same width, unless
 * narrow punctuation avoids scrolling.
 */
#include <linux/bitops.h>
#include <linux/ctype.h>

#include "font.h"
#include "matrix.h"
#include "text.h"
#include "wiring.h"

/**
 * struct titan_fit - one way to fit a text without scrolling
 * @length: how many of its characters are shown
 * @narrow: punctuation and spaces take only the columns that they need
 * @spare: the columns of the matrix that are left over
 */
struct titan_fit {
	unsigned int length;
	bool narrow;
	int spare;
};

/* The columns that @c takes, without the blank one after it. @first is its leftmost in the font. */
static unsigned int titan_char_width(u8 c, bool narrow, unsigned int *first)
{
	unsigned int columns = 0, row;

	*first = 0;
	if (!narrow || isalnum(c))
		return TITAN_FONT_WIDTH;

	for (row = 0; row < TITAN_FONT_HEIGHT; row++)
		columns |= titan_font_row(c, row);
	if (!columns)
		return 1;

	*first = TITAN_FONT_WIDTH - fls(columns);

	return fls(columns) - __ffs(columns);
}

/* Work out @fit->spare, stopping as soon as the text is too long. True if it fits. */
static bool titan_measure(struct titan_fit *fit, const struct titan_matrix *matrix,
			  const u8 *chars)
{
	bool punctuation = false;
	unsigned int i, first;

	/* The blank column after the last character need not fit. */
	fit->spare = matrix->width + 1;
	for (i = 0; i < fit->length && fit->spare >= 0; i++) {
		fit->spare -= titan_char_width(chars[i], fit->narrow, &first) + 1;
		punctuation |= !isalnum(chars[i]) && chars[i] != ' ';
	}

	/* Keep full-width spaces between words. */
	return fit->spare >= 0 && (punctuation || !fit->narrow);
}

/* Try full-width cells before narrow ones, each first with the trailing space, then without. */
static bool titan_fit_text(struct titan_fit *fit, const struct titan_matrix *matrix,
			   const struct titan_text *text)
{
	unsigned int narrow;

	for (narrow = 0; narrow <= 1; narrow++) {
		*fit = (struct titan_fit){ .length = text->length, .narrow = narrow };
		if (titan_measure(fit, matrix, text->chars))
			return true;

		fit->length = titan_text_trimmed(text);
		if (fit->length < text->length && titan_measure(fit, matrix, text->chars))
			return true;
	}

	return false;
}

/* Draw @c with the font's first column at @left. What lies outside the matrix is left out. */
static void titan_draw_char(const struct titan_matrix *matrix, u8 c, int left,
			    struct titan_frame *frame)
{
	int top = ((int)matrix->height - TITAN_FONT_HEIGHT) / 2;
	unsigned int row;

	for (row = 0; row < TITAN_FONT_HEIGHT; row++) {
		/* As these are unsigned, negative coordinates fail the bounds check too. */
		unsigned int x = left + TITAN_FONT_WIDTH - 1, y = top + row, pixels;

		for (pixels = titan_font_row(c, row); pixels; pixels >>= 1, x--)
			if (pixels & 1 && x < matrix->width && y < matrix->height)
				titan_frame_set(frame, titan_matrix_led(matrix, x, y));
	}
}

static void titan_draw_static(const struct titan_matrix *matrix, enum titan_align align,
			      const struct titan_fit *fit, const u8 *chars,
			      struct titan_frame *frame)
{
	unsigned int x = 0, i, first, width;

	if (align != TITAN_LEFT)
		x = align == TITAN_RIGHT ? fit->spare : fit->spare / 2;

	for (i = 0; i < fit->length; i++, x += width + 1) {
		width = titan_char_width(chars[i], fit->narrow, &first);
		titan_draw_char(matrix, chars[i], x - first, frame);
	}
}

static void titan_draw_scrolled(const struct titan_matrix *matrix, const struct titan_text *text,
				unsigned int position, bool wrap, struct titan_frame *frame)
{
	unsigned int i = position / TITAN_CELL_WIDTH;
	int x = -(int)(position % TITAN_CELL_WIDTH);

	for (; x < (int)matrix->width && (wrap || i < text->length); x += TITAN_CELL_WIDTH, i++)
		titan_draw_char(matrix, text->chars[i % text->length], x, frame);
}

bool titan_matrix_layout(const struct titan_matrix *matrix, const struct titan_style *style,
			 const struct titan_text *text, unsigned int position,
			 struct titan_frame *frame)
{
	struct titan_fit fit;
	bool scrolls = !titan_fit_text(&fit, matrix, text);

	if (scrolls)
		titan_draw_scrolled(matrix, text, position, !style->no_wrap, frame);
	else
		titan_draw_static(matrix, style->align, &fit, text->chars, frame);

	return scrolls;
}
