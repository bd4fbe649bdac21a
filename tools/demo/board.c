// SPDX-License-Identifier: GPL-2.0-only
/* The demo's boards. What they show comes from the simulated chip, never from the driver. */
#include <err.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

#define SIMULATOR	"/sys/kernel/debug/titan-sim/"
#define MAX_GRIDS	16
#define WIDTH		32
#define HEIGHT		8
#define LAMPS		8
#define FIRST_KEY_CODE	0x290

static void keys_from_k0(int key, int *k, int *ks)
{
	*k = key / 8;
	*ks = key % 8 + 1;
}

static void keys_from_k1(int key, int *k, int *ks)
{
	*k = key / 8 + 1;
	*ks = key % 8 + 1;
}

static void odd_ks_first(int key, int *k, int *ks)
{
	*k = 3;
	*ks = key % 4 * 2 + key / 4 + 1;
}

static void seven_to_a_digit(int key, int *k, int *ks)
{
	*k = key % 7 + 1;
	*ks = key / 7 + 1;
}

static const struct board boards[] = {
	{ "tm1638-led-key", "tm1638 17 27 22", 8, CATHODE, 8, 8, odd_ks_first, .lamp_colours = 1 },
	{ "tm1638-lkm", "tm1638 17 27 22", 8, CATHODE, 8, 8, odd_ks_first, .lamp_colours = 2 },
	{ "tm1638-qyf", "tm1638 17 27 22", 8, ANODE, 8, 16, .key_pins = keys_from_k1 },
	{ "tm1629", "tm1629 17 27 22", 8, CATHODE, 8, 32, .key_pins = keys_from_k0 },
	{ "tm1638-led-key-spi", "tm1638 8 11 9", 8, CATHODE, 8, 8, odd_ks_first, .lamp_colours = 1,
	  .resistor = "9 10" },
	{ "tm1637", "tm1637 27 22", 8, CLOCK, 4, 16, .key_pins = keys_from_k1 },
	{ "tm1651", "tm1651 27 22", 8, CATHODE, 4, 7, .key_pins = keys_from_k1 },
	{ "tm1640", "tm1640 27 22", 8, CATHODE, .num_digits = 16 },
	{ "tm1650", "tm1650 22 27", 8, CATHODE, 4, 28, .key_pins = seven_to_a_digit },
	{ "fd655", "fd655 22 27", 3, CATHODE, 4, .first_grid = 1 },
	{ "fd6551", "fd6551 22 27", 8, CATHODE, 4, .first_grid = 1 },
	{ "tm1680", "tm1680 2 3 2", 16, .kind = MATRIX },
	{ "tm1680-gpio", "tm1680 23 24 3", 16, .kind = MATRIX },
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

__attribute__((format(printf, 1, 2))) static void command(const char *format, ...)
{
	FILE *control = open_simulator(SIMULATOR "control", "w");
	va_list args;

	va_start(args, format);
	vfprintf(control, format, args);
	va_end(args);
	if (fclose(control))
		err(1, "the simulator refuses \"%s\"", format);
}

void attach_board(const struct board *board)
{
	command("attach %s", board->chip);
	if (board->resistor)
		command("resistor %s", board->resistor);
}

/* Keys are counted from 1. */
void set_key(const struct board *board, int key, bool down)
{
	int k, ks;

	board->key_pins(key - 1, &k, &ks);
	command("key 0 %d %d %d", k, ks, down);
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
	for (int grid = 0; grid < MAX_GRIDS && *word && strchr("=,", *word); grid++)
		lit[grid] = strtoul(word + 1, &word, 16);
	return atoi(field(state, " duty=")) + 1;
}

static uint32_t digit_of(const struct board *board, const uint32_t *lit, int digit)
{
	uint32_t word = lit[board->first_grid + digit] & 0xff;

	if (board->kind == CLOCK)
		return (word & 0x7f) | (digit == 1 ? word >> 7 << 8 : 0);
	if (board->kind != ANODE)
		return word;

	word = 0;
	for (int grid = 0; grid < 8; grid++)
		word |= (lit[grid] >> (7 - digit) & 1) << grid;
	return word;
}

void draw_board(FILE *out, const struct board *board, struct style style)
{
	char pixels[HEIGHT * (WIDTH + 1) + 1] = "", names[2 * LAMPS][24];
	uint32_t lit[MAX_GRIDS] = {}, digits[MAX_GRIDS];
	struct single_led lamps[2 * LAMPS];
	struct picture picture = {
		.brightness = read_chip(lit), .max_brightness = board->max_brightness,
		.num_segments = 7, .num_digits = board->num_digits, .digits = digits,
		.pixels = board->kind == MATRIX ? pixels : NULL,
		.num_leds = board->lamp_colours * LAMPS, .leds = lamps,
	};

	for (int y = 0; y < HEIGHT; y++) {
		for (int x = 0; x < WIDTH; x++)
			strcat(pixels, lit[y] >> x & 1 ? "#" : ".");
		strcat(pixels, "\n");
	}
	for (int i = 0; i < picture.num_digits; i++)
		digits[i] = digit_of(board, lit, i);
	for (int i = 0; i < picture.num_leds; i++) {
		sprintf(names[i], "%s%d", i < LAMPS ? "" : "green", i % LAMPS + 1);
		lamps[i] = (struct single_led){ names[i], lit[i % LAMPS] >> (8 + i / LAMPS) & 1 };
	}
	print_picture(out, &picture, style);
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
