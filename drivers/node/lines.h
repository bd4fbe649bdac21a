/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_LINES_H
#define TITAN_LINES_H

#include <linux/types.h>

#include "../draw/wiring.h"
#include "../titan.h"

/* In place of a line: the digit has no such segment. */
#define TITAN_NO_LINE	0xff

enum titan_line { TITAN_GRID, TITAN_SEGMENT };

/* What an LED is used as. It can have any roles that share no bit. */
enum titan_role { TITAN_DOT = 1, TITAN_COLON = 2, TITAN_BAR = 3, TITAN_SINGLE = 4 };

/**
 * struct titan_lines - the chips' lines that a node uses so far
 * @dev: the panel's device
 * @chips: its chips
 * @modes: mask of the modes that have all of those lines
 * @named: there is at least one
 * @roles: for each LED in a frame, its &enum titan_role bits
 */
struct titan_lines {
	struct device *dev;
	struct titan_chips *chips;
	unsigned long modes;
	bool named;
	u8 roles[TITAN_MAX_LEDS];
};

int titan_lines_init(struct titan_lines *lines, struct device *dev, struct titan_chips *chips);
int titan_lines_use(struct titan_lines *lines, const struct titan_prop *prop, enum titan_line kind,
		    u32 line, const char *hint);
int titan_lines_claim(struct titan_lines *lines, const struct titan_prop *prop, const u32 *pairs,
		      unsigned int cells, enum titan_role role, u16 *leds);
u32 titan_lines_unalias(const struct titan_lines *lines, u32 segment);
const struct titan_mode *titan_lines_mode(const struct titan_lines *lines);

#endif
