// SPDX-License-Identifier: GPL-2.0-only
/* The timing of text that titanctl scrolls itself. */
#include <sys/param.h>

#include "lib/matrix/scroll.h"

#define MAX_LAG_US 1000000

static int char_width(const struct scroll *scroll)
{
	return MAX(scroll->width / scroll->num_chars, 1);
}

int scroll_period(const struct scroll *scroll)
{
	return scroll->width + 2 * char_width(scroll);
}

/* The position in which the end of the text comes into view. */
static int end(const struct scroll *scroll)
{
	return scroll->width - scroll->panel_width;
}

static int64_t dwell_us(const struct scroll *scroll)
{
	if (scroll->pause_ms && (!scroll->position || scroll->position >= end(scroll)))
		return 1000 * MAX(scroll->pause_ms, scroll->step_ms);
	return MAX(1000 * scroll->step_ms * scroll->num_chars / scroll->width, 1);
}

static void move(struct scroll *scroll)
{
	if (!scroll->pause_ms) {
		scroll->rounds += ++scroll->position == end(scroll) + char_width(scroll);
		scroll->position %= scroll_period(scroll);
	} else if (scroll->position++ >= end(scroll)) {
		scroll->rounds++;
		scroll->position = 0;
	}
}

void scroll_start(struct scroll *scroll, int64_t now_ms)
{
	scroll->position = 0;
	scroll->rounds = 0;
	scroll->due_us = 1000 * now_ms + dwell_us(scroll);
}

void scroll_advance(struct scroll *scroll, int64_t now_ms)
{
	/* Skip the moves that a slow bus has missed, but not those of a stopped process. */
	if (1000 * now_ms - scroll->due_us > MAX_LAG_US)
		scroll->due_us = 1000 * now_ms;
	while (scroll->due_us <= 1000 * now_ms) {
		move(scroll);
		scroll->due_us += dwell_us(scroll);
	}
}
