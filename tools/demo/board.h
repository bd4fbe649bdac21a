/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdio.h>

#include "../titanctl/lib/terminal.h"

/* What is soldered to the simulated chip. */
struct board {
	const char *name;
	const char *chip;	/* the model and pins, for the simulator's "attach" */
	int max_brightness;
	enum { CATHODE, CLOCK, ANODE, MATRIX } kind;	/* a clock has a colon for its dots */
	int num_digits;
	int num_keys;
	/* Fills in the K and KS pins of a key, which is counted from 0. */
	void (*key_pins)(int key, int *k, int *ks);
	int lamp_colours;
	int first_grid;
	const char *resistor;	/* the pins that one joins, or NULL */
};

const struct board *find_board(const char *name);
void attach_board(const struct board *board);
void set_key(const struct board *board, int key, bool down);
void draw_board(FILE *out, const struct board *board, struct style style);
int open_events(void);
bool read_key_event(int fd, char *text, size_t size);
int run_console(const struct board *board);

#endif
