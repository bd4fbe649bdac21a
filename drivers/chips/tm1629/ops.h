/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TM1629_OPS_H
#define TM1629_OPS_H

#include "../commands.h"
#include "bus.h"
#include "table.h"

struct tm1629 {
	struct titan_cmd cmd;
	struct tm1629_bus *bus;
	const struct tm1629_keys *keys;
};

void tm1629_init(struct tm1629 *tm, const struct tm1629_chip *chip, struct tm1629_bus *bus);

#endif
