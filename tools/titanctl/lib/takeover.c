// SPDX-License-Identifier: GPL-2.0-only
/* Taking over a panel, and putting back what it showed however the program ends. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "takeover.h"
#include "util.h"

/* A write that undoes one of ours. The last one noted is made first. */
static struct undo {
	const char *dir, *name, *text;
	struct undo *next;
} *undos;

static volatile sig_atomic_t caught;
static sigset_t while_waiting;

static void note(const char *dir, const char *name, const char *text)
{
	struct undo *undo = arena_own(malloc(sizeof(*undo)));

	*undo = (struct undo){ dir, name, text, undos };
	undos = undo;
}

static void give_back(void)
{
	bool failed = false;

	for (; undos; undos = undos->next) {
		/* A panel that has been removed has nothing to get back. */
		if (exists(undos->dir) && !write_attr(undos->dir, undos->name, undos->text)) {
			warn("cannot restore %s/%s", undos->dir, undos->name);
			failed = true;
		}
	}
	fflush(stdout);
	if (caught) {
		signal(caught, SIG_DFL);
		sigprocmask(SIG_SETMASK, &while_waiting, NULL);
		raise(caught);
	}
	if (failed)
		_exit(1);
}

static void catch(int number)
{
	caught = number;
}

/* Signals get through only inside wait_for(), so none comes between a change and its note. */
static void hold_signals(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM };
	sigset_t held;

	sigemptyset(&held);
	for (int i = 0; i < ARRAY_SIZE(numbers); i++)
		sigaddset(&held, numbers[i]);
	sigprocmask(SIG_BLOCK, &held, &while_waiting);
	for (int i = 0; i < ARRAY_SIZE(numbers); i++)
		signal(numbers[i], catch);
}

static const char *active_trigger(const char *led)
{
	char *list = read_attr(led, "trigger");
	char *name = list ? strchr(list, '[') : NULL;

	if (!name || starts_with(name++, "[none]"))
		return NULL;
	return strsep(&name, "]");
}

/* A trigger's settings, such as delay_on, are the files that go away with it. */
static void stop_trigger(const char *led, const char *trigger)
{
	struct undo *settings = NULL, *setting;
	struct stat file;

	for (char **path = list_dir(led); *path; path++) {
		if (lstat(*path, &file) || !S_ISREG(file.st_mode) ||
		    (file.st_mode & 0600) != 0600)
			continue;
		setting = arena_own(malloc(sizeof(*setting)));
		*setting = (struct undo){ led, base_name(*path), NULL, settings };
		setting->text = read_attr(led, setting->name);
		settings = setting;
	}
	must_write(led, "trigger", "none");
	for (setting = settings; setting; setting = setting->next)
		if (setting->text && *setting->text && !exists(format("%s/%s", led, setting->name)))
			note(led, setting->name, setting->text);
	note(led, "trigger", trigger);
}

static void take_over_led(const char *led, const char *new_brightness)
{
	const char *brightness = must_read(led, "brightness"), *trigger = active_trigger(led);

	if (trigger)
		stop_trigger(led, trigger);
	must_write(led, "brightness", new_brightness);
	note(led, "brightness", brightness);
}

/* The lock lasts until the program ends. It keeps a clock from drawing over a test. */
static void claim(const struct panel *panel)
{
	hold_signals();
	atexit(give_back);
	if (access(format("%s/frame", panel->dir), W_OK))
		errx(1, "you may not write to %s; use sudo, or see \"titanctl doctor\"",
		     panel->dir);
	if (flock(open(panel->dir, O_RDONLY), LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
		errx(1, "another titanctl is using %s; if it is the clock service: sudo systemctl stop %s",
		     shell_quote(panel->name), shell_quote(format("titan-clock@%s", panel->name)));
}

/* Returns false if the content is no message. */
static bool note_message(const struct panel *panel)
{
	const char *message = read_attr(panel->dir, "message");

	if (!message || !*message)
		return false;
	note(panel->dir, "message", message);
	return true;
}

/* For a panel with characters. Its brightness, single LEDs and triggers stay the user's. */
void take_over_content(const struct panel *panel)
{
	const char *content = "";
	uint32_t *frame, *leds;

	claim(panel);
	if (note_message(panel))
		return;
	/* "frame" reads the single LEDs along with the content, and alone once that is cleared. */
	read_words(panel, "frame", &frame);
	write_attr(panel->dir, "message", "");
	read_words(panel, "frame", &leds);
	for (int i = 0; i < panel->num_grids; i++)
		content = format("%s%x ", content, frame[i] & ~leds[i]);
	note(panel->dir, "frame", content);
}

/* Changes one more file of a borrowed panel. */
void override_attr(const struct panel *panel, const char *name, const char *text)
{
	note(panel->dir, name, must_read(panel->dir, name));
	must_write(panel->dir, name, text);
}

/* Leaves the panel at full brightness, with its single LEDs off and no trigger running. */
void take_over_panel(const struct panel *panel)
{
	claim(panel);
	/* First the single LEDs, since "frame" reads them along with the content. */
	for (char **led = panel->leds; *led; led++)
		take_over_led(*led, "0");
	if (!note_message(panel))
		note(panel->dir, "frame", must_read(panel->dir, "frame"));
	take_over_led(panel->dir, must_read(panel->dir, "max_brightness"));
}

/*
 * Returns the descriptor that can be read, @fd for preference, or -1 when the
 * time is up. Any argument may be -1 for none. A signal ends the program here.
 */
int wait_for(int fd, int other_fd, int timeout_ms)
{
	struct timespec timeout = { timeout_ms / 1000, timeout_ms % 1000 * 1000000 };
	struct pollfd fds[] = { { fd, POLLIN, 0 }, { other_fd, POLLIN, 0 } };

	fflush(stdout);
	ppoll(fds, 2, timeout_ms < 0 ? NULL : &timeout, &while_waiting);
	/* With input ready, that call leaves a signal pending. */
	ppoll(NULL, 0, &(struct timespec){}, &while_waiting);
	if (caught)
		exit(1);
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
