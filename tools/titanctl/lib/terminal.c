// SPDX-License-Identifier: GPL-2.0-only
/* A panel as text. The demo uses this file too, so it depends only on libc. */
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "terminal.h"

#define DIGIT_ROWS	5
#define DIGIT_COLUMNS	9
#define UNLIT		236	/* in the 256-colour palette */
#define GREEN		40

/* Each mark names a bit of a digit's word: its place in "bits". */
static const struct shape {
	const char *bits;
	const char *rows[DIGIT_ROWS];
} seven = {
	"abcdefg.:",
	{ " aaaa    ",
	  "f    b : ",
	  " gggg    ",
	  "e    c : ",
	  " dddd  . " },
}, fourteen = {
	"abcdef12hijklm.:",
	{ " aaaaa   ",
	  "fh i jb: ",
	  " 11 22   ",
	  "ek l mc: ",
	  " ddddd . " },
};

static const struct stroke {
	const char *marks, *ascii, *unicode;
} strokes[] = {
	{ "adg12", "-", "━" },
	{ "bcefil", "|", "┃" },
	{ "hm", "\\", "╲" },
	{ "jk", "/", "╱" },
	{ ".", ".", "●" },
	{ ":", "o", "●" },
};

struct pen {
	FILE *out;
	struct style style;
	int lit_colour;
	int colour;	/* the current one; 0 is the terminal's default */
	int blanks;	/* pending spaces, dropped at the end of a line */
};

static const char *first_set(const char *a, const char *b)
{
	return a && *a ? a : b;
}

struct style terminal_style(void)
{
	const char *locale = first_set(getenv("LC_ALL"),
				       first_set(getenv("LC_CTYPE"), first_set(getenv("LANG"), "")));
	struct winsize size = {};

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	return (struct style){
		.columns = size.ws_col ?: 80,
		.colour = isatty(STDOUT_FILENO) && !*first_set(getenv("NO_COLOR"), "") &&
			  strcmp(first_set(getenv("TERM"), "dumb"), "dumb") &&
			  (strcasestr(locale, "UTF-8") || strcasestr(locale, "UTF8")),
	};
}

static void put(struct pen *pen, int colour, const char *text)
{
	fprintf(pen->out, "%*s", pen->blanks, "");
	pen->blanks = 0;
	if (pen->style.colour && colour != pen->colour)
		fprintf(pen->out, colour ? "\033[38;5;%dm" : "\033[%dm", colour);
	pen->colour = colour;
	fputs(text, pen->out);
}

static void end_line(struct pen *pen)
{
	pen->blanks = 0;
	put(pen, 0, "\n");
}

static void put_mark(struct pen *pen, const struct shape *shape, char mark, uint32_t word,
		     uint32_t mask)
{
	const char *bit = strchr(shape->bits, mark);
	bool lit = bit && word >> (bit - shape->bits) & 1;
	const struct stroke *stroke = strokes;

	/* Few digits have a colon, so an unlit one is not drawn. */
	if (!bit || !(mask >> (bit - shape->bits) & 1) ||
	    (!lit && (!pen->style.colour || mark == ':'))) {
		pen->blanks++;
		return;
	}
	while (!strchr(stroke->marks, mark))
		stroke++;
	put(pen, lit ? pen->lit_colour : UNLIT,
	    pen->style.colour ? stroke->unicode : stroke->ascii);
}

static void draw_digits(struct pen *pen, const struct picture *picture)
{
	const struct shape *shape = picture->num_segments == 14 ? &fourteen : &seven;
	int per_line = pen->style.columns / DIGIT_COLUMNS ?: 1;

	for (int first = 0; first < picture->num_digits; first += per_line) {
		for (int row = 0; row < DIGIT_ROWS; row++) {
			for (int d = first; d < first + per_line && d < picture->num_digits; d++)
				for (const char *mark = shape->rows[row]; *mark; mark++)
					put_mark(pen, shape, *mark, picture->digits[d],
						 picture->masks ? picture->masks[d] : ~0u);
			end_line(pen);
		}
	}
}

/* A picture wider than the terminal continues in a band below. */
static void draw_pixels(struct pen *pen, const char *pixels)
{
	int width = strcspn(pixels, "\n"), band = pen->style.columns;
	bool spaced = pen->style.colour && 2 * width <= band;

	for (int first = 0; first < width; first += band) {
		if (first)
			end_line(pen);
		for (const char *row = pixels; *row; row += strspn(row, "\n")) {
			for (int x = 0; *row && *row != '\n'; x++, row++) {
				if (x < first || x >= first + band)
					continue;
				put(pen, *row == '#' ? pen->lit_colour : UNLIT,
				    pen->style.colour ? "●" : *row == '#' ? "#" : ".");
				pen->blanks += spaced;
			}
			end_line(pen);
		}
	}
}

/* LEDs with short names line up with the digits. */
static void draw_leds(struct pen *pen, const struct picture *picture)
{
	int column = 0;

	for (int i = 0; i < picture->num_leds; i++) {
		const struct single_led *led = &picture->leds[i];
		int width = (pen->style.colour ? 2 : 4) + strlen(led->name);
		int gap = width < DIGIT_COLUMNS ? DIGIT_COLUMNS - width : 2;
		int colour = picture->brightness && strstr(led->name, "green") ? GREEN :
										  pen->lit_colour;

		if (column && column + width > pen->style.columns) {
			end_line(pen);
			column = 0;
		}
		put(pen, led->lit ? colour : UNLIT,
		    pen->style.colour ? "● " : led->lit ? "(*) " : "( ) ");
		put(pen, 0, led->name);
		pen->blanks = gap;
		column += width + gap;
	}
	if (column)
		end_line(pen);
}

void print_picture(FILE *out, const struct picture *picture, struct style style)
{
	static const int reds[] = { 88, 124, 160, 196 };
	struct pen pen = { .out = out, .style = style, .lit_colour = 240 };

	/* At brightness 0 the content is kept, and drawn in grey. */
	if (picture->brightness > 0 && picture->brightness <= picture->max_brightness)
		pen.lit_colour = reds[(4 * picture->brightness - 1) / picture->max_brightness];
	draw_digits(&pen, picture);
	if (picture->pixels)
		draw_pixels(&pen, picture->pixels);
	draw_leds(&pen, picture);
}

void print_segment_names(FILE *out, int num_segments)
{
	fputs(num_segments == 14 ? "     -----a-----\n"
				   "    | \\   |   / |\n"
				   "    f  h  i  j  b  :\n"
				   "    |   \\ | /   |\n"
				   "     -g1-- --g2-\n"
				   "    |   / | \\   |\n"
				   "    e  k  l  m  c\n"
				   "    | /   |   \\ |\n"
				   "     -----d-----   .\n" :
				   "     --a--\n"
				   "    f     b  :\n"
				   "     --g--\n"
				   "    e     c\n"
				   "     --d--   .\n", out);
}
