// SPDX-License-Identifier: GPL-2.0-only
/* Showing frames at a steady rate, until someone else writes to the panel. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "commands/draw/player.h"
#include "lib/signals.h"
#include "lib/util.h"

#define NS_PER_S	1000000000
#define REPEAT_NS	(NS_PER_S / 2)

static int64_t monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * NS_PER_S + now.tv_nsec;
}

void player_open(struct player *player, const struct panel *panel, double fps)
{
	const char *error = framebuffer_open(&player->fb, panel);

	if (error)
		errx(1, "%s", error);
	player->message = open(format("%s/message", panel->dir), O_RDONLY);
	player->turn = open(format("%s/num_chars", panel->dir), O_RDONLY);
	if (player->message < 0 || player->turn < 0)
		err(1, "cannot read the files in %s", panel->dir);
	player->period_ns = NS_PER_S / fps;
}

static void check_still_there(const struct player *player)
{
	char first;

	/* This read also makes poll() wait for the next write. */
	if (pread(player->message, &first, 1, 0) < 0)
		errx(1, "%s has gone", shell_quote(player->fb.panel->name));
}

/* Without a @frame, the last one again. */
static void write_frame(struct player *player, const struct bitmap *frame)
{
	bool written = frame ? framebuffer_write(&player->fb, frame) : framebuffer_rewrite(&player->fb);

	/* After a bus error the driver keeps the frame, and sends it when the bus is back. */
	if (!written && errno != ENODEV && !player->failed) {
		warn("cannot write to %s", shell_quote(player->fb.panel->name));
		player->failed = true;
	}
	check_still_there(player);
	player->replaced = !framebuffer_intact(&player->fb);
	player->written_ns = monotonic_ns();
}

/* Returns false as soon as someone else writes, unless that is a notice. */
static bool write_frame_at(struct player *player, const struct bitmap *frame, int64_t due_ns)
{
	int64_t left = MAX(due_ns - monotonic_ns(), 0);
	struct timespec timeout = { left / NS_PER_S, left % NS_PER_S };
	struct pollfd message = { player->message, POLLPRI, 0 };
	bool ours = !player->replaced && ppoll(&message, 1, &timeout, NULL) <= 0;

	defer_stop(true);
	if (flock(player->turn, LOCK_EX | LOCK_NB)) {
		flock(player->turn, LOCK_EX);
		ours = framebuffer_intact(&player->fb);
		player->due_ns = MAX(player->due_ns, monotonic_ns());
	}
	if (ours)
		write_frame(player, frame);
	else
		check_still_there(player);
	flock(player->turn, LOCK_UN);
	defer_stop(false);
	return ours;
}

bool player_show(struct player *player, const struct bitmap *frame)
{
	int64_t now = monotonic_ns();
	size_t mark = arena_mark();

	player->due_ns = MAX(player->due_ns, now);
	/* After a pause in the input, a picture is a new write and not an animation's next. */
	if (!player->written_ns || now - player->written_ns >= MAX(NS_PER_S, player->period_ns)) {
		write_frame(player, frame);
	} else {
		/* A clock returns when nobody writes, so repeat a picture that stays long. */
		for (; player->written_ns + REPEAT_NS < player->due_ns; arena_release(mark))
			if (!write_frame_at(player, NULL, player->written_ns + REPEAT_NS))
				return false;
		if (!write_frame_at(player, frame, player->due_ns))
			return false;
	}
	player->due_ns += player->period_ns;
	arena_release(mark);
	return true;
}
