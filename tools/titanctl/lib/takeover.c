// SPDX-License-Identifier: GPL-2.0-only
/* Taking over a panel, or a part of it, for a while. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "signals.h"
#include "takeover.h"
#include "util.h"

static const struct panel *claimed;

void claim_panel(const struct panel *panel)
{
	int fd = open(panel->dir, O_RDONLY), notices = open(format("%s/message", panel->dir), O_RDONLY);

	check_writable(panel, "frame");
	/* panel_is_claimed() takes the lock for a moment, so try more than once. */
	for (int tries = 5; flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK; usleep(10000))
		if (!--tries)
			errx(1, "another titanctl is using %s; if it is the clock service: sudo systemctl stop %s",
			     shell_quote(panel->name),
			     shell_quote(format("titan-clock@%s", panel->name)));
	claimed = panel;
	undo_init(panel);
	/* Or a notice's text would be saved as the user's. See output.c for the lock. */
	wait_lock(notices, LOCK_EX);
	undo_recover();
	close(notices);
}

bool panel_is_claimed(const struct panel *panel)
{
	int fd = open(panel->dir, O_RDONLY);
	bool locked = flock(fd, LOCK_SH | LOCK_NB) && errno == EWOULDBLOCK;

	close(fd);
	return locked;
}

/* A trigger's settings, such as delay_on, are the files that go away with it. */
static void stop_trigger(enum undo_part part, const char *led)
{
	const char *trigger = active_trigger(led);
	char **paths = list_dir(led), **values;
	struct stat file;
	int count = 0;

	if (!trigger)
		return;
	while (paths[count])
		count++;
	values = arena_calloc(count + 1, sizeof(*values));
	for (int i = 0; i < count; i++)
		if (!lstat(paths[i], &file) && S_ISREG(file.st_mode) && (file.st_mode & 0600) == 0600)
			values[i] = read_attr(led, base_name(paths[i]));
	must_write(led, "trigger", "none");
	while (count--)
		if (values[count] && *values[count] && !exists(paths[count]))
			undo_add(part, led, base_name(paths[count]), values[count]);
	undo_add(part, led, "trigger", trigger);
}

/* Stops the panel's trigger too. */
void save_level(const struct panel *panel)
{
	const char *last_lit = read_attr(panel->dir, "user_brightness");
	int level = read_level(panel);

	stop_trigger(UNDO_LEVEL, panel->dir);
	undo_add(UNDO_LEVEL, panel->dir, "brightness", format("%d", level));
	/* A dark panel still has a level, at which a later trigger will flash. */
	if (!level && last_lit)
		undo_add(UNDO_LEVEL, panel->dir, "brightness", last_lit);
}

/* Returns false if the content is not text. */
static bool save_message(const struct panel *panel)
{
	const char *message = read_attr(panel->dir, "message");

	if (!message || !*message)
		return false;
	undo_add(UNDO_CONTENT, panel->dir, "message", message);
	return true;
}

/* For a panel with characters. It may clear the content. */
void save_content(const struct panel *panel)
{
	const char *content = "";
	uint32_t *frame, *leds = NULL;

	if (save_message(panel))
		return;
	/* "frame" reads the single LEDs along with the content, and alone once that is cleared. */
	read_words(panel, "frame", &frame);
	if (*panel->leds) {
		write_attr(panel->dir, "message", "");
		read_words(panel, "frame", &leds);
	}
	for (int i = 0; i < panel->num_grids; i++)
		content = format("%s%x ", content, frame[i] & ~(leds ? leds[i] : 0));
	undo_add(UNDO_CONTENT, panel->dir, "frame", content);
}

static void override(const struct panel *panel, enum undo_part part, const char *name,
		     const char *text)
{
	undo_add(part, panel->dir, name, must_read(panel->dir, name));
	/* After a bus error the driver has the value all the same. */
	write_attr(panel->dir, name, text);
	undo_if_unchanged(part);
}

void allow_scrolling(const struct panel *panel)
{
	if (streq(must_read(panel->dir, "scroll_step_ms"), "0"))
		override(panel, UNDO_STEP, "scroll_step_ms", "500");
}

/* Makes all digits blink, or none. Other panels are left alone. */
void override_blink(const struct panel *panel, bool blink)
{
	const char *old = read_attr(panel->dir, "blink"), *words = "";

	if (!old || (!blink && !old[strspn(old, "0 ")]))
		return;
	for (int i = 0; i < panel->num_digits; i++)
		words = format("%s%x ", words, blink ? panel->digit_masks[i] : 0);
	override(panel, UNDO_BLINK, "blink", words);
}

/* Leaves the panel at full brightness, with its single LEDs off and nothing blinking. */
void take_over_panel(const struct panel *panel)
{
	claim_panel(panel);
	override_blink(panel, false);
	/* First the single LEDs, since "frame" reads them along with the content. */
	for (char **led = panel->leds; *led; led++) {
		const char *brightness = must_read(*led, "brightness");

		stop_trigger(UNDO_SINGLE_LEDS, *led);
		must_write(*led, "brightness", "0");
		undo_add(UNDO_SINGLE_LEDS, *led, "brightness", brightness);
	}
	if (!save_message(panel))
		undo_add(UNDO_CONTENT, panel->dir, "frame", must_read(panel->dir, "frame"));
	save_level(panel);
	must_write(panel->dir, "brightness", must_read(panel->dir, "max_brightness"));
}

/*
 * For the owner of a claim. Returns the descriptor that can be read, @fd for preference, or -1
 * on timeout. Any argument may be -1 for none. Exits on a signal, or if the panel has gone.
 */
int wait_for(int fd, int other_fd, int timeout_ms)
{
	struct pollfd fds[] = { { fd, POLLIN, 0 }, { other_fd, POLLIN, 0 } };

	wait_fds(fds, ARRAY_SIZE(fds), timeout_ms);
	exit_if_gone(claimed);
	return fds[0].revents ? fd : fds[1].revents ? other_fd : -1;
}

/* A line of standard input without surrounding blanks, or NULL at its end. */
char *read_input_line(void)
{
	char *line = arena_calloc(1, 4096), c;
	size_t length = 0;

	/* Byte by byte, since poll() cannot see into a stdio buffer. */
	for (;;) {
		wait_for(STDIN_FILENO, -1, -1);
		if (read(STDIN_FILENO, &c, 1) != 1)
			return length ? trim(line) : NULL;
		if (c == '\n')
			return trim(line);
		if (length < 4095)
			line[length++] = c ?: '?';
	}
}
