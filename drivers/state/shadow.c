// SPDX-License-Identifier: GPL-2.0-only
/*
 * A copy of the chips' state, so that only changes are sent.
 */
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../draw/wiring.h"
#include "../titan.h"
#include "shadow.h"

#define TITAN_STUCK_AFTER	(HZ / 10)

/*
 * Where the burst that begins at @start ends. It runs on over unchanged bytes
 * when that costs no more than a new burst would, which is the cheapest split
 * unless the bus limits a write's length.
 */
static unsigned int titan_burst_end(const struct titan_chips *chips, u64 changed,
				    unsigned int start)
{
	unsigned int limit = min_t(unsigned int, start + chips->max_write, chips->mode->ram_size);
	unsigned int end = start + 1, i;

	for (i = end; i < limit && i - end <= chips->overhead; i++)
		if (changed & BIT_ULL(i))
			end = i + 1;

	return end;
}

static int titan_shadow_chip(struct titan_shadow *shadow, unsigned int chip, const u32 *grid,
			     struct titan_light light)
{
	struct titan_light *old = &shadow->light[chip];
	struct titan_chips *chips = shadow->chips;
	bool stale = shadow->stale & BIT(chip);
	u8 ram[TITAN_MAX_RAM];
	unsigned int i, end;
	u64 changed = 0;
	int ret = 0;

	if (chips->keyscan_needs_on && !light.level)
		memset(ram, 0, sizeof(ram));
	else
		chips->ops->pack(chips->mode, grid, ram);
	for (i = 0; i < chips->mode->ram_size; i++) {
		if (ram[i] != shadow->ram[chip][i])
			changed |= BIT_ULL(i);
		shadow->ram[chip][i] = ram[i];
	}

	if (chips->osc_off_when_dark && (stale || changed) && (!light.level || !old->level))
		__set_bit(chip, &shadow->resend_on_wake);
	if (light.level && __test_and_clear_bit(chip, &shadow->resend_on_wake))
		stale = true;

	if (stale) {
		changed = GENMASK_ULL(chips->mode->ram_size - 1, 0);
		ret = chips->ops->setup(chips, chip, light);
	}

	for (; changed && !ret; changed &= ~GENMASK_ULL(end - 1, 0)) {
		i = __ffs64(changed);
		end = titan_burst_end(chips, changed, i);
		ret = chips->ops->write(chips, chip, i, &ram[i], end - i);
	}

	/* Last, so that a chip is never lit with undefined RAM. */
	if (!ret && (stale || memcmp(&light, old, sizeof(light))))
		ret = chips->ops->light(chips, chip, light, stale ? NULL : old);
	*old = light;

	return ret;
}

/*
 * True if an operation that began at @start, in jiffies, failed for the whole bus and not for one
 * chip. The duration counts too, since i2c-algo-bit reports a clock that is held low as -ENXIO.
 */
bool titan_bus_stuck(int error, u64 start)
{
	return error == -ETIMEDOUT || (error && get_jiffies_64() - start >= TITAN_STUCK_AFTER);
}

/*
 * Update every chip, and return the first error. A chip that fails is marked stale, and the
 * others are still updated unless the bus is stuck.
 */
int titan_shadow_send(struct titan_shadow *shadow, const struct titan_frame *frame,
		      struct titan_light light)
{
	unsigned int count = shadow->chips->count, i;
	u64 start = get_jiffies_64();
	int error = 0;

	for (i = 0; i < count; i++) {
		/* The first chip may clock the others, so it is the last to go dark. */
		unsigned int chip = light.level ? i : count - 1 - i;
		const u32 *grid = &frame->grid[chip * shadow->chips->grid_stride];
		unsigned long transactions = shadow->chips->transactions;
		int ret = titan_shadow_chip(shadow, chip, grid, light);

		__assign_bit(chip, &shadow->stale, ret);
		__assign_bit(chip, &shadow->failed, ret);
		if (!error)
			error = ret;
		if (titan_bus_stuck(ret, start))
			break;
		if (shadow->yield && i < count - 1 && shadow->chips->transactions != transactions)
			shadow->yield(shadow);
	}

	return error;
}

void titan_shadow_invalidate(struct titan_shadow *shadow, unsigned long mask)
{
	shadow->stale |= mask & GENMASK(shadow->chips->count - 1, 0);
}

/* For chips that have just been powered. */
void titan_shadow_start(struct titan_shadow *shadow)
{
	titan_shadow_invalidate(shadow, ULONG_MAX);
	if (shadow->chips->ops->start)
		shadow->chips->ops->start(shadow->chips);
}
