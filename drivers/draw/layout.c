// SPDX-License-Identifier: GPL-2.0-only
/*
 * From characters to a frame, on either kind of panel.
 *
 * A scroll position is the index of the first character shown on digits, and
 * the first pixel column shown on a matrix. The time to draw a text or to take
 * a step is bounded by the panel's size, however long the text is.
 */
#include <linux/string.h>

#include "digits.h"
#include "glyphs.h"
#include "layout.h"
#include "matrix.h"
#include "text.h"
#include "wiring.h"

void titan_style_init(struct titan_style *style, const struct titan_wiring *wiring)
{
	titan_glyphs_init(&style->map, wiring->num_segments);
}

/* Draw @text. Returns true if it does not fit, and is drawn from scroll position @position. */
bool titan_layout(const struct titan_wiring *wiring, const struct titan_style *style,
		  const struct titan_text *text, unsigned int position, struct titan_frame *frame)
{
	memset(frame, 0, sizeof(*frame));
	if (wiring->num_digits)
		return titan_digits_layout(wiring, style, text, position, frame);

	return titan_matrix_layout(&wiring->matrix, style, text, position, frame);
}

/* The scroll position one step after @position. */
unsigned int titan_layout_next(const struct titan_wiring *wiring, const struct titan_text *text,
			       unsigned int position)
{
	if (!wiring->num_digits)
		return (position + 1) % (text->length * TITAN_CELL_WIDTH);

	return titan_digits_next(wiring, text, position);
}

/* Whether the end of a scrolling text is in view. One trailing space need not be. */
bool titan_layout_at_end(const struct titan_wiring *wiring, const struct titan_text *text,
			 unsigned int position)
{
	if (wiring->num_digits)
		return titan_digits_at_end(wiring, text, position);

	return position + wiring->matrix.width + 1 >= titan_text_trimmed(text) * TITAN_CELL_WIDTH;
}

/*
 * If the texts differ only in their numbers, translate @position from @old to @new
 * and return true; otherwise reset it. A clock or a reading that is rewritten all
 * the time would otherwise never scroll to its end.
 */
bool titan_layout_follow(const struct titan_wiring *wiring, const struct titan_text *old,
			 const struct titan_text *new, unsigned int *position)
{
	unsigned int steps = titan_layout_steps(wiring), index = *position / steps;

	if (!titan_text_follow(old, new, &index)) {
		*position = 0;
		return false;
	}

	/* If a number has shrunk, the index may be on its folded dot: skip that. */
	if (wiring->num_digits && index)
		index = titan_digits_next(wiring, new, index - 1);
	/* Past the end of a last number that has shrunk, a new round begins at its first column. */
	if (!index && *position >= steps)
		*position = 0;
	*position = index * steps + *position % steps;

	return true;
}

/* Scroll steps per character. */
unsigned int titan_layout_steps(const struct titan_wiring *wiring)
{
	return wiring->num_digits ? 1 : TITAN_CELL_WIDTH;
}

/* How many characters are sure to fit. */
unsigned int titan_layout_chars(const struct titan_wiring *wiring)
{
	return wiring->num_digits ?: (wiring->matrix.width + 1) / TITAN_CELL_WIDTH;
}
