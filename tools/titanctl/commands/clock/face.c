// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fitting words to a panel.
 *
 * Text for digits is padded to the panel's width and has marks only where the digits have
 * them. The driver then has one way to place it, so nothing moves when a colon goes dark.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lib/util.h"
#include "face.h"

/* In a word of "segments", above the bars. */
#define HAS_DOT		BIT(0)
#define HAS_COLON	BIT(1)

/* The driver leaves out the marks that a digit lacks, so light them all and look. */
static const uint32_t *find_marks(const struct panel *panel, int digits, int bars)
{
	const char *all = "";
	uint32_t *marks;

	for (int i = 0; i < digits; i++)
		all = format("%s%x ", all, (HAS_DOT | HAS_COLON) << bars);
	/* After a bus error the content is kept, which is all that this needs. */
	write_attr(panel->dir, "segments", all);
	read_words(panel, "segments", &marks);
	for (int i = 0; i < digits; i++)
		marks[i] >>= bars;
	return marks;
}

/* This changes the panel's content. */
struct face read_face(const struct panel *panel)
{
	struct face face = {
		.width = atoi(must_read(panel->dir, "num_chars")),
		.matrix = !exists(format("%s/segments", panel->dir)),
		.letters = !exists(format("%s/map_seg7", panel->dir)),
		.align = must_read(panel->dir, "align"),
	};

	if (!face.matrix)
		face.marks = find_marks(panel, face.width, face.letters ? 14 : 7);
	return face;
}

static bool is_mark(char c)
{
	return c == '.' || c == ':';
}

static const char *append(const char *text, char c)
{
	return c == *DEGREE ? format("%s°", text) : format("%s%c", text, c);
}

/* The character that lights a digit's mark for @c, or 0. A dot can stand in for a colon. */
static char mark_of(const struct face *face, int digit, char c)
{
	if (c == ':' && face->marks[digit] & HAS_COLON)
		return ':';
	return is_mark(c) && face->marks[digit] & HAS_DOT ? '.' : 0;
}

/* What shows @c in a place of its own. On 14 segments, capitals are far easier to read. */
static char spelled(const struct face *face, char c)
{
	if (face->matrix)
		return c;
	if (!is_mark(c))
		return face->letters ? toupper((unsigned char)c) : c;
	return c == ':' ? '-' : '_';
}

/*
 * Puts @text on the digits from @start on. Its marks must all meet those of the digits, unless
 * @spell gives each a digit. Returns -1 if it does not fit, or else a score for the colons
 * that it lights, in which an earlier one counts for more than those after it.
 */
static int place(const struct face *face, const char *text, int start, bool spell,
		 struct view *view)
{
	int score = 0;

	*view = (struct view){ "", "", 0 };
	for (int digit = 0; digit < face->width; digit++) {
		char c = digit >= start && *text ? *text++ : ' ';
		char mark = digit >= start && !spell ? mark_of(face, digit, *text) : 0;

		if (is_mark(c) && !spell)
			return -1;
		view->lit = append(view->lit, spelled(face, c));
		view->dark = append(view->dark, c == ':' ? ' ' : spelled(face, c));
		if (mark) {
			view->lit = append(view->lit, mark);
			if (*text++ != ':')
				view->dark = append(view->dark, mark);
			score = 2 * score + (mark == ':');
		}
	}
	return *text ? -1 : score;
}

/* Of the places with the best score, it takes the nearest to what "align" asks for. */
static bool fit_digits(const struct face *face, const char *text, bool spell, struct view *view)
{
	int spare = face->width, wanted = 0, best = -1, best_start = 0;

	for (const char *c = text; *c; c++)
		spare -= spell || !is_mark(*c);
	if (!streq(face->align, "left"))
		wanted = streq(face->align, "right") ? spare : spare / 2;
	for (int start = 0; start <= spare; start++) {
		size_t before = arena_mark();
		int score = place(face, text, start, spell, view);

		arena_release(before);
		if (score > best || (score == best && start <= wanted)) {
			best = score;
			best_start = start;
		}
	}
	return best >= 0 && place(face, text, best_start, spell, view) >= 0;
}

/* Within num_chars, the driver draws a colon as wide as a blank. */
static bool fit_matrix(const struct face *face, const char *text, struct view *view)
{
	*view = (struct view){ "", "", 0 };
	for (const char *c = text; *c; c++) {
		view->lit = append(view->lit, *c);
		view->dark = append(view->dark, *c == ':' ? ' ' : *c);
	}
	return (int)strlen(text) <= face->width;
}

/* A gap as wide as the panel comes first, so that the text enters from the right. */
static struct view scroll(const struct face *face, const char *text)
{
	struct view view = { format("%*s", face->width, ""), NULL, face->width };
	bool dots = !face->matrix;

	/* Digits that are upside down have a dot on all but the last. */
	for (int digit = 0; dots && (!digit || digit < face->width - 1); digit++)
		dots = face->marks[digit] & HAS_DOT;
	for (; *text; text++) {
		bool folds = dots && is_mark(*text);

		view.lit = append(view.lit, folds ? '.' : spelled(face, *text));
		view.steps += !folds;
	}
	view.dark = view.lit;
	return view;
}

/* Takes the first wording that fits. If none does, the last one scrolls. */
struct view fit(const struct face *face, const struct wording *wording)
{
	struct view view;

	for (; wording->chars; wording++)
		if (face->matrix ? fit_matrix(face, wording->chars, &view) :
				   fit_digits(face, wording->chars, wording->wide_marks, &view))
			return view;
	return scroll(face, wording[-1].chars);
}
