/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Helpers for the bit-banged buses. @id is the name of a property without "-gpios".
 */
#ifndef TITAN_PINS_H
#define TITAN_PINS_H

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/time64.h>

#define TITAN_MAX_SPIN_NS	10000

struct device;

int titan_pin_error(struct device *dev, const char *id, int error);
struct gpio_descs *devm_titan_get_pins(struct device *dev, const char *id, int max,
				       enum gpiod_flags flags);
struct gpio_desc *devm_titan_get_pin(struct device *dev, const char *id, enum gpiod_flags flags);

/* Wait at least @ns, sleeping if that is long enough to be worth a timer. */
static inline void titan_wait(unsigned int ns)
{
	unsigned int us = DIV_ROUND_UP(ns, NSEC_PER_USEC);

	if (ns > TITAN_MAX_SPIN_NS)
		usleep_range(us, us + us / 4);
	else
		ndelay(ns);
}

#endif
