/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Differences between the supported kernels, 6.1 and later.
 */
#ifndef TITAN_COMPAT_H
#define TITAN_COMPAT_H

#include <linux/compiler.h>
#include <linux/gpio/consumer.h>
#include <linux/version.h>

#if KERNEL_VERSION(6, 3, 0) > LINUX_VERSION_CODE
#define TITAN_I2C_PROBE		probe_new
#else
#define TITAN_I2C_PROBE		probe
#endif

/* Deferred I/O can leave page->mapping set on a page that was mapped but only read. */
#if KERNEL_VERSION(6, 15, 0) > LINUX_VERSION_CODE
#define TITAN_DEFIO_LEAVES_MAPPING
#endif

/* The result that 6.15 added was backported, so its type is tested, not the version. */
static inline int titan_gpio_set(struct gpio_desc *desc, int value)
{
	return __builtin_choose_expr(__same_type(gpiod_set_value_cansleep(desc, value), int),
				     gpiod_set_value_cansleep(desc, value),
				     (gpiod_set_value_cansleep(desc, value), 0));
}

#endif
