/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OUTPUT_H
#define OUTPUT_H

#include "renderer.h"

#define NO_DEADLINE INT64_MAX

enum owner { OWNER_SELF, OWNER_OTHER, OWNER_NOTICE };

struct output {
	const struct panel *panel;
	struct renderer *renderer;
	int64_t overwritten_at;		/* the last write by another program, in monotonic_ms() */

	/* Private. */
	int message_fd, rounds_fd, turn_fd;
	bool overwritten;
	bool in_notice;			/* our own */
	bool behind_notice;		/* another program's */
	bool save_first;
	bool failing;
	char *content;			/* as last seen outside another program's notice */
};

/* A program has at most one. */
struct output *output_open(struct renderer *renderer);
/* What is there before our first update returns at exit, unless another program's text is up. */
void output_restore_at_exit(struct output *output);

/* Returns false after a bus error, which it reports once. The driver keeps trying. */
bool output_show(struct output *output, const struct text *text);
/* The same, but does nothing unless the owner is OWNER_SELF. */
bool output_update(struct output *output, const struct text *text);
/* Whose content the panel shows. OWNER_OTHER lasts until output_show() or output_reclaim(). */
enum owner output_owner(struct output *output);
void output_reclaim(struct output *output);
/* As the file "scroll_rounds", for whoever's text is up. */
int output_rounds(struct output *output);

/*
 * Waits for @deadline, a write, the end of a round or input on @fd, which may be -1. It may
 * return sooner, and keeps our text scrolling. Returns whether @fd can be read.
 */
bool output_wait(struct output *output, int fd, int64_t deadline);

/* Waits for the notices before ours. The end restores what was there. */
void output_begin_notice(struct output *output);
void output_end_notice(struct output *output);

#endif
