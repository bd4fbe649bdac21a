/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdio.h>

#include "../titanctl/lib/terminal.h"

#define MAX_LINES 128

struct list {
	int count;
	char *lines[MAX_LINES];
};

/* What is soldered to the simulated chips: the lines of wiring.py, by their first word. */
struct board {
	int max_brightness;
	struct list sim, digits, rows, lamps, keys;
};

const struct board *read_board(void);
void attach_board(const struct board *board);
void set_key(const struct board *board, int key, bool down);
void draw_board(FILE *out, const struct board *board, struct style style);
int open_events(void);
bool read_key_event(int fd, char *text, size_t size);
int run_console(const struct board *board);

#endif
