/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_LAYOUT_H
#define TITAN_LAYOUT_H

#include <linux/types.h>

#include "style.h"

struct titan_frame;
struct titan_text;
struct titan_wiring;

void titan_style_init(struct titan_style *style, const struct titan_wiring *wiring);
unsigned int titan_layout_chars(const struct titan_wiring *wiring);
unsigned int titan_layout_steps(const struct titan_wiring *wiring);
unsigned int titan_layout_next(const struct titan_wiring *wiring, const struct titan_text *text,
			       unsigned int position);
bool titan_layout_at_end(const struct titan_wiring *wiring, const struct titan_text *text,
			 unsigned int position);
bool titan_layout_follow(const struct titan_wiring *wiring, const struct titan_text *old,
			 const struct titan_text *new, unsigned int *position);
bool titan_layout(const struct titan_wiring *wiring, const struct titan_style *style,
		  const struct titan_text *text, unsigned int position, struct titan_frame *frame);

#endif
