// SPDX-License-Identifier: GPL-2.0-only
/*
 * Key debouncing and noise rejection.
 *
 * A key changes when it reads the same in two samples in a row, the debounce time or more
 * apart, whatever its neighbours do. Noise would pass that test half of the time. But
 * fingers move only mapped keys, and few at once, while noise flips any bits. So nothing
 * counts if many keys differ between the two samples, or if any other bit differs between
 * them and the sample before.
 */
#include <linux/bitops.h>

#include "debounce.h"

#define TITAN_MAX_MOVING	2

/* Add a sample taken at @now. Return true if a pending change bounced. */
bool titan_debounce(struct titan_debounce *keys, const struct titan_sample *sample, ktime_t now,
		    unsigned int ms)
{
	u64 moving = sample->down ^ keys->last.down;
	u64 pending = keys->last.down ^ keys->down;
	bool noisy = sample->other != keys->last.other;

	if (!noisy && !keys->noisy && hweight64(moving) <= TITAN_MAX_MOVING &&
	    !ktime_before(now, ktime_add_ms(keys->taken, ms)))
		keys->down ^= pending & ~moving;

	keys->last = *sample;
	keys->taken = now;
	keys->noisy = noisy;

	return pending & moving;
}

/* Drop the pending changes, and release the keys that are not in @mask. */
void titan_debounce_keep(struct titan_debounce *keys, u64 mask)
{
	keys->down &= mask;
	keys->last.down = keys->down;
}
