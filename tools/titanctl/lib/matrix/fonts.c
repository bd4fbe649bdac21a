// SPDX-License-Identifier: GPL-2.0-only
/* Finding the system's console fonts, and choosing one for a text. */
#include <err.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "lib/matrix/fonts.h"
#include "lib/util.h"

#define GREEK_PI	0x03a0
#define CYRILLIC_PE	0x041f

/* Debian, Arch and Fedora */
static const char *const font_dirs[] = {
	"/usr/share/consolefonts", "/usr/share/kbd/consolefonts", "/usr/lib/kbd/consolefonts",
};

/* Each is read when it is first needed, and then kept. */
static struct installed {
	char *path;
	enum { UNREAD, USABLE, BROKEN } state;
	struct font font;
} *installed;
static int num_installed;

static void scan_dir(const char *dir)
{
	for (char **path = list_dir(dir); *path; path++) {
		if (!strstr(base_name(*path), ".psf"))
			continue;
		installed = must_alloc(realloc(installed, ++num_installed * sizeof(*installed)));
		installed[num_installed - 1] = (struct installed){};
		set_string(&installed[num_installed - 1].path, *path);
	}
}

static void scan(void)
{
	const char *dir = getenv("TITANCTL_FONTS");
	static bool done;

	if (done)
		return;
	done = true;
	if (dir)
		scan_dir(dir);
	for (int i = 0; !dir && i < ARRAY_SIZE(font_dirs); i++)
		scan_dir(font_dirs[i]);
}

const struct font *font_open(const char *name)
{
	const char *path = strchr(name, '/') || exists(name) ? name : NULL, *error;
	static struct font font;

	scan();
	for (int i = 0; !path && i < num_installed; i++) {
		const char *file = base_name(installed[i].path);

		if (streq(file, name) || starts_with(file, format("%s.psf", name)))
			path = installed[i].path;
	}
	if (!path)
		errx(2, "--font: there is no font %s; %s", shell_quote(name), num_installed ?
		     format("see %s", dirname(format("%s", installed->path))) :
		     "none is installed: sudo apt install console-setup-linux");
	error = psf_load(path, &font);
	if (error)
		errx(1, "%s: %s", path, error);
	return &font;
}

static bool is_greek(uint32_t character)
{
	return character >= 0x0370 && character <= 0x03ff;
}

static bool is_cyrillic(uint32_t character)
{
	return character >= 0x0400 && character <= 0x04ff;
}

/*
 * Most of console-setup's VGA8 fonts have box-drawing characters for their Greek letters, and
 * for the Cyrillic ones of the same shape. A pi with a line across its whole cell betrays them.
 */
static bool has_wrong_letters(const struct font *font)
{
	const uint8_t *pi = psf_glyph(font, GREEK_PI) ?: psf_glyph(font, CYRILLIC_PE);

	for (int y = 0; pi && font->width == 8 && y < font->height; y++)
		if (psf_row(font, pi, y) == 0xff)
			return true;
	return false;
}

static int height_of(const uint32_t *text, const struct font *font)
{
	struct metrics metrics = text_measure(text, font);

	return metrics.bottom - metrics.top + 1;
}

static struct font_choice rate(const struct font *font, const uint32_t *text, struct size panel)
{
	int cap_height = height_of(U"H", font);
	struct metrics metrics;

	if (cap_height > panel.height)
		return (struct font_choice){};
	metrics = text_measure(text, font);
	if (metrics.bottom - metrics.top >= panel.height)
		return (struct font_choice){};
	if (has_wrong_letters(font))
		for (const uint32_t *c = text; *c; c++)
			metrics.missing += (is_greek(*c) || is_cyrillic(*c)) && psf_glyph(font, *c);
	return (struct font_choice){
		.font = font, .text = text, .missing = metrics.missing,
		.still = metrics.width <= panel.width,
		.descenders_fit = height_of(U"g", font) <= panel.height,
		.cap_height = cap_height, .width = metrics.width,
	};
}

static bool is_better(const struct font_choice *a, const struct font_choice *b)
{
	if (!a->font || !b->font)
		return a->font;
	if (a->missing != b->missing)
		return a->missing < b->missing;
	if (a->still != b->still)
		return a->still;
	/* Scrolling texts get one size, whether or not they happen to have a "g". */
	if (!a->still && a->descenders_fit != b->descenders_fit)
		return a->descenders_fit;
	if (a->cap_height != b->cap_height)
		return a->cap_height > b->cap_height;
	/* The bolder one if there is room, or else the one that shows more at a time. */
	return a->still ? a->width > b->width : a->width < b->width;
}

/* Debian has 450 fonts. These 36 have all the sizes, with Latin, Cyrillic and Greek. */
static bool is_common(const char *name)
{
	return starts_with(name, "Uni2-") || starts_with(name, "FullCyrSlav-VGA8.");
}

static void try_fonts(struct font_choice *best, const uint32_t *text, struct size panel,
		      bool common)
{
	for (struct installed *each = installed; each < installed + num_installed; each++) {
		struct font_choice choice;

		if (is_common(base_name(each->path)) != common)
			continue;
		if (each->state == UNREAD)
			each->state = psf_load(each->path, &each->font) ? BROKEN : USABLE;
		if (each->state != USABLE)
			continue;
		choice = rate(&each->font, text, panel);
		if (is_better(&choice, best))
			*best = choice;
	}
}

/* A Greek letter on its own is a symbol, whose case matters. */
static bool has_greek_word(const uint32_t *text)
{
	for (; *text; text++)
		if (is_greek(text[0]) && is_greek(text[1]))
			return true;
	return false;
}

/* Greek capitals are written without accents, and have no descenders. */
static const uint32_t *greek_capitals(const uint32_t *text)
{
	static const uint32_t from[] = U"άέήίόύώϊϋΐΰςΆΈΉΊΌΎΏ", to[] = U"ΑΕΗΙΟΥΩΙΥΙΥΣΑΕΗΙΟΥΩ";
	uint32_t *capitals = arena_calloc(text_length(text) + 1, sizeof(*capitals));

	for (int i = 0; text[i]; i++) {
		uint32_t c = text[i];

		capitals[i] = (c >= U'α' && c <= U'ω') || (c >= 'a' && c <= 'z') ? c - 0x20 : c;
		for (int j = 0; from[j]; j++)
			if (c == from[j])
				capitals[i] = to[j];
	}
	return capitals;
}

struct font_choice font_choose(const uint32_t *text, struct size panel)
{
	struct font_choice best = {}, capitals = {};

	scan();
	try_fonts(&best, text, panel, true);
	/* No font has correct Greek in 8 rows, but the capitals of a taller one fit. */
	if (best.missing && has_greek_word(text))
		try_fonts(&capitals, greek_capitals(text), panel, true);
	if (capitals.font && capitals.missing < best.missing)
		best = capitals;
	if (!best.font || best.missing)
		try_fonts(&best, text, panel, false);
	return best;
}
