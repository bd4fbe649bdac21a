// SPDX-License-Identifier: GPL-2.0-only
/* titanctl clock */
#include <err.h>
#include <errno.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "commands/commands.h"
#include "lib/dt.h"
#include "lib/keys.h"
#include "lib/options.h"
#include "lib/takeover.h"
#include "lib/util.h"
#include "night.h"
#include "pages.h"
#include "readings.h"

#define TICK_MS		500
#define BACKOFF_MS	9000
#define KEYPAD_TICKS	6
#define MAX_SECONDS	86400

struct config {
	const char *panel;
	bool twelve_hours;
	page_fn **pages;
	int page_ms;		/* 0 if only the key turns the page */
	int next_key;
	struct night night;
};

struct clock {
	struct config config;
	const struct panel *panel;
	struct face face;
	struct moment now;
	int keys;		/* the event device, or -1 */

	int page;
	int steps;		/* of the view that is being timed, or -1 */
	int64_t turn_at;
	int64_t backoff_until;	/* after a bus error */
	bool failing;
};

/* Returns -1 unless @text is a number from 0 to @max. */
static int parse_number(const char *text, int base, int max)
{
	char *end;
	long number = strtol(text, &end, base);

	return end == text || *end || number < 0 || number > max ? -1 : number;
}

static struct config parse_options(int argc, char **argv)
{
	static const struct option options[] = {
		{ "12h", no_argument, NULL, 'h' },
		{ "pages", required_argument, NULL, 'p' },
		{ "seconds", required_argument, NULL, 's' },
		{ "next", required_argument, NULL, 'k' },
		{ "night", required_argument, NULL, 'n' },
		{}
	};
	struct config config = { .pages = parse_pages("time"), .page_ms = 5000 };
	int option;

	while ((option = next_option(argc, argv, options)) != -1) {
		switch (option) {
		case 'h':
			config.twelve_hours = true;
			break;
		case 'p':
			config.pages = parse_pages(optarg);
			break;
		case 's':
			config.page_ms = 1000 * parse_number(optarg, 10, MAX_SECONDS);
			if (config.page_ms < 0)
				errx(2, "--seconds takes a whole number from 0 to %d, not \"%s\"",
				     MAX_SECONDS, optarg);
			break;
		case 'k':
			config.next_key = key_code(optarg) ?: parse_number(optarg, 0, KEY_MAX);
			if (config.next_key <= 0)
				errx(2, "--next: there is no key \"%s\"; \"titanctl keys\" prints the names",
				     optarg);
			break;
		case 'n':
			config.night = parse_night(optarg);
		}
	}
	config.panel = *get_operands(argv, 1);
	if (!config.page_ms && !config.next_key)
		errx(2, "--seconds 0 leaves the pages to a key, so it needs --next");
	return config;
}

/* systemd passes the label of titan-clock@my-clock as my/clock. No label has a slash. */
static const char *unescaped(const char *name)
{
	char *label;

	if (!name || *name == '/' || exists(name))
		return name;
	label = format("%s", name);
	for (char *slash = label; (slash = strchr(slash, '/'));)
		*slash = '-';
	return label;
}

/* The service starts with the panel's LED. Its event device and that file's group come later. */
static void open_next_key(struct clock *clock)
{
	unsigned long codes[KEY_CNT / (8 * sizeof(long))] = {};
	const struct panel *panel = clock->panel;
	const int bits = 8 * sizeof(long);

	for (int i = 0; i < KEYPAD_TICKS && dt_has(panel->node, "linux,keymap"); i++) {
		if (panel->event && !access(panel->event, R_OK))
			break;
		usleep(TICK_MS * 1000);
		panel = choose_panel(panel->name);
	}
	clock->panel = panel;
	clock->keys = open_keys_shared(panel);
	ioctl(clock->keys, EVIOCGBIT(EV_KEY, sizeof(codes)), codes);
	if (!(codes[clock->config.next_key / bits] >> clock->config.next_key % bits & 1))
		errx(2, "--next: %s has no %s; \"titanctl keys\" prints the names",
		     shell_quote(panel->name), key_name(clock->config.next_key));
}

static void turn_page(struct clock *clock)
{
	clock->page = clock->config.pages[clock->page + 1] ? clock->page + 1 : 0;
	clock->steps = -1;
}

/* Turns past the pages that have nothing to show. */
static struct view compose(struct clock *clock)
{
	static const struct wording dashes[] = { { "----", false }, { "--", false }, { "-", false }, {} };

	for (int i = 0; clock->config.pages[i]; i++) {
		const struct wording *wordings =
			clock->config.pages[clock->page](&clock->face, &clock->now);

		if (wordings)
			return fit(&clock->face, wordings);
		turn_page(clock);
	}
	return fit(&clock->face, dashes);
}

/*
 * A page that scrolls stays for whole rounds. The time is a little short, so that the tick on
 * which it runs out turns the page whether that tick is early or late.
 */
static int64_t page_time(const struct clock *clock, int steps)
{
	int64_t step = steps ? atoll(must_read(clock->panel->dir, "scroll_step_ms")) : 0;
	int64_t round = steps * step;

	if (!round)
		return clock->config.page_ms - TICK_MS / 2;
	return (clock->config.page_ms + round - 1) / round * round - step / 2;
}

/* The driver keeps a text that it could not send, and sends it when the bus is back. */
static void write_message(struct clock *clock, const char *text)
{
	int64_t start = monotonic_ms();

	if (start < clock->backoff_until)
		return;
	if (write_attr(clock->panel->dir, "message", text)) {
		clock->failing = false;
		return;
	}
	if (errno == ENOENT || errno == ENODEV)
		errx(1, "%s has gone", shell_quote(clock->panel->name));
	if (!clock->failing)
		warn("cannot write to %s, but will keep trying", shell_quote(clock->panel->name));
	clock->failing = true;
	/* A write to a stuck I2C bus holds it for a second, while other devices wait. */
	if (monotonic_ms() - start > TICK_MS / 2)
		clock->backoff_until = monotonic_ms() + BACKOFF_MS;
}

static void draw(struct clock *clock)
{
	struct timespec now;
	struct view view;

	clock_gettime(CLOCK_REALTIME, &now);
	/* localtime_r() alone would not notice a new /etc/localtime. */
	tzset();
	localtime_r(&now.tv_sec, &clock->now.local);
	follow_night(clock->panel, clock->config.night, &clock->now.local);

	if (clock->config.page_ms && clock->steps >= 0 && monotonic_ms() >= clock->turn_at)
		turn_page(clock);
	view = compose(clock);
	write_message(clock, now.tv_nsec < TICK_MS * 1000000 ? view.lit : view.dark);
	/* A text of another length needs another time to reach its end. */
	if (view.steps != clock->steps) {
		clock->steps = view.steps;
		clock->turn_at = monotonic_ms() + page_time(clock, view.steps);
	}
}

/* Until the next half second, or a press of the key. Each tick finds a clock that was set. */
static void sleep_a_tick(struct clock *clock)
{
	struct timespec now;
	struct key key;

	clock_gettime(CLOCK_REALTIME, &now);
	if (wait_for(clock->keys, -1, TICK_MS - now.tv_nsec / 1000000 % TICK_MS) < 0)
		return;
	while (read_press(clock->panel, clock->keys, &key)) {
		if (key.code == clock->config.next_key) {
			turn_page(clock);
			compose(clock);
		}
	}
}

static int run(int argc, char **argv)
{
	struct clock clock = { .config = parse_options(argc, argv), .keys = -1, .steps = -1 };
	size_t before;

	clock.now.twelve_hours = clock.config.twelve_hours;
	clock.panel = choose_panel(unescaped(clock.config.panel));
	if (!exists(format("%s/message", clock.panel->dir)))
		errx(1, "%s has neither digits nor a matrix; \"titanctl map\" finds them",
		     shell_quote(clock.panel->name));
	if (clock.config.next_key)
		open_next_key(&clock);
	take_over_content(clock.panel);
	if (streq(must_read(clock.panel->dir, "scroll_step_ms"), "0"))
		override_attr(clock.panel, "scroll_step_ms", "500");
	clock.face = read_face(clock.panel);

	for (before = arena_mark();; arena_release(before)) {
		draw(&clock);
		sleep_a_tick(&clock);
	}
}

const struct command clock_command = {
	.name = "clock",
	.arguments = "[OPTION...] [PANEL]",
	.summary = "Show the time until interrupted",
	.help = "  --12h                hours from 1 to 12\n"
		"  --pages LIST         show these in turn: time,date,temp,ip,load\n"
		"  --seconds N          how long a page stays (5); 0 waits for the key\n"
		"  --next KEY           turn the page with this key\n"
		"  --night 22:00-07:00  dim the panel between these times\n",
	.run = run,
};
