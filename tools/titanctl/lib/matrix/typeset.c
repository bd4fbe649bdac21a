// SPDX-License-Identifier: GPL-2.0-only
/* Setting a line of text proportionally in a monospaced font. */
#include <string.h>
#include <sys/param.h>

#include "lib/matrix/typeset.h"
#include "lib/matrix/utf8.h"
#include "lib/util.h"

/* What the console fonts lack, and can do without. */
static const struct {
	uint32_t first, last;
	const char *replacement;
} replacements[] = {
	{ 0x0009, 0x000d, " " },	/* tab and line breaks */
	{ 0x0001, 0x001f, "" },		/* control characters */
	{ 0x007f, 0x009f, "" },
	{ 0x00a0, 0x00a0, " " },	/* no-break space */
	{ 0x00ad, 0x00ad, "" },		/* soft hyphen */
	{ 0x0300, 0x036f, "" },		/* combining accents */
	{ 0x2000, 0x200a, " " },
	{ 0x200b, 0x200f, "" },		/* zero-width and direction marks */
	{ 0x2026, 0x2026, "..." },
	{ 0x202a, 0x202e, "" },
	{ 0x202f, 0x202f, " " },
	{ 0x2060, 0x206f, "" },
	{ 0x2103, 0x2103, "\260C" },
	{ 0x2109, 0x2109, "\260F" },
	{ 0x2212, 0x2212, "-" },
	{ 0xfe00, 0xfe0f, "" },		/* variation selectors */
	{ 0xfeff, 0xfeff, "" },		/* byte-order mark */
};

static const char *replacement(uint32_t character)
{
	for (int i = 0; i < ARRAY_SIZE(replacements); i++)
		if (character >= replacements[i].first && character <= replacements[i].last)
			return replacements[i].replacement;
	return character ? NULL : "";
}

uint32_t *text_decode(const char *utf8)
{
	const uint8_t *next = (const uint8_t *)utf8, *end = next + strlen(utf8);
	/* No replacement has more characters than the original has bytes. */
	uint32_t *text = arena_calloc(end - next + 1, sizeof(*text));
	int length = 0;

	while (next < end) {
		uint32_t character = utf8_next(&next, end);
		const char *plain = replacement(character);

		if (!plain)
			text[length++] = character;
		while (plain && *plain)
			text[length++] = (uint8_t)*plain++;
	}
	while (length && text[length - 1] == ' ')
		text[--length] = 0;
	return text;
}

int text_length(const uint32_t *text)
{
	int length = 0;

	while (text[length])
		length++;
	return length;
}

/* The part of a character's cell that is set. */
struct box {
	const uint8_t *glyph;	/* NULL for a blank */
	int left, width;
	uint64_t rows;		/* a bit for each row with a lit pixel */
};

static struct box ink_box(const struct font *font, uint32_t character)
{
	const uint8_t *glyph = psf_glyph(font, character) ?: psf_glyph(font, '?');
	uint64_t columns = 0, rows = 0;

	for (int y = 0; glyph && character != ' ' && y < font->height; y++) {
		uint64_t row = psf_row(font, glyph, y);

		columns |= row;
		rows |= (uint64_t)!!row << y;
	}
	if (!columns)
		return (struct box){ .width = (font->width + 1) / 3 };
	return (struct box){ glyph, __builtin_ctzll(columns),
			     64 - __builtin_clzll(columns) - __builtin_ctzll(columns), rows };
}

/* All digits are as wide as "0", so that a changing number does not move. */
static struct box find_box(const struct font *font, uint32_t character)
{
	struct box box = ink_box(font, character);
	int spare = character >= '1' && character <= '9' ? ink_box(font, '0').width - box.width : 0;

	if (spare > 0) {
		box.left = MAX(box.left - spare / 2, 0);
		box.width += spare;
	}
	return box;
}

struct metrics text_measure(const uint32_t *text, const struct font *font)
{
	uint64_t rows = ink_box(font, 'H').rows;
	struct metrics metrics = {};

	for (; *text; text++) {
		struct box box = find_box(font, *text);

		rows |= box.rows;
		metrics.width += box.width + !!text[1];
		metrics.missing += *text != ' ' && !psf_glyph(font, *text);
	}
	if (rows) {
		metrics.top = __builtin_ctzll(rows);
		metrics.bottom = 63 - __builtin_clzll(rows);
	}
	return metrics;
}

struct bitmap *text_set(const uint32_t *text, const struct font *font, int height,
			bool colons)
{
	struct metrics metrics = text_measure(text, font);
	int top = (height - (metrics.bottom - metrics.top + 1)) / 2 - metrics.top, left = 0;
	struct bitmap *bitmap = bitmap_new(metrics.width, height);

	for (; *text; text++) {
		struct box box = find_box(font, *text);

		for (int y = 0; box.glyph && (colons || *text != ':') && y < font->height; y++) {
			uint64_t row = psf_row(font, box.glyph, y) >> box.left;

			for (int x = 0; x < box.width; x++)
				bitmap_set(bitmap, left + x, top + y, row >> x & 1);
		}
		left += box.width + 1;
	}
	return bitmap;
}
