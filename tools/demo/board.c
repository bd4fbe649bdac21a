// SPDX-License-Identifier: GPL-2.0-only
/* The demo's boards. What they show comes from the simulated chip, never from the driver. */
#include <err.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

#define SIMULATOR	"/sys/kernel/debug/titan-sim/"
#define GRIDS		8
#define WIDTH		32
#define FIRST_KEY_CODE	0x290

static const struct board boards[] = {
	{ "tm1638-led-key", "tm1638 17 27 22", 8, CATHODE, 1, 8, 3, true },
	{ "tm1638-lkm", "tm1638 17 27 22", 8, CATHODE, 2, 8, 3, true },
	{ "tm1638-qyf", "tm1638 17 27 22", 8, ANODE, 0, 16, 1, false },
	{ "tm1629", "tm1629 17 27 22", 8, CATHODE, 0, 32, 0, false },
	{ "tm1680", "tm1680 2 3 2", 16, MATRIX, 0, 0, 0, false },
	{ "tm1680-gpio", "tm1680 23 24 3", 16, MATRIX, 0, 0, 0, false },
};

const struct board *find_board(const char *name)
{
	for (size_t i = 0; name && i < sizeof(boards) / sizeof(*boards); i++)
		if (!strcmp(boards[i].name, name))
			return &boards[i];
	errx(2, "BOARD does not name a board");
}

static FILE *open_simulator(const char *path, const char *mode)
{
	FILE *file = fopen(path, mode);

	if (!file)
		err(1, "%s", path);
	return file;
}

void attach_board(const struct board *board)
{
	FILE *control = open_simulator(SIMULATOR "control", "w");

	fprintf(control, "attach %s\n", board->chip);
	if (fclose(control))
		err(1, "cannot attach %s", board->chip);
}

/* Keys are counted from 1. */
void set_key(const struct board *board, int key, bool down)
{
	FILE *control = open_simulator(SIMULATOR "control", "w");
	int k = board->first_k + (key - 1) / 8, column = (key - 1) % 8;

	if (board->odd_ks_first)
		column = column % 4 * 2 + column / 4;
	fprintf(control, "key 0 %d %d %d\n", k, column + 1, down);
	if (fclose(control))
		err(1, "cannot move key %d", key);
}

static char *field(char *state, const char *name)
{
	char *found = strstr(state, name);

	if (!found)
		errx(1, "the simulator's state has no%s", name);
	return found + strlen(name);
}

/* A TM1680's blink settings 1 to 3 are 2, 1 and 0.5 Hz. */
static bool blinked_off(int blink)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return blink && (now.tv_sec % 2 * 4 + now.tv_nsec / 250000000) >> (blink - 1) & 1;
}

/* Fills in the lit segments of each grid, and returns the brightness. */
static int read_chip(uint32_t *lit)
{
	FILE *file = open_simulator(SIMULATOR "state", "r");
	char state[512] = "", *word;

	if (!fgets(state, sizeof(state), file))
		errx(1, "the simulator has no chip");
	fclose(file);
	if (!atoi(field(state, " on=")) || blinked_off(atoi(field(state, " blink="))))
		return 0;
	word = field(state, " lit=") - 1;
	for (int grid = 0; grid < GRIDS && *word && strchr("=,", *word); grid++)
		lit[grid] = strtoul(word + 1, &word, 16);
	return atoi(field(state, " duty=")) + 1;
}

void draw_board(FILE *out, const struct board *board, struct style style)
{
	char pixels[GRIDS * (WIDTH + 1) + 1] = "", names[2 * GRIDS][24];
	uint32_t lit[GRIDS] = {}, digits[GRIDS] = {};
	struct lamp lamps[2 * GRIDS];
	struct picture picture = {
		.brightness = read_chip(lit), .max_brightness = board->max_brightness,
		.num_segments = 7, .num_digits = board->kind == MATRIX ? 0 : GRIDS, .digits = digits,
		.pixels = board->kind == MATRIX ? pixels : NULL,
		.num_lamps = board->lamp_colours * GRIDS, .lamps = lamps,
	};

	for (int grid = 0; grid < GRIDS; grid++) {
		for (int x = 0; x < WIDTH; x++)
			strcat(pixels, lit[grid] >> x & 1 ? "#" : ".");
		strcat(pixels, "\n");
		for (int segment = 0; segment < 8; segment++) {
			if (board->kind == ANODE)
				digits[7 - segment] |= (lit[grid] >> segment & 1) << grid;
			else
				digits[grid] |= lit[grid] & 1 << segment;
		}
	}
	for (int i = 0; i < picture.num_lamps; i++) {
		sprintf(names[i], "%s%d", i < GRIDS ? "" : "green", i % GRIDS + 1);
		lamps[i] = (struct lamp){ names[i], lit[i % GRIDS] >> (8 + i / GRIDS) & 1 };
	}
	draw_picture(out, &picture, style);
}

/* Returns -1 while the driver has no keys. */
int open_events(void)
{
	return open("/dev/input/event0", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

/* Describes the next waiting press or release. Returns false, with errno set, if there is none. */
bool read_key_event(int fd, char *text, size_t size)
{
	struct input_event event;

	while (read(fd, &event, sizeof(event)) == sizeof(event)) {
		bool macro = event.code >= FIRST_KEY_CODE && event.code < FIRST_KEY_CODE + 30;

		if (event.type != EV_KEY)
			continue;
		snprintf(text, size, "/dev/input/event0: %s%d %s", macro ? "KEY_MACRO" : "code ",
			 macro ? event.code - FIRST_KEY_CODE + 1 : event.code,
			 event.value ? "pressed" : "released");
		return true;
	}
	return false;
}
