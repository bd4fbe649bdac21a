// SPDX-License-Identifier: GPL-2.0-only
/* titanctl keys */
#include <err.h>
#include <errno.h>
#include <linux/input.h>
#include <poll.h>
#include <unistd.h>

#include "commands/commands.h"
#include "lib/keys.h"
#include "lib/options.h"
#include "lib/util.h"

struct config {
	const char *panel;
	bool all;
};

static void print_event(const struct input_event *event, bool all)
{
	static const char * const actions[] = { "release", "press", "repeat" };
	size_t before = arena_mark();

	if (all && event->value >= 0 && event->value < ARRAY_SIZE(actions))
		printf("%s %s\n", key_name(event->code), actions[event->value]);
	else if (event->value == 1)
		puts(key_name(event->code));
	arena_release(before);
}

static struct config parse_options(int argc, char **argv)
{
	static const struct option options[] = { { "all", no_argument, NULL, 'a' }, {} };
	struct config config = {};

	while (next_option(argc, argv, options) != -1)
		config.all = true;
	config.panel = *get_operands(argv, 1);
	return config;
}

static int run(int argc, char **argv)
{
	struct config config = parse_options(argc, argv);
	const struct panel *panel = choose_panel(config.panel);
	/* A pipe whose reader has left reports an error, so "keys | head -1" needs no second key. */
	struct pollfd fds[] = { { open_keys_shared(panel), POLLIN, 0 }, { STDOUT_FILENO, 0, 0 } };
	struct input_event event;

	while (!fflush(stdout)) {
		poll(fds, ARRAY_SIZE(fds), -1);
		if (fds[1].revents)
			break;
		if (read(fds[0].fd, &event, sizeof(event)) < 0) {
			if (errno != EAGAIN)
				err(1, "cannot read %s", panel->event);
		} else if (event.type == EV_KEY) {
			print_event(&event, config.all);
		}
	}
	return 0;
}

const struct command keys_command = {
	.name = "keys",
	.arguments = "[--all] [PANEL]",
	.summary = "Print the name of each key that is pressed",
	.help = "  --all  print releases and repeats too\n",
	.run = run,
};
