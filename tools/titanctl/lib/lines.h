/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LINES_H
#define LINES_H

#include <stdbool.h>
#include <stddef.h>

#include "renderer.h"

/* Standard input, split into lines without stdio, into whose buffer poll() cannot see. */
struct lines {
	char data[65536];
	size_t next, size;
	char line[MAX_TEXT + 1];
	size_t length;
	bool after_cr;
	bool ended;
};

/* Reads once. Call it only when lines_next() has returned NULL. */
void lines_read(struct lines *lines);
/* The next complete line that was read, cut to MAX_TEXT, or NULL. */
const char *lines_next(struct lines *lines);

#endif
