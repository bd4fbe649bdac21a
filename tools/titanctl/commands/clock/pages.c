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

#define UNUSED		__attribute__((unused))
#define TEXT(...)	{ format(__VA_ARGS__), false }
#define WIDE(...)	{ format(__VA_ARGS__), true }
#define WORDINGS(...)	copy((struct wording[]){ __VA_ARGS__, {} })

static const struct wording *copy(const struct wording *table)
{
	size_t count = 1;

	while (table[count - 1].chars)
		count++;
	return memcpy(arena_calloc(count, sizeof(*table)), table, count * sizeof(*table));
}

static const struct wording *time_page(const struct face *face, const struct moment *now)
{
	const struct tm *t = &now->local;
	const char *h = format("%02d", t->tm_hour), *m = format("%02d", t->tm_min);
	const char *s = format("%02d", t->tm_sec), *half = "", *hm, *hms;

	if (now->twelve_hours) {
		h = format("%2d", (t->tm_hour + 11) % 12 + 1);
		half = format(" %c%s", t->tm_hour < 12 ? 'A' : 'P', face->letters ? "M" : "");
	}
	hm = format("%s:%s", h, m);
	hms = format("%s:%s", hm, s);

	/* Prefer the panel's own colons. Without any, prefer seconds to a dash. */
	return WORDINGS(TEXT("%s%s", hms, half), TEXT("%s", hms), TEXT("%s %s", hm, s),
			TEXT("%s%s", hm, half), TEXT("%s", hm), WIDE("%s%s", hms, half),
			WIDE("%s", hms), TEXT("%s%s%s", h, m, s), WIDE("%s", hm),
			TEXT("%s%s", h, m), TEXT("%s", hm));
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

static const struct wording *date_page(const struct face *face, const struct moment *now)
{
	static const char * const patterns[2][2][8] = {
		{ { "%F", "%Y.%m.%d", "%m.%d", "%m-%d", "%m%d", "%m.%d" },
		  { "%a %b %-d %Y", "%a %b %-d", "%b %-d", "%b%-d", "%m.%d", "%m%d", "%b %-d" } },
		{ { "%d-%m-%Y", "%d.%m.%Y", "%d.%m", "%d-%m", "%d%m", "%d.%m" },
		  { "%a %-d %b %Y", "%a %-d %b", "%-d %b", "%-d%b", "%d.%m", "%d%m", "%-d %b" } },
	};
	const char * const *pattern = patterns[day_comes_first()][face->letters];
	struct wording *table = arena_calloc(ARRAY_SIZE(patterns[0][0]), sizeof(*table));
	char text[32];

	for (int i = 0; pattern[i]; i++) {
		strftime(text, sizeof(text), pattern[i], &now->local);
		table[i].chars = format("%s", text);
	}
	return table;
}

static const struct wording *temp_page(const struct face *face UNUSED,
				       const struct moment *now UNUSED)
{
	double degrees;
	int whole;

	if (!read_temperature(&degrees))
		return NULL;
	whole = degrees + (degrees < 0 ? -0.5 : 0.5);
	return WORDINGS(TEXT("%.1f" DEGREE "C", degrees), TEXT("%d" DEGREE "C", whole),
			TEXT("%d" DEGREE, whole), TEXT("%d", whole), TEXT("%d" DEGREE "C", whole));
}

static const struct wording *ip_page(const struct face *face UNUSED,
				     const struct moment *now UNUSED)
{
	const char *address = read_address();

	return address ? WORDINGS({ address, false }, { address, true }) : NULL;
}

static const struct wording *load_page(const struct face *face, const struct moment *now UNUSED)
{
	double load;

	if (!read_load(&load))
		return NULL;
	return WORDINGS(TEXT("%s %.2f", face->matrix ? "Load" : "LoAd", load), TEXT("L %.2f", load),
			TEXT("L%.2f", load), TEXT("L%.1f", load), WIDE("L %.2f", load),
			WIDE("L%.2f", load), WIDE("L%.1f", load), TEXT("L%.0f", load),
			TEXT("L %.2f", load));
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
