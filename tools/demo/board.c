// SPDX-License-Identifier: GPL-2.0-only
/* The demo's board. What it shows comes from the simulated chip, never from the driver. */
#include <err.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

#define SIMULATOR	"/sys/kernel/debug/titan-sim/"
#define GRIDS_PER_CHIP	16
#define MAX_CHIPS	8
#define FIRST_KEY_CODE	0x290

static FILE *must_open(const char *path, const char *mode)
{
	FILE *file = fopen(path, mode);

	if (!file)
		err(1, "%s", path);
	return file;
}

static void add_line(struct list *list, const char *kind, const char *line)
{
	size_t length = strlen(kind);

	if (strncmp(line, kind, length))
		return;
	if (list->count == MAX_LINES)
		errx(1, "the board has too many parts");
	list->lines[list->count] = strdup(line + length);
	if (!list->lines[list->count++])
		errx(1, "out of memory");
}

/* wiring.py writes the file, and describes its format. */
const struct board *read_board(void)
{
	FILE *file = must_open("/wiring", "r");
	static struct board board;
	char *line = NULL;
	size_t size;

	while (getline(&line, &size, file) > 0) {
		line[strcspn(line, "\n")] = 0;
		sscanf(line, "levels %d", &board.max_brightness);
		add_line(&board.sim, "sim ", line);
		add_line(&board.digits, "digit ", line);
		add_line(&board.rows, "row ", line);
		add_line(&board.lamps, "lamp ", line);
		add_line(&board.keys, "key ", line);
	}
	free(line);
	fclose(file);
	return &board;
}

static void command(const char *text)
{
	FILE *control = must_open(SIMULATOR "control", "w");

	fputs(text, control);
	if (fclose(control))
		err(1, "the simulator refuses \"%s\"", text);
}

void attach_board(const struct board *board)
{
	for (int i = 0; i < board->sim.count; i++)
		command(board->sim.lines[i]);
}

/* Keys are counted from 1. */
void set_key(const struct board *board, int key, bool down)
{
	char text[64];

	snprintf(text, sizeof(text), "key %s %d", board->keys.lines[key - 1], down);
	command(text);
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
static int read_chips(uint32_t *lit)
{
	FILE *file = must_open(SIMULATOR "state", "r");
	int brightness = 0;
	char state[512];

	for (int chip = 0; chip < MAX_CHIPS && fgets(state, sizeof(state), file); chip++) {
		char *word = field(state, " lit=") - 1;

		if (!atoi(field(state, " on=")) || blinked_off(atoi(field(state, " blink="))))
			continue;
		for (int grid = 0; grid < GRIDS_PER_CHIP && *word && strchr("=,", *word); grid++)
			lit[chip * GRIDS_PER_CHIP + grid] = strtoul(word + 1, &word, 16);
		brightness = atoi(field(state, " duty=")) + 1;
	}
	fclose(file);
	return brightness;
}

/* Takes the next LED from a list: '#' if it is lit, '.' if dark, ' ' if absent, 0 at the end. */
static char next_led(char **list, const uint32_t *lit)
{
	char *start = *list;
	long led = strtol(start, list, 10);

	if (*list == start)
		return 0;
	if (led < 0 || led >= MAX_CHIPS * GRIDS_PER_CHIP * 32)
		return ' ';
	return lit[led / 32] >> led % 32 & 1 ? '#' : '.';
}

void draw_board(FILE *out, const struct board *board, struct style style)
{
	uint32_t lit[MAX_CHIPS * GRIDS_PER_CHIP] = {}, digits[MAX_LINES] = {}, masks[MAX_LINES] = {};
	char *pixels, *list, led;
	struct single_led lamps[MAX_LINES];
	struct picture picture = {
		.brightness = read_chips(lit), .max_brightness = board->max_brightness,
		.num_digits = board->digits.count, .digits = digits, .masks = masks,
		.num_leds = board->lamps.count, .leds = lamps,
	};
	size_t size;
	FILE *rows = open_memstream(&pixels, &size);

	if (!rows)
		errx(1, "out of memory");
	for (int y = 0; y < board->rows.count; y++) {
		for (list = board->rows.lines[y]; (led = next_led(&list, lit));)
			fputc(led, rows);
		fputc('\n', rows);
	}
	fclose(rows);
	picture.pixels = size ? pixels : NULL;

	for (int i = 0; i < picture.num_digits; i++) {
		int bit = 0;

		for (list = board->digits.lines[i]; (led = next_led(&list, lit)); bit++) {
			digits[i] |= (led == '#') << bit;
			masks[i] |= (led != ' ') << bit;
		}
		picture.num_segments = bit - 2;
	}
	for (int i = 0; i < picture.num_leds; i++) {
		list = board->lamps.lines[i];
		lamps[i].lit = next_led(&list, lit) == '#';
		lamps[i].name = list + 1;
	}
	print_picture(out, &picture, style);
	free(pixels);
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

		/* Value 2 is a repeat. */
		if (event.type != EV_KEY || event.value == 2)
			continue;
		snprintf(text, size, "/dev/input/event0: %s%d %s", macro ? "KEY_MACRO" : "code ",
			 macro ? event.code - FIRST_KEY_CODE + 1 : event.code,
			 event.value ? "pressed" : "released");
		return true;
	}
	return false;
}
