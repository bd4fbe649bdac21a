/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_KEYS_H
#define TITAN_KEYS_H

#include <linux/types.h>
#include <linux/workqueue.h>

#include "../state/debounce.h"
#include "../titan.h"

struct input_dev;
struct titan_link;
struct titan_node_keys;

/**
 * struct titan_keys - a panel's keypad
 * @link: the panel's link
 * @input: the input device
 * @debounce_ms: the time between two samples that must agree
 * @poll_ms: the time between two polls, 0 for none
 * @open: the input device is open
 * @work: polls. Others change what follows only with this cancelled and @input's mutex held.
 * @next_poll: in jiffies: the earliest that the bus budget allows, even after an open
 * @chip: each chip's keys
 * @pressed_as: for each scan code that is down, the key code that it had when it went down
 * @rejected_samples: samples that failed or bounced
 */
struct titan_keys {
	struct titan_link *link;
	struct input_dev *input;
	u32 debounce_ms;
	u32 poll_ms;
	bool open;
	struct delayed_work work;
	u64 next_poll;
	struct titan_debounce chip[TITAN_MAX_CHIPS];
	u16 *pressed_as;
	unsigned long rejected_samples;
};

int devm_titan_keys_register(struct titan_keys *keys, struct device *dev, const char *name,
			     const struct titan_node_keys *node, struct titan_link *link);

#endif
