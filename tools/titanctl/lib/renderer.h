/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RENDERER_H
#define RENDERER_H

#include <stdbool.h>
#include <stdint.h>

#include "panel.h"

#define MAX_TEXT 4000	/* bytes, as for "message" */

enum text_kind {
	TEXT_PLAIN,	/* a user's text, placed as "align" says */
	TEXT_NUMBER,	/* a reading, at the right */
	TEXT_PAGE,	/* one wording of a clock page */
	TEXT_TIME,	/* one wording of the time, such as "12:34:56", " 9:05 PM" or "1234" */
};

struct text {
	const char *chars;	/* UTF-8 */
	enum text_kind kind;
	bool wide_marks;	/* on digits, give each dot and colon a digit of its own */
	bool colons_off;	/* the dark half of a blink, in which nothing else may move */
	bool restart;		/* scroll from the start, even if this text is showing */
};

/*
 * How text gets onto a panel: through "message", or through a framebuffer. output.c does the rest.
 * Callers release the arena between calls, so state that lasts must come from malloc().
 */
struct renderer {
	/* Whether @text would stand still. Callers ask for their fullest wording first. */
	bool (*fits)(struct renderer *renderer, const struct text *text);
	/*
	 * Returns false with errno set if the write fails. The clock repeats this twice a second,
	 * so a scrolling text that is the same, or differs only in its numbers, keeps its place.
	 */
	bool (*show)(struct renderer *renderer, const struct text *text);
	/* Whether the panel holds what was last written. Asked straight after each write. */
	bool (*intact)(struct renderer *renderer);
	/* As the file "scroll_rounds": -1 for a text that stands still. */
	int (*rounds)(struct renderer *renderer);
	/* Draws the next scroll step, and returns as show() does. Called once @step_at has come. */
	bool (*step)(struct renderer *renderer);

	int64_t step_at;	/* in monotonic_ms(), or 0 unless titanctl itself has to scroll */
	const struct panel *panel;
	int num_chars;		/* in the driver's font */
	bool matrix;
	bool letters;		/* every letter is legible, unlike on 7 segments */
};

struct renderer *message_renderer(const struct panel *panel);
/* Falls back to the former where that does as well. @font is a name, a path or NULL. */
struct renderer *framebuffer_renderer(const struct panel *panel, const char *font);

#endif
