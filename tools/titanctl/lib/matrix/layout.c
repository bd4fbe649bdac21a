// SPDX-License-Identifier: GPL-2.0-only
/* Choosing between the driver's font, a console font and the numerals. */
#include <sys/param.h>

#include "lib/matrix/fonts.h"
#include "lib/matrix/layout.h"
#include "lib/matrix/numerals.h"

#define DRIVER_FONT_HEIGHT	7
#define DRIVER_FONT_WIDTH	5

/* Beyond 16 rows, a matrix is taller than wide. */
static bool uses_height(int cap_height, struct size panel)
{
	return 8 * cap_height >= 5 * MIN(panel.height, 16);
}

/* The driver shows these without their accents, or as a look-alike or "?". */
static int missing_in_driver(const uint32_t *chars)
{
	int count = 0;

	for (; *chars; chars++)
		count += *chars > '~' && *chars != DEGREE_SIGN;
	return count;
}

static bool beats_driver(const struct font_choice *choice, const uint32_t *chars,
			 struct size panel, bool driver_fits)
{
	if (!choice->font || !*chars)
		return false;
	if (choice->missing != missing_in_driver(chars))
		return choice->missing < missing_in_driver(chars);
	if (choice->still != driver_fits)
		return choice->still;
	return !uses_height(DRIVER_FONT_HEIGHT, panel) && choice->cap_height > DRIVER_FONT_HEIGHT;
}

static struct layout in_letters(const uint32_t *chars, struct size panel, bool driver_fits,
				bool colons)
{
	bool driver_is_tall = uses_height(DRIVER_FONT_HEIGHT, panel);
	struct font_choice choice = font_choose(chars, panel);

	if (!beats_driver(&choice, chars, panel, driver_fits))
		return (struct layout){ NULL, driver_fits && driver_is_tall };
	return (struct layout){ text_set(choice.text, choice.font, panel.height, colons),
				choice.still && uses_height(choice.cap_height, panel) };
}

struct layout lay_out(const struct text *text, struct size panel, const struct font *font,
		      bool driver_fits)
{
	int flags = (text->kind == TEXT_NUMBER ? 0 : NUMERALS_CLOCK) |
		    (text->colons_off ? NUMERALS_COLONS_OFF : 0);
	bool driver_is_tall = uses_height(DRIVER_FONT_HEIGHT, panel);
	const uint32_t *chars = text_decode(text->chars);
	struct bitmap *bitmap;
	int digit_width;

	if (font) {
		bitmap = text_set(chars, font, panel.height, !text->colons_off);
		return (struct layout){ bitmap, bitmap->width <= panel.width };
	}
	bitmap = text->kind == TEXT_PLAIN ? NULL : numerals_set(chars, panel, flags);
	if (!bitmap)
		return in_letters(chars, panel, driver_fits, !text->colons_off);

	digit_width = numerals_digit_width(chars, panel, flags);
	if (driver_is_tall && (driver_fits || !digit_width))
		return (struct layout){ NULL, driver_fits };
	/* Seconds and "PM" are not worth narrow numerals. */
	if (text->kind == TEXT_TIME && text_length(chars) > 5)
		return (struct layout){ bitmap, digit_width >= DRIVER_FONT_WIDTH };
	return (struct layout){ bitmap, digit_width };
}
