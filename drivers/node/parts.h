/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Parsers for the parts of a node. Each returns 0, -ENOMEM, or -EINVAL after one line in the log.
 */
#ifndef TITAN_PARTS_H
#define TITAN_PARTS_H

#include "lines.h"
#include "node.h"

#define TITAN_DIGIT_LINES	"titanmec,digit-lines"
#define TITAN_SEGMENT_LINES	"titanmec,segment-lines"
#define TITAN_COMMON_ANODE	"titanmec,common-anode"
#define TITAN_COLON_LEDS	"titanmec,colon-leds"
#define TITAN_MATRIX_SIZE	"titanmec,matrix-size"
#define TITAN_SWAP_XY		"titanmec,swap-xy"
#define TITAN_FLIP_X		"titanmec,flip-x"
#define TITAN_FLIP_Y		"titanmec,flip-y"
#define TITAN_BLOCK_ROTATION	"titanmec,block-rotation"

int titan_read_regular_digits(struct titan_lines *lines, struct titan_wiring *wiring);
int titan_read_digit_nodes(struct titan_lines *lines, struct titan_wiring *wiring);
int titan_read_colon(struct titan_lines *lines, struct titan_wiring *wiring);
int titan_read_point(struct device *dev, struct titan_wiring *wiring);
int titan_read_matrix(struct titan_lines *lines, struct titan_matrix *matrix);
int titan_read_leds(struct titan_lines *lines, struct titan_node *node);
int titan_read_keys(struct device *dev, const struct titan_chips *chips,
		    struct titan_node_keys *keys);

#endif
