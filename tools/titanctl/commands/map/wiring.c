// SPDX-License-Identifier: GPL-2.0-only
/* A panel's wiring as plain data. */
#include <string.h>

#include "lib/util.h"
#include "wiring.h"

void frame_add(struct frame *frame, int led)
{
	if (led != NONE)
		frame->words[LED_GRID(led)] |= BIT(LED_SEGMENT(led));
}

bool frame_has(const struct frame *frame, int led)
{
	return frame->words[LED_GRID(led)] & BIT(LED_SEGMENT(led));
}

struct frame all_leds(const struct panel *panel)
{
	struct frame all = {};

	for (int grid = 0; grid < panel->num_grids; grid++)
		all.words[grid] = panel->mask;
	return all;
}

void clear_digits(struct wiring *wiring)
{
	memset(wiring->digits, NONE, sizeof(wiring->digits));
}

const char *part_name(const struct wiring *wiring, int part)
{
	static const char * const seven[] = { "a", "b", "c", "d", "e", "f", "g", ".", ":" };
	static const char * const fourteen[] = { "a", "b", "c", "d", "e", "f", "g1", "g2",
						 "h", "i", "j", "k", "l", "m", ".", ":" };

	return (wiring->num_segments == 14 ? fourteen : seven)[part];
}

/* Takes a part's name off the front of @text. Returns NONE if there is none. */
int parse_part(const struct wiring *wiring, const char **text)
{
	for (int part = 0; part < wiring->num_segments + 2; part++) {
		const char *name = part_name(wiring, part);

		if (!strncasecmp(*text, name, strlen(name))) {
			*text += strlen(name);
			return part;
		}
	}
	return NONE;
}

int matrix_led(const struct wiring *wiring, int x, int y)
{
	int first = x / wiring->matrix.width * wiring->panel->grids_per_chip;

	x %= wiring->matrix.width;
	for (int turned = 0; turned < wiring->matrix.block_rotation; turned += 90) {
		int column = x % BLOCK_SIZE, row = y % BLOCK_SIZE;

		x += BLOCK_SIZE - 1 - row - column;
		y += column - row;
	}
	if (wiring->matrix.flip_x)
		x = wiring->matrix.width - 1 - x;
	if (wiring->matrix.flip_y)
		y = wiring->matrix.height - 1 - y;
	return wiring->matrix.swap ? LED(first + x, y) : LED(first + y, x);
}

struct frame unused_leds(const struct wiring *wiring)
{
	struct frame used = {}, unused = all_leds(wiring->panel);

	for (int d = 0; d < wiring->num_digits; d++)
		for (int part = 0; part < MAX_PARTS; part++)
			frame_add(&used, wiring->digits[d][part]);
	for (int x = 0; x < wiring->matrix.width * wiring->panel->num_chips; x++)
		for (int y = 0; y < wiring->matrix.height; y++)
			frame_add(&used, matrix_led(wiring, x, y));
	for (int led = 0; led < MAX_LEDS; led++)
		if (wiring->icons[led])
			frame_add(&used, led);
	for (int grid = 0; grid < MAX_GRIDS; grid++)
		unused.words[grid] &= ~used.words[grid];
	return unused;
}

/* Whether the digits have a colon and no dots. */
bool can_use_point(const struct wiring *wiring)
{
	bool colon = false;

	for (int d = 0; d < wiring->num_digits; d++) {
		if (wiring->digits[d][wiring->num_segments] != NONE)
			return false;
		colon |= wiring->digits[d][wiring->num_segments + 1] != NONE;
	}
	return colon;
}

int count_icons(const struct wiring *wiring)
{
	int count = 0;

	for (int led = 0; led < MAX_LEDS; led++)
		count += !!wiring->icons[led];
	return count;
}

struct lines no_lines(void)
{
	struct lines lines;

	memset(&lines, NONE, sizeof(lines));
	lines.anode = false;
	return lines;
}

/* Returns 0 if the chips cannot have the same number, a line for each. */
int digits_per_chip(const struct wiring *wiring)
{
	int chips = wiring->panel->num_chips;

	if (wiring->num_digits % chips || wiring->num_digits / chips > 32)
		return 0;
	return wiring->num_digits / chips;
}

/* Replaces the digits. Lines that are NONE leave their LEDs so. */
void apply_lines(struct wiring *wiring, const struct lines *lines)
{
	int per_chip = digits_per_chip(wiring);

	clear_digits(wiring);
	for (int d = 0; d < wiring->num_digits; d++) {
		int first = d / per_chip * wiring->panel->grids_per_chip;
		int digit = lines->digits[d % per_chip];

		for (int part = 0; part <= wiring->num_segments; part++) {
			int line = lines->parts[part];

			if (digit != NONE && line != NONE)
				wiring->digits[d][part] = lines->anode ? LED(first + line, digit) :
									 LED(first + digit, line);
		}
	}
}

/* The LEDs of the one colon that regular wiring can have, in the middle of the panel. */
static const int *middle_colon(const struct wiring *wiring)
{
	static const int none[] = { NONE, NONE };

	if (wiring->num_digits < 2)
		return none;
	return wiring->digits[wiring->num_digits / 2 - 1] + wiring->num_segments + 1;
}

static bool try_polarity(const struct wiring *wiring, struct lines *lines, bool anode)
{
	struct wiring regular = *wiring;

	*lines = no_lines();
	lines->anode = anode;
	for (int d = 0; d < digits_per_chip(wiring); d++) {
		for (int part = 0; part <= wiring->num_segments; part++) {
			int led = wiring->digits[d][part];

			if (led == NONE)
				continue;
			lines->digits[d] = anode ? LED_SEGMENT(led) : LED_GRID(led);
			lines->parts[part] = anode ? LED_GRID(led) : LED_SEGMENT(led);
		}
		if (lines->digits[d] == NONE)
			return false;
	}
	apply_lines(&regular, lines);
	if (wiring->num_digits >= 2)
		memcpy(regular.digits[wiring->num_digits / 2 - 1] + wiring->num_segments + 1,
		       middle_colon(wiring), 2 * sizeof(int));
	return !memcmp(regular.digits, wiring->digits, sizeof(regular.digits));
}

/* Returns false if the digits are not regular. */
bool find_lines(const struct wiring *wiring, struct lines *lines)
{
	return digits_per_chip(wiring) &&
	       (try_polarity(wiring, lines, false) || try_polarity(wiring, lines, true));
}

/* These return a property's bytes, each formatted with @fmt. */
static const char *join(const int *lines, int count, const char *fmt)
{
	char *text = "";

	for (int i = 0; i < count; i++)
		text = format("%s%s", text, format(fmt, lines[i] == NONE ? NO_LINE : lines[i]));
	return trim(text);
}

const char *join_digit_lines(const struct wiring *wiring, const struct lines *lines, const char *fmt)
{
	return join(lines->digits, digits_per_chip(wiring), fmt);
}

const char *join_segment_lines(const struct wiring *wiring, const struct lines *lines,
			       const char *fmt)
{
	int dot = wiring->num_segments;

	return join(lines->parts, lines->parts[dot] == NONE ? dot : dot + 1, fmt);
}

/* Returns NULL if there is no colon. */
const char *join_colon(const struct wiring *wiring, const char *fmt)
{
	const int *leds = middle_colon(wiring);
	int bytes[4], count = 0;

	for (int i = 0; i < 2 && leds[i] != NONE; i++) {
		bytes[count++] = panel_grid(wiring->panel, LED_GRID(leds[i]));
		bytes[count++] = LED_SEGMENT(leds[i]);
	}
	return count ? join(bytes, count, fmt) : NULL;
}
