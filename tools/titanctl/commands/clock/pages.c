// SPDX-License-Identifier: GPL-2.0-only
/* The clock's pages, each in several wordings for panels of different widths. */
#include <err.h>
#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "lib/util.h"
#include "pages.h"
#include "readings.h"

#define UNUSED __attribute__((unused))

static const char *time_page(const struct face *face, const struct moment *now)
{
	const struct tm *t = &now->local;
	const char *hour = format("%02d", t->tm_hour), *minute = format("%02d", t->tm_min);
	const char *second = format("%02d", t->tm_sec), *half = "", *hm, *hms;

	if (now->twelve_hours) {
		hour = format("%2d", (t->tm_hour + 11) % 12 + 1);
		half = format(" %c%s", t->tm_hour < 12 ? 'A' : 'P', face->letters ? "M" : "");
	}
	hm = format("%s:%s", hour, minute);
	hms = format("%s:%s", hm, second);

	/* The panel's own marks come first. Without any, seconds count for more than a dash. */
	return format("%s%s|%s|%s %s|%s%s|%s|~%s%s|~%s|%s%s%s|~%s|%s%s|%s",
		      hms, half, hms, hm, second, hm, half, hm, hms, half, hms,
		      hour, minute, second, hm, hour, minute, hm);
}

/* Only the order is the locale's, since a panel could not show the words of most. */
static bool day_comes_first(void)
{
	const char *pattern;
	bool first;

	setlocale(LC_TIME, "");
	pattern = nl_langinfo(D_FMT);
	first = strcspn(pattern, "de") < strcspn(pattern, "mbBDF");
	setlocale(LC_TIME, "C");
	return first;
}

static const char *date_page(const struct face *face, const struct moment *now)
{
	static const char * const patterns[2][2] = {
		{ "%F|%Y.%m.%d|%m.%d|%m-%d|%m%d|%m.%d",
		  "%a %b %-d %Y|%a %b %-d|%b %-d|%b%-d|%m.%d|%m%d|%b %-d" },
		{ "%d-%m-%Y|%d.%m.%Y|%d.%m|%d-%m|%d%m|%d.%m",
		  "%a %-d %b %Y|%a %-d %b|%-d %b|%-d%b|%d.%m|%d%m|%-d %b" },
	};
	char text[128];

	strftime(text, sizeof(text), patterns[day_comes_first()][face->letters], &now->local);
	return format("%s", text);
}

static const char *temp_page(const struct face *face UNUSED, const struct moment *now UNUSED)
{
	double degrees;
	int whole;

	if (!read_temperature(&degrees))
		return NULL;
	whole = degrees + (degrees < 0 ? -0.5 : 0.5);
	return format("%.1f" DEGREE "C|%d" DEGREE "C|%d" DEGREE "|%d|%d" DEGREE "C",
		      degrees, whole, whole, whole, whole);
}

static const char *ip_page(const struct face *face UNUSED, const struct moment *now UNUSED)
{
	const char *address = read_address();

	return address ? format("%s|~%s", address, address) : NULL;
}

static const char *load_page(const struct face *face, const struct moment *now UNUSED)
{
	const char *word = face->matrix ? "Load" : "LoAd";
	double load;

	if (!read_load(&load))
		return NULL;
	return format("%s %.2f|L %.2f|L%.2f|L%.1f|~L %.2f|~L%.2f|~L%.1f|L%.0f|L %.2f",
		      word, load, load, load, load, load, load, load, load, load);
}

static page_fn *find_page(const char *name)
{
	static const struct {
		const char *name;
		page_fn *page;
	} pages[] = {
		{ "time", time_page }, { "date", date_page }, { "temp", temp_page },
		{ "ip", ip_page }, { "load", load_page },
	};

	for (int i = 0; i < ARRAY_SIZE(pages); i++)
		if (strcaseeq(name, pages[i].name))
			return pages[i].page;
	errx(2, "--pages: there is no page \"%s\", only time, date, temp, ip and load", name);
}

/* The result ends with NULL. */
page_fn **parse_pages(const char *list)
{
	page_fn **pages = arena_calloc(strlen(list) + 2, sizeof(*pages));
	char *rest = format("%s", list);

	for (int i = 0; rest; i++)
		pages[i] = find_page(trim(strsep(&rest, ",")));
	return pages;
}
