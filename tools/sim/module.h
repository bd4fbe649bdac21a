/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of titan-sim.ko share: the one board that all its devices are wired to.
 */
#ifndef SIM_MODULE_H
#define SIM_MODULE_H

#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "sim.h"

/* The GPIO calls that succeed first, and those that then fail. */
struct sim_failure {
	unsigned int after;
	unsigned int count;
};

extern spinlock_t sim_lock;	/* covers the two below */
extern struct sim_board sim_board;
extern struct sim_failure sim_failure;

extern struct platform_driver sim_gpio_driver;
extern struct platform_driver sim_adapter_driver;
extern struct platform_driver sim_supply_driver;

int sim_control(int argc, char **argv);
void sim_describe(unsigned int number, char *line, size_t size);

#endif
