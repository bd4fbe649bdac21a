// SPDX-License-Identifier: GPL-2.0-only
/* Dimming at night. Only dusk and dawn touch the brightness, so the user can still set it. */
#include <err.h>
#include <stdio.h>
#include <string.h>

#include "lib/takeover.h"
#include "lib/util.h"
#include "night.h"

#define DAY (24 * 60)

/* "7", "07:00" or "24:00" as minutes, or -1. */
static int parse_time(const char *text)
{
	int hour, minute = 0, length = 0;

	if (!text || text[strspn(text, "0123456789:")] ||
	    sscanf(text, "%2d%n:%2d%n", &hour, &length, &minute, &length) < 1 || text[length] ||
	    minute > 59 || hour * 60 + minute > DAY)
		return -1;
	return (hour * 60 + minute) % DAY;
}

void parse_night(struct night *night, const char *text)
{
	char *rest = format("%s", text);

	night->start = parse_time(strsep(&rest, "-"));
	night->end = parse_time(rest);
	if (night->start < 0 || night->end < 0 || night->start == night->end)
		errx(2, "--night takes two different times, such as 22:00-07:00, not \"%s\"", text);
}

static void dim(const struct panel *panel, int night_level)
{
	int level = read_level(panel);

	if (level <= night_level)
		return;
	/* A trigger goes on at a lower level, but writing 0 would remove it. */
	if (night_level)
		undo_add(UNDO_LEVEL, panel->dir, "brightness", format("%d", level));
	else
		save_level(panel);
	write_attr(panel->dir, "brightness", format("%d", night_level));
	undo_if_unchanged(UNDO_LEVEL);
}

void follow_night(const struct panel *panel, struct night *night, const struct tm *local)
{
	int since_start = (local->tm_hour * 60 + local->tm_min - night->start + DAY) % DAY;
	bool is_night = since_start < (night->end - night->start + DAY) % DAY;

	if (is_night && !night->begun)
		dim(panel, night->level);
	else if (!is_night && night->begun)
		undo_now(UNDO_LEVEL);
	night->begun = is_night;
}
