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

/* How the host's controllers behave, and what they have done. */
struct sim_host {
	struct sim_failure failure;
	bool supply_fails;
	bool spi_reads_fail;
	unsigned int slow_us;		/* each call of a GPIO controller that can sleep */
	unsigned int call_ns;		/* each call of any GPIO controller, spinning */
	u64 writes, read_backs, reads;

	int nack_error;			/* or 0 for the bit-banged bus's own */
	unsigned int hold_ms, delay_us;
	u64 transfers, transfers_ns;
	u64 transfer_began_at;		/* 0 between transfers */
};

extern spinlock_t sim_lock;	/* covers the two below */
extern struct sim_board sim_board;
extern struct sim_host sim_host;

extern struct platform_driver sim_gpio_driver;
extern struct platform_driver sim_adapter_driver;
extern struct platform_driver sim_spi_driver;
extern struct platform_driver sim_supply_driver;

bool sim_call_fails(void);
int sim_control(int argc, char **argv);
void sim_describe(unsigned int number, char *line, size_t size);

#endif
