/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PLAYER_H
#define PLAYER_H

#include "lib/matrix/framebuffer.h"

struct player {
	struct framebuffer fb;
	int message;		/* polled for other writers */
	int turn;		/* its lock is a notice's; see lib/output.c */
	int64_t period_ns;
	int64_t due_ns;		/* of the next frame */
	int64_t written_ns;	/* when the last write ended */
	bool replaced;		/* someone else wrote during it */
	bool failed;		/* a write has failed */
};

/* Exits if @panel has no framebuffer. */
void player_open(struct player *player, const struct panel *panel, double fps);
/* Shows @frame when it is due. Returns false if someone else's content has replaced the last. */
bool player_show(struct player *player, const struct bitmap *frame);

#endif
