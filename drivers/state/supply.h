/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_SUPPLY_H
#define TITAN_SUPPLY_H

#include <linux/types.h>

#include "../titan.h"

struct regulator;

/* Covered by the link's bus lock. */
struct titan_supply {
	struct titan_chips *chips;
	struct regulator *vdd;	/* NULL if the chips are always powered */
	bool on;
};

int devm_titan_supply_init(struct titan_supply *supply, struct device *dev,
			   struct titan_chips *chips);
int titan_supply_on(struct titan_supply *supply);
void titan_supply_off(struct titan_supply *supply);

#endif
