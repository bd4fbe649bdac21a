/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PAGES_H
#define PAGES_H

#include <time.h>

#include "face.h"

struct moment {
	struct tm local;
	bool twelve_hours;
};

/* Returns its wordings for fit(), the best first, or NULL if there is nothing to show. */
typedef const struct wording *page_fn(const struct face *face, const struct moment *now);

page_fn **parse_pages(const char *list);

#endif
