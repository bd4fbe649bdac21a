// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sharing a panel between notices, the clock and other writers.
 *
 * The locks are flock()s on the panel's own files. They work between users, need no directory,
 * and end with their process or their panel:
 *
 *   message    shared by all notices, shown or waiting. The clock takes it exclusively around a
 *              write, so it neither writes over a notice nor gets in between two.
 *   num_chars  held by the notice that is shown, and by an animation around a write.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "output.h"
#include "signals.h"
#include "takeover.h"
#include "util.h"

/* The release of a lock cannot be polled. */
#define NOTICE_POLL_MS 50

static struct output the_output;

/* Whether the driver has signalled this file since the last call. */
static bool take_event(int fd)
{
	struct pollfd file = { fd, POLLPRI, 0 };
	char byte;

	return poll(&file, 1, 0) > 0 && pread(fd, &byte, 1, 0) >= 0;
}

static bool lock_out_notices(struct output *output)
{
	defer_stop(true);
	return output->in_notice || !flock(output->message_fd, LOCK_EX | LOCK_NB) ||
	       errno != EWOULDBLOCK;
}

static void let_notices_in(struct output *output)
{
	if (!output->in_notice)
		flock(output->message_fd, LOCK_UN);
	defer_stop(false);
}

static void note_other_writer(struct output *output)
{
	output->overwritten = true;
	output->overwritten_at = monotonic_ms();
	set_string(&output->content, read_content(output->panel));
}

/* Follow it with let_notices_in(). */
static enum owner lock_and_check(struct output *output)
{
	bool locked = lock_out_notices(output), written = take_event(output->message_fd);

	if (!locked) {
		output->behind_notice = true;
		return OWNER_NOTICE;
	}
	/* A notice's own writes do not count, and it leaves the content as it found it. */
	if (output->behind_notice)
		written = output->content && !streq(read_content(output->panel), output->content);
	output->behind_notice = false;
	if (written)
		note_other_writer(output);
	return output->overwritten ? OWNER_OTHER : OWNER_SELF;
}

enum owner output_owner(struct output *output)
{
	enum owner owner = lock_and_check(output);

	let_notices_in(output);
	return owner;
}

void output_reclaim(struct output *output)
{
	output->overwritten = false;
}

int output_rounds(struct output *output)
{
	if (output->overwritten)
		return atoi(read_attr(output->panel->dir, "scroll_rounds") ?: "-1");
	return output->renderer->rounds(output->renderer);
}

/* Shows @text, or without one the next scroll step. */
static bool draw(struct output *output, const struct text *text)
{
	struct renderer *renderer = output->renderer;
	bool written;

	undo_always(UNDO_CONTENT);
	written = text ? renderer->show(renderer, text) : renderer->step(renderer);
	if (!written) {
		int error = errno;

		exit_if_gone(output->panel);
		errno = error;
		if (!output->failing)
			warn("cannot write to %s, but will keep trying", shell_quote(output->panel->name));
	}
	output->failing = !written;

	/* Our own event hides that of a write that came while ours was on the bus. */
	take_event(output->message_fd);
	take_event(output->rounds_fd);
	set_string(&output->content, read_content(output->panel));
	undo_if_unchanged(UNDO_CONTENT);
	if (!renderer->intact(renderer))
		note_other_writer(output);
	return written;
}

bool output_show(struct output *output, const struct text *text)
{
	output_reclaim(output);
	return draw(output, text);
}

bool output_update(struct output *output, const struct text *text)
{
	bool written = true;

	if (lock_and_check(output) == OWNER_SELF) {
		/* Only now, under the lock, so that it cannot be a notice's. */
		if (output->save_first) {
			save_content(output->panel);
			allow_scrolling(output->panel);
			output->save_first = false;
		}
		written = draw(output, text);
	}
	let_notices_in(output);
	return written;
}

bool output_wait(struct output *output, int fd, int64_t deadline)
{
	struct pollfd fds[] = {
		{ fd, POLLIN, 0 }, { output->message_fd, POLLPRI, 0 }, { output->rounds_fd, POLLPRI, 0 },
	};
	int64_t now = monotonic_ms(), step_at = output->overwritten ? 0 : output->renderer->step_at;
	int64_t wake_at = output->behind_notice ? now + NOTICE_POLL_MS : step_at ?: NO_DEADLINE;

	wake_at = deadline < wake_at ? deadline : wake_at;
	wait_fds(fds, ARRAY_SIZE(fds), wake_at == NO_DEADLINE ? -1 : wake_at > now ? wake_at - now : 0);
	exit_if_gone(output->panel);
	take_event(output->rounds_fd);
	if (step_at && monotonic_ms() >= step_at)
		output_update(output, NULL);
	return fds[0].revents;
}

/* Decides whether the saved content is to return. */
static void settle_content(struct output *output)
{
	enum owner owner = lock_and_check(output);

	/* A notice has saved our content and will bring it back, so it has to clean up after us. */
	if (owner == OWNER_NOTICE && undo_hand_over())
		return;
	if (owner == OWNER_SELF)
		undo_always(UNDO_CONTENT);
	else
		undo_forget(UNDO_CONTENT);
}

void output_begin_notice(struct output *output)
{
	wait_lock(output->message_fd, LOCK_SH);
	wait_lock(output->turn_fd, LOCK_EX);
	exit_if_gone(output->panel);
	output->in_notice = true;
	output_reclaim(output);
	save_content(output->panel);
	take_event(output->message_fd);
	allow_scrolling(output->panel);
}

void output_end_notice(struct output *output)
{
	settle_content(output);
	for (int part = 0; part < UNDO_PARTS; part++)
		undo_now(part);
	undo_recover();
	output->in_notice = false;
	flock(output->turn_fd, LOCK_UN);
	let_notices_in(output);
}

static void close_output(void)
{
	if (the_output.in_notice)
		output_end_notice(&the_output);
}

static void restore_content(void)
{
	/* Wait out another program's single write, which would look like a notice. */
	flock(the_output.message_fd, LOCK_SH);
	settle_content(&the_output);
}

void output_restore_at_exit(struct output *output)
{
	output->save_first = true;
	undo_keep_journal();
	atexit(restore_content);
}

static int open_attr(const struct panel *panel, const char *name)
{
	int fd = open(format("%s/%s", panel->dir, name), O_RDONLY);

	/* A sysfs file signals until it is first read. */
	take_event(fd);
	return fd;
}

struct output *output_open(struct renderer *renderer)
{
	const struct panel *panel = renderer->panel;

	check_writable(panel, "message");
	the_output = (struct output){
		.panel = panel,
		.renderer = renderer,
		.message_fd = open_attr(panel, "message"),
		.rounds_fd = open_attr(panel, "scroll_rounds"),
		.turn_fd = open_attr(panel, "num_chars"),
	};
	undo_init(panel);
	atexit(close_output);
	return &the_output;
}
