// SPDX-License-Identifier: GPL-2.0-only
/* Finding the size and orientation of a pixel matrix. */
#include <stdlib.h>

#include "ask.h"
#include "map.h"

static void ask_direction(struct wiring *wiring)
{
	const char *answer;

	light(&(struct frame){ { wiring->panel->mask } });
	answer = ask("Is a row or a column lit? (row/column)");
	wiring->matrix.swap = strcaseeq(answer, "column");
	if (!wiring->matrix.swap && !strcaseeq(answer, "row"))
		reject("Type row or column.");
}

static void ask_size(struct wiring *wiring)
{
	const struct panel *panel = wiring->panel;
	int grids = panel->grids_per_chip, segments = __builtin_ctzll(panel->mask + 1ULL);
	struct frame chip = {};

	for (int grid = 0; grid < grids; grid++)
		chip.words[grid] = panel->mask;
	light(&chip);
	wiring->matrix.width = ask_number("How many pixels wide is the lit area?", 1,
					  wiring->matrix.swap ? grids : segments);
	light(&chip);
	wiring->matrix.height = ask_number("How many pixels high is the lit area?", 1,
					   wiring->matrix.swap ? segments : grids);
}

static void ask_corner(struct wiring *wiring)
{
	int corner;

	light(&(struct frame){ { 1 } });
	corner = ask_number("Which corner of that area is lit?\n"
			    "  1  top left       2  top right\n"
			    "  3  bottom left    4  bottom right", 1, 4) - 1;
	wiring->matrix.flip_x = corner & 1;
	wiring->matrix.flip_y = corner & 2;
}

/* The left edge and a diagonal, which a line out of order would break. */
static bool confirm(const struct wiring *wiring)
{
	int width = wiring->matrix.width * wiring->panel->num_chips, height = wiring->matrix.height;
	char *pixels = arena_calloc(height + 1, width + 1), *pixel = pixels;
	struct frame frame = {};

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			bool lit = !x || x % height == y % width;

			*pixel++ = lit ? '#' : '.';
			frame_add(&frame, lit ? matrix_led(wiring, x, y) : NONE);
		}
		*pixel++ = '\n';
	}
	light(&frame);
	prompt_picture(&(struct picture){ .pixels = pixels, .brightness = 1, .max_brightness = 1 });
	return ask_yes("Does the panel show exactly this?");
}

void map_matrix(struct wiring *wiring)
{
	ask_direction(wiring);
	ask_size(wiring);
	ask_corner(wiring);
	if (!confirm(wiring))
		reject("The driver needs rows and columns in order, and chips from left to right.\n"
		       "Type undo to change an answer, or quit.");
}
