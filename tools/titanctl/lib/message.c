// SPDX-License-Identifier: GPL-2.0-only
/*
 * The renderer that writes to "message".
 *
 * Numbers and pages on digits are padded to the panel's width, and have marks (dots and colons)
 * only where the digits have them. The driver then has one way to place them, so nothing moves
 * when a colon goes dark.
 */
#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "renderer.h"
#include "util.h"

/* In a digit's mask, above the bars. */
#define HAS_DOT		BIT(0)
#define HAS_COLON	BIT(1)

struct message {
	struct renderer renderer;
	const char *align;
	bool any_dot;
	char *written;
};

static struct message *to_message(struct renderer *renderer)
{
	return (struct message *)renderer;
}

static bool is_mark(char c)
{
	return c == '.' || c == ':';
}

static uint32_t marks_of(const struct panel *panel, int digit)
{
	return panel->digit_masks[digit] >> panel->num_segments;
}

/* The character that lights a digit's mark for @c, or 0. One mark may stand in for the other. */
static char mark_for(const struct message *message, const struct text *text, int digit, char c)
{
	uint32_t marks = marks_of(message->renderer.panel, digit);

	if (!is_mark(c) || text->wide_marks)
		return 0;
	if (marks & HAS_COLON && (c == ':' || (text->kind == TEXT_NUMBER && !message->any_dot)))
		return ':';
	return marks & HAS_DOT ? '.' : 0;
}

/* What shows @c on a digit of its own. On 14 segments, capitals are far easier to read. */
static char cell_for(const struct renderer *renderer, const struct text *text, char c)
{
	if (c == ':')
		return text->colons_off ? ' ' : '-';
	if (c == '.')
		return '_';
	return renderer->letters ? toupper((unsigned char)c) : c;
}

/* A leading half digit shows only a 1, and would turn other numerals into wrong ones. */
static bool can_show(const struct panel *panel, int digit, char c)
{
	uint32_t bars = panel->digit_masks[digit] & (BIT(panel->num_segments) - 1);

	return __builtin_popcount(bars) > 3 || c == ' ' || (c == '1' && (bars & 0x06) == 0x06) ||
	       (c == '-' && bars & 0x40);
}

/*
 * Puts @text on the digits from @start on. Returns -1 if it does not fit, or else a score for
 * the colons that it lights, in which an earlier one counts for more than those after it.
 */
static int place(const struct message *message, const struct text *text, int start, char *out)
{
	const struct renderer *renderer = &message->renderer;
	const char *in = text->chars;
	int score = 0;

	for (int digit = 0; digit < renderer->num_chars; digit++) {
		char mark;

		if (digit < start || !*in) {
			*out++ = ' ';
			continue;
		}
		if ((is_mark(*in) && !text->wide_marks) ||
		    (text->kind == TEXT_NUMBER && !can_show(renderer->panel, digit, *in)))
			return -1;
		for (int size = char_size(in); size; size--)
			*out++ = cell_for(renderer, text, *in++);
		mark = mark_for(message, text, digit, *in);
		if (mark) {
			if (*in++ != ':' || !text->colons_off)
				*out++ = mark;
			score = score < 1 << 20 ? 2 * score + (mark == ':') : score;
		}
	}
	*out = '\0';
	return *in ? -1 : score;
}

/* Of the places with the best score, it takes the nearest to the alignment. NULL if none fits. */
static char *fit_digits(const struct message *message, const struct text *text)
{
	const char *align = text->kind == TEXT_NUMBER ? "right" : message->align;
	int spare = message->renderer.num_chars, wanted = 0, best = -1, best_start = 0;
	char *out = arena_calloc(strlen(text->chars) + spare + 1, 1);

	for (const char *c = text->chars; *c; c += char_size(c))
		spare -= text->wide_marks || !is_mark(*c);
	if (!streq(align, "left"))
		wanted = streq(align, "right") ? spare : spare / 2;
	for (int start = 0; start <= spare; start++) {
		int score = place(message, text, start, out);

		if (score > best || (score == best && start <= wanted)) {
			best = score;
			best_start = start;
		}
	}
	return best >= 0 && place(message, text, best_start, out) >= 0 ? out : NULL;
}

static bool driver_fits(const struct renderer *renderer, const char *chars)
{
	return write_attr(renderer->panel->dir, "message_fits", chars);
}

/* Within num_chars, the driver draws a colon as wide as a space. */
static char *fit_matrix(const struct renderer *renderer, const struct text *text)
{
	int spare = renderer->num_chars - count_chars(text->chars);
	char *out;

	/* A number does not blink, so it can use the driver's narrow punctuation too. */
	if (spare < 0 && !(text->kind == TEXT_NUMBER && driver_fits(renderer, text->chars)))
		return NULL;
	out = format("%*s%s", text->kind == TEXT_NUMBER && spare > 0 ? spare : 0, "", text->chars);
	for (char *c = out; text->colons_off && (c = strchr(c, ':'));)
		*c = ' ';
	return out;
}

static char *fit(struct renderer *renderer, const struct text *text)
{
	return renderer->matrix ? fit_matrix(renderer, text) : fit_digits(to_message(renderer), text);
}

static bool fits(struct renderer *renderer, const struct text *text)
{
	return fit(renderer, text);
}

/* Unless the driver pauses at the start, a gap as wide as the panel lets a page scroll in. */
static char *scrolling_page(const struct renderer *renderer, const struct text *text)
{
	bool pauses = atoll(read_attr(renderer->panel->dir, "scroll_pause_ms") ?: "0");
	int gap = pauses || driver_fits(renderer, text->chars) ? 0 : renderer->num_chars;
	char *out = format("%*s%s", gap, "", text->chars);

	for (char *c = out; renderer->letters && !renderer->matrix && *c; c++)
		*c = toupper((unsigned char)*c);
	return out;
}

static int rounds(struct renderer *renderer)
{
	return atoi(read_attr(renderer->panel->dir, "scroll_rounds") ?: "-1");
}

static bool show(struct renderer *renderer, const struct text *text)
{
	char *chars = text->kind == TEXT_PLAIN ? format("%s", text->chars) :
		      fit(renderer, text) ?: scrolling_page(renderer, text);

	/* The driver would drop a final line ending, and intact() would take that for a change. */
	for (char *end = strchr(chars, '\0'); end > chars && strchr("\r\n", end[-1]);)
		*--end = '\0';
	if (text->restart && rounds(renderer) >= 0)
		write_attr(renderer->panel->dir, "message", "");
	set_string(&to_message(renderer)->written, chars);
	return write_attr(renderer->panel->dir, "message", chars);
}

static bool intact(struct renderer *renderer)
{
	return streq(read_attr(renderer->panel->dir, "message"), to_message(renderer)->written);
}

struct renderer *message_renderer(const struct panel *panel)
{
	struct message *message = arena_calloc(1, sizeof(*message));

	if (!exists(format("%s/message", panel->dir)))
		errx(1, "%s has neither digits nor a matrix; \"titanctl map\" finds them",
		     shell_quote(panel->name));
	message->renderer = (struct renderer){
		.fits = fits,
		.show = show,
		.intact = intact,
		.rounds = rounds,
		.panel = panel,
		.num_chars = atoi(must_read(panel->dir, "num_chars")),
		.matrix = !panel->num_digits,
		.letters = !panel->num_digits || panel->num_segments == 14,
	};
	message->align = must_read(panel->dir, "align");
	for (int digit = 0; digit < panel->num_digits; digit++)
		message->any_dot |= marks_of(panel, digit) & HAS_DOT;
	return &message->renderer;
}
