/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NUMBER_H
#define NUMBER_H

#include "renderer.h"

/* In decimal, so that 21.55 rounds as it is written. */
struct number {
	bool negative;
	const char *whole, *fraction;
	int max_decimals;
	const char *unit;	/* all that follows the number */
	bool spaced;		/* there was a space before the unit */
};

/* False unless @text is one number, with or without a unit. */
bool number_parse(const char *text, struct number *number);
/* Whether the unit is one short word, rather than the rest of a sentence. */
bool number_has_plain_unit(const struct number *number);
/* The most of @number that stands still, or HI or LO. NULL gives dashes. */
struct text number_fit(struct renderer *renderer, const struct number *number);

#endif
