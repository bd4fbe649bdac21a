// SPDX-License-Identifier: GPL-2.0-only
/* Showing frames at a steady rate, until someone else writes to the panel. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "commands/draw/player.h"
#include "lib/util.h"

#define NS_PER_S 1000000000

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
	if (player->message < 0)
		err(1, "cannot read %s/message", panel->dir);
	player->period_ns = NS_PER_S / fps;
}

/* Returns false as soon as someone else writes. */
static bool wait_until_due(const struct player *player, int64_t now)
{
	int64_t left = MAX(player->due_ns - now, 0);
	struct timespec timeout = { left / NS_PER_S, left % NS_PER_S };
	struct pollfd message = { player->message, POLLPRI, 0 };

	return !player->replaced && ppoll(&message, 1, &timeout, NULL) <= 0;
}

static void check_still_there(const struct player *player)
{
	char first;

	/* This read also makes poll() wait for the next write. */
	if (pread(player->message, &first, 1, 0) < 0)
		errx(1, "%s has gone", shell_quote(player->fb.panel->name));
}

bool player_show(struct player *player, const struct bitmap *frame)
{
	int64_t now = monotonic_ns();
	size_t mark = arena_mark();

	/* After a pause in the input, a picture is a new write and not an animation's next. */
	if (player->written_ns && now - player->written_ns < MAX(NS_PER_S, player->period_ns) &&
	    !wait_until_due(player, now)) {
		check_still_there(player);
		return false;
	}
	player->due_ns = MAX(player->due_ns, now) + player->period_ns;

	/* After a bus error the driver keeps the frame, and sends it when the bus is back. */
	if (!framebuffer_write(&player->fb, frame) && errno != ENODEV && !player->failed) {
		warn("cannot write to %s", shell_quote(player->fb.panel->name));
		player->failed = true;
	}
	check_still_there(player);
	player->replaced = !framebuffer_intact(&player->fb);
	player->written_ns = monotonic_ns();
	arena_release(mark);
	return true;
}
