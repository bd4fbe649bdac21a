/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CONFIG_H
#define CONFIG_H

#include <stdbool.h>

/* A line of config.txt, or of a file that it includes, other than a filter or an empty one. */
struct line {
	const char *file;
	int number;
	const char *text;	/* trimmed */
	int length;		/* as the firmware counts it */
	const char *skipped_by;	/* the filter that excludes this Pi, or NULL */
	bool conditional;	/* it is under a filter that only the firmware can evaluate */
	const char *encoding_error;	/* why the firmware cannot read it, or NULL */
	const char *stopped, *fix;	/* why reading did not go on from here, or NULL */
	struct line *next;
};

const struct line *read_config(const char *file);

#endif
