/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef REQUEST_H
#define REQUEST_H

#include "config.h"
#include "dtbo.h"

struct arg {
	const struct parameter *parameter;
	const char *word;	/* as written */
	const char *value;	/* NULL if there is only the name */
	const struct line *line;
	struct arg *next;
};

/* A dtoverlay= line that asks for a panel, with the dtparam= lines below it. */
struct request {
	const struct line *line;
	const struct overlay *overlay;	/* NULL if it is not installed */
	struct arg *args;		/* the last value of each parameter */
	bool faulty;			/* a problem with it has been reported */
	bool conditional;		/* a part of it may not apply to this Pi */
	/* Set by check_merges(): a bus, or the node that is named after a pin; and the reg. */
	const char *parent;
	unsigned long address;
	struct request *next;
};

const char *locate(const struct line *line);
bool is_panel_line(const char *text);
const struct line *find_overlay_line(const char *name, const char *word);
struct request *read_requests(const struct line *lines);

#endif
