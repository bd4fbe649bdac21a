// SPDX-License-Identifier: GPL-2.0-only
/* Parsing a reading as programs print it, and rounding it to fit a panel. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "number.h"
#include "util.h"

#define DIGITS		"0123456789"
#define MAX_DECIMALS	64
#define MAX_EXPONENT	(MAX_TEXT + MAX_DECIMALS)
#define MAX_UNIT	5

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

/* Skips a terminal's colour sequence, such as grep prints around a match. */
static const char *skip_colour(const char *text)
{
	const char *end = starts_with(text, "\033[") ? text + 2 + strspn(text + 2, DIGITS ";") : NULL;

	return end && (*end == 'm' || *end == 'K') ? skip_colour(end + 1) : text;
}

/* One spelling for each character that matters here, without surrounding spaces and quotes. */
static char *normalise(const char *text)
{
	static const char * const spellings[][2] = {
		{ "\ufeff", "" }, { "\u200e", "" }, { "\u200f", "" }, { "\"", "" },
		{ "\t", " " }, { "\u00a0", " " }, { "\u2009", " " }, { "\u202f", " " }, { "\240", " " },
		{ "\u2212", "-" }, { "\u2013", "-" }, { "\u2019", "'" },
		{ "\u00ba", "°" }, { "\u02da", "°" }, { "\260", "°" }, { "'C", "°C" }, { "*C", "°C" },
		{ "*F", "°F" }, { "\u2103", "°C" }, { "\u2109", "°F" }, { "\u03bc", "µ" },
	};
	char *result = arena_calloc(strlen(text) + 1, 2), *out = result;

	while (*(text = skip_colour(text))) {
		int i = 0, size = char_size(text);

		while (i < ARRAY_SIZE(spellings) && !starts_with(text, spellings[i][0]))
			i++;
		if (i < ARRAY_SIZE(spellings)) {
			out = stpcpy(out, spellings[i][1]);
			size = strlen(spellings[i][0]);
		} else {
			out = mempcpy(out, text, size);
		}
		text += size;
	}
	return trim(result + strspn(result, "\r\n"));
}

/*
 * Reads the digits before the point. A dot or comma groups thousands only if it cannot be the
 * point, as in 1,234.5 and 1.234.567. So 1,234 has a decimal comma.
 */
static const char *read_whole(const char **text)
{
	const char *c = *text;
	int size = strspn(c, DIGITS), groups = 0;
	char *whole = format("%s", c), separator = c[size];
	const char *end = c + size;

	if (size >= 1 && size <= 3 && *c != '0' && separator && strchr(".,' _", separator))
		for (; *end == separator && strspn(end + 1, DIGITS) == 3; end += 4)
			memcpy(whole + size + 3 * groups++, end + 1, 3);
	if (groups && strchr(".,", separator)) {
		bool more = (*end == '.' || *end == ',') && is_digit(end[1]);

		if (more ? *end == separator : groups == 1)
			groups = 0;
	}
	whole[size + 3 * groups] = '\0';
	*text = c + size + 4 * groups;
	return whole;
}

static const char *zeros(int count)
{
	return count > 0 ? format("%0*d", count, 0) : "";
}

static void apply_exponent(struct number *number, long exponent)
{
	int point, size = strlen(number->whole) + strlen(number->fraction);
	const char *digits;

	if (exponent > MAX_EXPONENT || exponent < -MAX_EXPONENT)
		exponent = exponent < 0 ? -MAX_EXPONENT : MAX_EXPONENT;
	point = (int)strlen(number->whole) + exponent;
	digits = format("%s%s%s%s", zeros(-point), number->whole, number->fraction,
			zeros(point - size));
	point = point < 0 ? 0 : point;
	number->whole = format("%.*s", point, digits);
	number->fraction = digits + point;
}

/* The rest of a time, a date, an address or a second number is no unit. The 2 in "m2" is. */
static bool is_unit(const char *unit)
{
	const char *digit = strpbrk(unit, DIGITS);

	if (*unit && strchr(".,:-+", *unit))
		return false;
	return !digit || (digit > unit && digit[-1] == 'm' && strchr("23", *digit) && !digit[1]);
}

bool number_parse(const char *text, struct number *number)
{
	const char *c = normalise(text);
	char *end;

	*number = (struct number){ .negative = *c == '-', .fraction = "", .max_decimals = MAX_DECIMALS };
	if (*c == '-' || *c == '+')
		c += 1 + strspn(c + 1, " ");
	number->whole = read_whole(&c);
	if (*c == '.' || *c == ',') {
		number->fraction = format("%.*s", (int)strspn(c + 1, DIGITS), c + 1);
		c += 1 + strlen(number->fraction);
	}
	if (!*number->whole && !*number->fraction)
		return false;
	if ((*c == 'e' || *c == 'E') && is_digit(c[1 + (c[1] == '-' || c[1] == '+')])) {
		apply_exponent(number, strtol(c + 1, &end, 10));
		c = end;
	}
	number->spaced = *c == ' ';
	number->unit = c + strspn(c, " ");
	return is_unit(number->unit);
}

bool number_has_plain_unit(const struct number *number)
{
	return count_chars(number->unit) <= MAX_UNIT && !strchr(number->unit, ' ');
}

/* A half goes away from zero, and zero has no sign. */
static const char *round_to(const struct number *number, int decimals)
{
	char *digits = format("00%s%.*s", number->whole, decimals, number->fraction);
	char *point = strchr(digits, '\0') - decimals;

	if (number->fraction[decimals] >= '5')
		for (char *c = point + decimals - 1; ++*c > '9'; c--)
			*c = '0';
	while (*digits == '0' && digits + 1 < point)
		digits++;
	return format("%s%.*s%s%s", number->negative && digits[strspn(digits, "0")] ? "-" : "",
		      (int)(point - digits), digits, decimals ? "." : "", point);
}

/* Each character must take exactly one cell, and on digits the first must not look like a numeral. */
static bool can_show_unit(const struct renderer *renderer, const char *unit)
{
	if (!renderer->matrix && *unit && strchr("BDGIOQSZbgiloqsz|!", *unit) &&
	    (!renderer->letters || strchr("OoSs", *unit)))
		return false;
	for (const char *c = unit; *c; c += char_size(c))
		if (*c & 0x80 ? !strstr("°µ²³", format("%.*s", char_size(c), c)) || char_size(c) != 2 :
				!isgraph(*c) || strchr(".,:", *c))
			return false;
	return true;
}

/* Sets @text if @chars fits. The point takes a cell of its own only where it has to. */
static bool try(struct renderer *renderer, const char *chars, struct text *text)
{
	for (int wide = 0; wide <= (!renderer->matrix && strchr(chars, '.')); wide++) {
		struct text candidate = { .chars = chars, .kind = TEXT_NUMBER, .wide_marks = wide };

		if (renderer->fits(renderer, &candidate)) {
			*text = candidate;
			return true;
		}
	}
	return false;
}

/* The longest start of @chars that fits. */
static struct text truncated(struct renderer *renderer, const char *chars)
{
	struct text text = { .chars = "", .kind = TEXT_NUMBER };

	for (int size = strlen(chars); size; size--)
		if (try(renderer, format("%.*s", size, chars), &text))
			break;
	return text;
}

/* In order of importance: the sign and whole part, one decimal, the unit, more decimals. */
struct text number_fit(struct renderer *renderer, const struct number *number)
{
	int decimals, most;
	const char *unit;
	struct text text;

	if (!number)
		return truncated(renderer, "----");
	most = strnlen(number->fraction, number->max_decimals);
	for (decimals = most > 0; !try(renderer, round_to(number, decimals), &text); decimals--)
		if (!decimals)
			return truncated(renderer, number->negative ? "LO" : "HI");

	unit = can_show_unit(renderer, number->unit) ? number->unit : "";
	while (*unit && !try(renderer, format("%s%s", round_to(number, decimals), unit), &text))
		unit = starts_with(unit, "°") && !streq(unit, "°") ? "°" : "";

	while (decimals && decimals < most &&
	       try(renderer, format("%s%s", round_to(number, decimals + 1), unit), &text))
		decimals++;

	if (number->spaced && *unit && streq(unit, number->unit)) {
		struct text spaced;

		if (try(renderer, format("%s %s", round_to(number, decimals), unit), &spaced) &&
		    spaced.wide_marks == text.wide_marks)
			return spaced;
	}
	return text;
}
