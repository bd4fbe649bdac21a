// SPDX-License-Identifier: GPL-2.0-only
/* titanctl keys */
#include <err.h>
#include <errno.h>
#include <linux/input.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "commands/commands.h"
#include "lib/keys.h"
#include "lib/options.h"
#include "lib/util.h"

#define MAX_LONG_MS 60000

struct config {
	const char *panel;
	bool all;
	int long_ms;	/* or 0 */
};

/* When each key that is down becomes a long press, or 0. */
static int64_t long_at[KEY_CNT];

static struct config parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "all", no_argument, NULL, 'a' },
		{ "long", required_argument, NULL, 'l' },
		{}
	};
	struct config config = {};
	int option;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == 'a')
			config.all = true;
		else
			config.long_ms = parse_int("--long", optarg, 1, MAX_LONG_MS);
	}
	config.panel = *get_operands(argv, 1);
	return config;
}

/* Prints the presses that are long by @now. Returns the time to the next one, or -1. */
static int print_long_presses(int64_t now)
{
	int timeout = -1;

	for (int code = 0; code < KEY_CNT; code++) {
		if (long_at[code] && long_at[code] <= now) {
			printf("%s long\n", key_name(code));
			long_at[code] = 0;
		} else if (long_at[code] && (timeout < 0 || long_at[code] - now < timeout)) {
			timeout = long_at[code] - now;
		}
	}
	return timeout;
}

/* It goes by the event's own time, so a slow reader does not turn a short press into a long one. */
static void print_event(const struct config *config, const struct input_event *event)
{
	static const char * const actions[] = { "release", "press", "repeat" };
	int64_t time = (int64_t)event->input_event_sec * 1000 + event->input_event_usec / 1000;
	const char *name = key_name(event->code);

	print_long_presses(time);
	if (!event->value && long_at[event->code]) {
		printf("%s short\n", name);
		long_at[event->code] = 0;
	}
	if (event->value == 1 && config->long_ms)
		long_at[event->code] = time + config->long_ms;

	if (config->all && event->value >= 0 && event->value < ARRAY_SIZE(actions))
		printf("%s %s\n", name, actions[event->value]);
	else if (event->value == 1 && !config->long_ms)
		puts(name);
}

static int run(int argc, char **argv)
{
	struct config config = parse_options(argc, argv);
	const struct panel *panel = choose_panel(config.panel);
	/* A pipe whose reader has left reports an error, so "keys | head -1" needs no second key. */
	struct pollfd fds[] = { { open_keys_shared(panel), POLLIN, 0 }, { STDOUT_FILENO, 0, 0 } };
	struct input_event event;

	ioctl(fds[0].fd, EVIOCSCLOCKID, &(int){ CLOCK_MONOTONIC });
	for (size_t mark = arena_mark(); !fds[1].revents; arena_release(mark)) {
		int timeout = 0;

		if (read(fds[0].fd, &event, sizeof(event)) < 0) {
			if (errno != EAGAIN)
				err(1, "cannot read %s", panel->event);
			timeout = print_long_presses(monotonic_ms());
		} else if (event.type == EV_KEY && event.code < KEY_CNT) {
			print_event(&config, &event);
		}
		if (fflush(stdout))
			break;
		poll(fds, ARRAY_SIZE(fds), timeout);
	}
	return 0;
}

const struct command keys_command = {
	.name = "keys",
	.arguments = "[OPTION...] [PANEL]",
	.summary = "Print the name of each key that is pressed",
	.help = "  --all      print releases and repeats too\n"
		"  --long MS  add \"long\" once a key has been held that long, else \"short\" at its release\n",
	.run = run,
};
