// SPDX-License-Identifier: GPL-2.0-only
/* Text through a matrix's framebuffer, or through "message" where that does as well. */
#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "lib/matrix/fonts.h"
#include "lib/matrix/framebuffer.h"
#include "lib/matrix/layout.h"
#include "lib/matrix/scroll.h"
#include "lib/util.h"

/* However fast the text moves, the bus is left free for others. */
#define MIN_FRAME_MS 20

struct matrix_renderer {
	struct renderer renderer;
	struct renderer *message;
	const struct font *font;	/* the user's, or NULL */
	struct framebuffer fb;
	bool has_fb;

	char *chars;			/* of @bitmap */
	struct bitmap *bitmap;		/* the text that is showing, or NULL if it is a message */
	int left;			/* of a text that fits */
	struct scroll scroll;
};

static struct matrix_renderer *to_matrix(struct renderer *renderer)
{
	return (struct matrix_renderer *)renderer;
}

static struct layout get_layout(struct matrix_renderer *matrix, const struct text *text)
{
	bool driver_fits = matrix->message->fits(matrix->message, text);

	if (!matrix->has_fb)
		return (struct layout){ NULL, driver_fits };
	return lay_out(text, matrix->fb.size, matrix->font, driver_fits);
}

static bool fits(struct renderer *renderer, const struct text *text)
{
	return get_layout(to_matrix(renderer), text).good;
}

static bool is_too_wide(const struct matrix_renderer *matrix)
{
	return matrix->bitmap && matrix->bitmap->width > matrix->fb.size.width;
}

/* As in the driver, a text stays where it is while scroll_step_ms is 0. */
static bool read_speed(struct matrix_renderer *matrix)
{
	const char *dir = matrix->renderer.panel->dir;

	matrix->scroll.step_ms = atoll(read_attr(dir, "scroll_step_ms") ?: "0");
	matrix->scroll.pause_ms = atoll(read_attr(dir, "scroll_pause_ms") ?: "0");
	return matrix->scroll.step_ms;
}

static bool step(struct renderer *renderer)
{
	struct matrix_renderer *matrix = to_matrix(renderer);
	struct bitmap *frame = bitmap_new(matrix->fb.size.width, matrix->fb.size.height);
	struct scroll *scroll = &matrix->scroll;
	int64_t now = monotonic_ms();

	renderer->step_at = 0;
	if (!is_too_wide(matrix)) {
		bitmap_paste(frame, matrix->bitmap, matrix->left, 0);
		return framebuffer_write(&matrix->fb, frame);
	}
	if (read_speed(matrix)) {
		scroll_advance(scroll, now);
		renderer->step_at = MAX((scroll->due_us + 999) / 1000, now + MIN_FRAME_MS);
	}
	bitmap_paste(frame, matrix->bitmap, -scroll->position, 0);
	bitmap_paste(frame, matrix->bitmap, scroll_period(scroll) - scroll->position, 0);
	return framebuffer_write(&matrix->fb, frame);
}

static bool differ_only_in_digits(const char *a, const char *b)
{
	for (; *a && *b; a++, b++)
		if (*a != *b && !(isdigit((unsigned char)*a) && isdigit((unsigned char)*b)))
			return false;
	return *a == *b;
}

static int find_left(const struct matrix_renderer *matrix, enum text_kind kind)
{
	const char *align = read_attr(matrix->renderer.panel->dir, "align");
	int spare = matrix->fb.size.width - matrix->bitmap->width;

	if (kind == TEXT_NUMBER || streq(align, "right"))
		return spare;
	return kind == TEXT_PLAIN && streq(align, "left") ? 0 : spare / 2;
}

static void keep_text(struct matrix_renderer *matrix, const struct text *text,
		      const struct bitmap *bitmap)
{
	bool goes_on = !text->restart && matrix->bitmap && matrix->bitmap->width == bitmap->width &&
		       differ_only_in_digits(matrix->chars, text->chars);
	size_t size = sizeof(*bitmap) + bitmap->width * bitmap->height;
	struct scroll *scroll = &matrix->scroll;

	set_string(&matrix->chars, text->chars);
	matrix->bitmap = memcpy(must_alloc(realloc(matrix->bitmap, size)), bitmap, size);
	matrix->left = find_left(matrix, text->kind);

	if (is_too_wide(matrix) && !goes_on) {
		scroll->width = bitmap->width;
		scroll->panel_width = matrix->fb.size.width;
		scroll->num_chars = MAX(text_length(text_decode(text->chars)), 1);
		read_speed(matrix);
		scroll_start(scroll, monotonic_ms());
	}
}

static bool show(struct renderer *renderer, const struct text *text)
{
	struct matrix_renderer *matrix = to_matrix(renderer);
	const struct bitmap *bitmap = get_layout(matrix, text).bitmap;

	if (bitmap) {
		keep_text(matrix, text, bitmap);
		return step(renderer);
	}
	free(matrix->bitmap);
	matrix->bitmap = NULL;
	renderer->step_at = 0;
	/* The clock's service starts before udev has given the framebuffer to the video group. */
	if (!matrix->has_fb)
		matrix->has_fb = !framebuffer_open(&matrix->fb, renderer->panel);
	return matrix->message->show(matrix->message, text);
}

static bool intact(struct renderer *renderer)
{
	struct matrix_renderer *matrix = to_matrix(renderer);

	return matrix->bitmap ? framebuffer_intact(&matrix->fb) :
				matrix->message->intact(matrix->message);
}

static int rounds(struct renderer *renderer)
{
	struct matrix_renderer *matrix = to_matrix(renderer);

	if (!matrix->bitmap)
		return matrix->message->rounds(matrix->message);
	return renderer->step_at ? matrix->scroll.rounds : -1;
}

struct renderer *framebuffer_renderer(const struct panel *panel, const char *font)
{
	struct renderer *message = message_renderer(panel);
	struct matrix_renderer *matrix = arena_calloc(1, sizeof(*matrix));
	const char *error = framebuffer_open(&matrix->fb, panel);

	if (font && error)
		warnx("--font is ignored: %s", error);
	if (!message->matrix)
		return message;

	matrix->renderer = *message;
	matrix->renderer.fits = fits;
	matrix->renderer.show = show;
	matrix->renderer.intact = intact;
	matrix->renderer.rounds = rounds;
	matrix->renderer.step = step;
	matrix->message = message;
	matrix->has_fb = !error;
	matrix->font = font && !error ? font_open(font) : NULL;
	return &matrix->renderer;
}
