/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CONFIG_H
#define CONFIG_H

#include "night.h"
#include "pages.h"

struct config {
	const char *panel;
	struct page *pages;
	struct page_options page_options;
	struct night night;
	int next_key;		/* or 0 */
	int yield_ms;
	bool steady;
	bool service;
};

/* The result lasts until exit. */
struct config *parse_clock_options(int argc, char **argv);

#endif
