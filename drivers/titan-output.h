/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_OUTPUT_H
#define TITAN_OUTPUT_H

#include <linux/types.h>

#include "titan-chips.h"

struct titan_frame;

/**
 * struct titan_output - what the chips are known to hold
 * @chips: the chips
 * @stale: mask of the chips about which nothing is known
 * @unsure: mask of the chips that were written to in their sleep
 * @light: each chip's brightness and blinking
 * @ram: each chip's RAM
 */
struct titan_output {
	struct titan_chips *chips;
	unsigned long stale;
	unsigned long unsure;
	struct titan_light light[TITAN_MAX_CHIPS];
	u8 ram[TITAN_MAX_CHIPS][TITAN_MAX_RAM];
};

void titan_output_start(struct titan_output *out);
int titan_output_send(struct titan_output *out, const struct titan_frame *frame,
		      struct titan_light light);

#endif
