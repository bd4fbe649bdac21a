// SPDX-License-Identifier: GPL-2.0-only
/* titanctl test */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"
#include "lib/keys.h"
#include "lib/options.h"
#include "lib/takeover.h"
#include "lib/util.h"

struct config {
	const char *panel;
	bool step;
};

static bool stepping;

static void step(const char *what, int ms)
{
	printf("%s\n", what);
	if (!stepping)
		wait_for(-1, -1, ms);
	else if (!read_input_line())
		errx(1, "the input ended before the test did");
}

/* Write @word to the places @first to @last of a file's @count, and 0 to the others. */
static void light(const struct panel *panel, const char *file, int count, int first, int last,
		  uint32_t word)
{
	uint32_t *words = arena_calloc(count, sizeof(*words));

	for (int i = first; i <= last; i++)
		words[i] = word;
	write_words(panel, file, words, count);
}

static void light_grids(const struct panel *panel, int first, int last, uint32_t segments)
{
	light(panel, "frame", panel->num_grids, first, last, segments);
}

static void test_digits(const struct panel *panel, const struct picture *all_lit)
{
	for (int d = 0; d < all_lit->num_digits; d++) {
		light(panel, "segments", all_lit->num_digits, d, d, all_lit->digits[d]);
		step(format("digit %d", d + 1), 500);
	}
}

static void test_grids(const struct panel *panel)
{
	for (int g = 0; g < panel->num_grids; g++) {
		light_grids(panel, g, g, panel->mask);
		step(format("grid %d", panel_grid(panel, g)), 300);
	}
}

static void test_leds(const struct panel *panel)
{
	light_grids(panel, 0, 0, 0);
	for (char **led = panel->leds; *led; led++) {
		must_write(*led, "brightness", "1");
		step(format("LED %s", base_name(*led)), 500);
		must_write(*led, "brightness", "0");
	}
}

static void test_brightness(const struct panel *panel, int max)
{
	for (int level = 0; level <= max; level++) {
		must_write(panel->dir, "brightness", format("%d", level));
		if (!level)
			light_grids(panel, 0, panel->num_grids - 1, panel->mask);
		step(format("brightness %d of %d", level, max), 300);
	}
}

static void test_keys(const struct panel *panel, int fd)
{
	struct key key = {};

	printf("Press the panel's keys. Enter ends the test.\n");
	while (wait_for(fd, STDIN_FILENO, -1) == fd)
		while (read_press(panel, fd, &key))
			printf("key %s: row %d, column %d\n", key_name(key.code), key.row,
			       key.column);
	read_input_line();
}

static struct config parse_options(int argc, char **argv)
{
	static const struct option options[] = { { "step", no_argument, NULL, 's' }, {} };
	struct config config = {};

	while (next_option(argc, argv, options) != -1)
		config.step = true;
	config.panel = *get_operands(argv, 1);
	return config;
}

static int run(int argc, char **argv)
{
	struct config config = parse_options(argc, argv);
	const struct panel *panel = choose_panel(config.panel);
	struct picture all_lit;
	int keys;

	stepping = config.step;
	take_over_panel(panel);
	keys = grab_keys(panel);

	light_grids(panel, 0, panel->num_grids - 1, panel->mask);
	all_lit = read_picture(panel);
	step("all segments", 1500);
	if (all_lit.num_digits)
		test_digits(panel, &all_lit);
	else
		test_grids(panel);
	test_leds(panel);
	test_brightness(panel, all_lit.max_brightness);
	if (keys >= 0)
		test_keys(panel, keys);
	if (strstr(must_read(panel->dir, "status"), "no-answer"))
		errx(1, "a chip does not answer; try \"titanctl doctor\"");
	return 0;
}

const struct command test_command = {
	.name = "test",
	.arguments = "[--step] [PANEL]",
	.summary = "Light everything in turn, then report keys",
	.help = "  --step  wait for Enter after each step\n",
	.run = run,
};
