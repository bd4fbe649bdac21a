// SPDX-License-Identifier: GPL-2.0-only
/* Dimming at night. Only dusk and dawn touch the brightness, so the user can still set it. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/util.h"
#include "night.h"

#define DAY (24 * 60)

static const struct panel *dimmed;
static int day_brightness;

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

struct night parse_night(const char *text)
{
	char *rest = format("%s", text);
	struct night night;

	night.start = parse_time(strsep(&rest, "-"));
	night.end = parse_time(rest);
	if (night.start < 0 || night.end < 0 || night.start == night.end)
		errx(2, "--night takes two different times, such as 22:00-07:00, not \"%s\"", text);
	return night;
}

static void dawn(void)
{
	if (dimmed && day_brightness > 1 && streq(read_attr(dimmed->dir, "brightness"), "1"))
		write_attr(dimmed->dir, "brightness", format("%d", day_brightness));
	dimmed = NULL;
}

static void dusk(const struct panel *panel)
{
	static bool registered;

	if (!registered)
		registered = !atexit(dawn);
	dimmed = panel;
	day_brightness = atoi(must_read(panel->dir, "brightness"));
	if (day_brightness > 1)
		write_attr(panel->dir, "brightness", "1");
}

void follow_night(const struct panel *panel, struct night night, const struct tm *local)
{
	int since_start = (local->tm_hour * 60 + local->tm_min - night.start + DAY) % DAY;

	if (since_start >= (night.end - night.start + DAY) % DAY)
		dawn();
	else if (!dimmed)
		dusk(panel);
}
