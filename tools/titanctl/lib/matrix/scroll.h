/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SCROLL_H
#define SCROLL_H

#include <stdint.h>

/* Where a text that is wider than the panel stands. It moves as the driver's own text does. */
struct scroll {
	int width, panel_width;	/* in pixels */
	int num_chars;
	int64_t step_ms;	/* for each character; not 0 */
	int64_t pause_ms;	/* at both ends; 0 is a loop */

	int position;		/* the text's column at the left edge */
	int rounds;		/* how often the end has been shown */
	int64_t due_us;		/* of the next move */
};

void scroll_start(struct scroll *scroll, int64_t now_ms);
/* Makes the moves that are due. */
void scroll_advance(struct scroll *scroll, int64_t now_ms);
/* In a loop, the columns from one start of the text to the next. */
int scroll_period(const struct scroll *scroll);

#endif
