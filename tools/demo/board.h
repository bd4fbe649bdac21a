/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdio.h>

#include "../titanctl/draw.h"

/* What is soldered to the simulated chip. */
struct board {
	const char *name;	/* that of its overlay too */
	const char *chip;	/* the model and pins, for the simulator's "attach" */
	int max_brightness;
	enum { CATHODE, ANODE, MATRIX } kind;
	int lamp_colours;
	int num_keys;
	int first_k;		/* the K line of keys 1 to 8 */
	bool odd_ks_first;
};

const struct board *find_board(const char *name);
void attach_board(const struct board *board);
void set_key(const struct board *board, int key, bool down);
void draw_board(FILE *out, const struct board *board, struct style style);
int open_events(void);
bool read_key_event(int fd, char *text, size_t size);
int run_console(const struct board *board);

#endif
