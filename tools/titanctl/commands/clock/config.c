// SPDX-License-Identifier: GPL-2.0-only
/* The clock's options. */
#include <err.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>

#include "lib/keys.h"
#include "lib/options.h"
#include "lib/util.h"
#include "config.h"

#define MAX_SECONDS	86400
#define MAX_LEVEL	16

static int parse_key(const char *text)
{
	char *end;
	long code = strtol(text, &end, 0);

	if (!*end && code > 0 && code <= KEY_MAX)
		return code;
	if (!key_code(text))
		errx(2, "--next: there is no key \"%s\"; \"titanctl keys\" prints the names", text);
	return key_code(text);
}

/* The last time holds for the remaining pages. */
static void parse_page_times(struct config *config, const char *list)
{
	char *rest = format("%s", list);
	int ms = 0;

	for (struct page *page = config->pages; page->compose; page++) {
		if (rest)
			ms = 1000 * parse_int("--seconds", strsep(&rest, ","), 0, MAX_SECONDS);
		if (!ms && !config->next_key)
			errx(2, "--seconds 0 leaves the pages to a key, so it needs --next");
		page->ms = ms;
	}
	if (rest)
		errx(2, "--seconds %s has more times than there are pages", list);
}

/* systemd passes the label of titan-clock@my-clock as my/clock. No label has a slash. */
static const char *unescape_label(const char *name)
{
	char *label;

	if (!name || *name == '/' || exists(name))
		return name;
	label = format("%s", name);
	for (char *slash = label; (slash = strchr(slash, '/'));)
		*slash = '-';
	return label;
}

struct config *parse_clock_options(int argc, char **argv)
{
	enum { PAGES = 256, SECONDS, NEXT, TWELVE_HOURS, FORMAT, STEADY, FAHRENHEIT, MAX_AGE, YIELD,
	       NIGHT, NIGHT_LEVEL, SERVICE };
	static const struct option options[] = {
		{ "pages", required_argument, NULL, PAGES },
		{ "seconds", required_argument, NULL, SECONDS },
		{ "next", required_argument, NULL, NEXT },
		{ "12h", no_argument, NULL, TWELVE_HOURS },
		{ "format", required_argument, NULL, FORMAT },
		{ "steady", no_argument, NULL, STEADY },
		{ "fahrenheit", no_argument, NULL, FAHRENHEIT },
		{ "max-age", required_argument, NULL, MAX_AGE },
		{ "yield", required_argument, NULL, YIELD },
		{ "night", required_argument, NULL, NIGHT },
		{ "night-level", required_argument, NULL, NIGHT_LEVEL },
		{ "service", no_argument, NULL, SERVICE },
		{}
	};
	static struct config config = { .yield_ms = 5000, .night.level = 1 };
	const char *pages = "time", *seconds = "5";
	bool has_level = false;
	int option;

	while ((option = next_option(argc, argv, options)) != -1) {
		switch (option) {
		case PAGES:
			pages = optarg;
			break;
		case SECONDS:
			seconds = optarg;
			break;
		case NEXT:
			config.next_key = parse_key(optarg);
			break;
		case TWELVE_HOURS:
			config.page_options.twelve_hours = true;
			break;
		case FORMAT:
			if (!strchr(optarg, '%'))
				errx(2, "--format takes a strftime() format such as %%k:%%M, not \"%s\"",
				     optarg);
			config.page_options.time_format = optarg;
			break;
		case STEADY:
			config.steady = true;
			break;
		case FAHRENHEIT:
			config.page_options.fahrenheit = true;
			break;
		case MAX_AGE:
			config.page_options.files.max_age_ms = parse_seconds_as_ms("--max-age", optarg);
			break;
		case YIELD:
			config.yield_ms = parse_seconds_as_ms("--yield", optarg);
			break;
		case NIGHT:
			parse_night(&config.night, optarg);
			break;
		case NIGHT_LEVEL:
			config.night.level = parse_int("--night-level", optarg, 0, MAX_LEVEL);
			has_level = true;
			break;
		case SERVICE:
			config.service = true;
			config.page_options.files.in_service = true;
			break;
		}
	}
	config.panel = unescape_label(*get_operands(argv, 1));
	config.pages = parse_pages(pages, &config.page_options);
	parse_page_times(&config, seconds);
	if (has_level && config.night.start == config.night.end)
		errx(2, "--night-level needs --night, such as --night 22:00-07:00");
	return &config;
}
