/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_DIGITS_H
#define TITAN_DIGITS_H

#include <linux/types.h>

struct titan_frame;
struct titan_style;
struct titan_text;
struct titan_wiring;

bool titan_digits_layout(const struct titan_wiring *wiring, const struct titan_style *style,
			 const struct titan_text *text, unsigned int position,
			 struct titan_frame *frame);
unsigned int titan_digits_next(const struct titan_wiring *wiring, const struct titan_text *text,
			       unsigned int position);
bool titan_digits_at_end(const struct titan_wiring *wiring, const struct titan_text *text,
			 unsigned int position);

#endif
