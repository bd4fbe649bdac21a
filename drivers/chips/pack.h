/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_PACK_H
#define TITAN_PACK_H

#include <linux/types.h>

#include "../titan.h"

/* For chips whose RAM has one byte for each grid. */
static inline void titan_pack_bytes(const struct titan_mode *mode, const u32 *grid, u8 *ram)
{
	unsigned int i;

	for (i = 0; i < mode->grids; i++)
		ram[i] = grid[i];
}

#endif
