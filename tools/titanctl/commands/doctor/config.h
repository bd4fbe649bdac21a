/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CONFIG_H
#define CONFIG_H

#include <stdbool.h>

/* A line of config.txt, or of a file that it includes, other than a filter or an empty one. */
struct line {
	const char *file;
	int number;
	const char *text;	/* without the blanks around it */
	int length;		/* as the firmware counts it */
	const char *hidden_by;	/* the filter that keeps it from this Pi, or NULL */
	bool unsure;		/* it is under a filter that only the firmware can judge */
	const char *misread;	/* why the firmware will not see it as this line, or NULL */
	struct line *next;
};

struct line *read_config(const char *file);

#endif
