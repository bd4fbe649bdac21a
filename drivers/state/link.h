/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_LINK_H
#define TITAN_LINK_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../titan.h"
#include "health.h"
#include "picture.h"
#include "shadow.h"
#include "supply.h"

/* The bus is used only while a link is running. */
enum titan_state { TITAN_PROBING, TITAN_RUNNING, TITAN_SUSPENDED, TITAN_STOPPED };

enum titan_answer { TITAN_ANSWERS, TITAN_SILENT, TITAN_WRITE_ONLY };

/**
 * struct titan_link - serializes all access to a panel's chips
 * @chips: the chips
 * @picture: what they are to show
 * @update: sends changes that were made from atomic context
 * @by_user: a user made one of those, and not a trigger
 * @retry: sends what an error or backoff has delayed
 * @repair: sends everything again
 * @lock: covers the bus, the counters in @chips, and all that follows here. It can be
 *        held for seconds, so it is never taken under another of the core's mutexes.
 * @refresh_ms: period of the repair, 0 for none. It is read without the lock.
 * @state: the panel's lifecycle state
 * @started: the chips have power, and &titan_ops.start has run since
 * @supply: their power
 * @shadow: what they hold
 * @health: their error state
 */
struct titan_link {
	struct titan_chips *chips;
	struct titan_picture *picture;
	struct delayed_work update;
	atomic_t by_user;
	struct delayed_work retry;
	struct delayed_work repair;

	struct mutex lock; /* see above */
	u32 refresh_ms;
	enum titan_state state;
	bool started;
	struct titan_supply supply;
	struct titan_shadow shadow;
	struct titan_health health;
};

int devm_titan_link_init(struct titan_link *link, struct device *dev, struct titan_chips *chips,
			 struct titan_picture *picture);
void titan_link_start(struct titan_link *link, bool readable);
void titan_link_suspend(struct titan_link *link);
void titan_link_resume(struct titan_link *link);
void titan_link_stop(struct titan_link *link, const struct titan_frame *keep);

int titan_link_flush(struct titan_link *link);
void titan_link_update(struct titan_link *link);
void titan_link_update_soon(struct titan_link *link, bool by_user);
int titan_link_set_refresh(struct titan_link *link, u32 ms);
int titan_link_ping(struct titan_link *link, unsigned int chip);
int titan_link_read_keys(struct titan_link *link, unsigned int chip, u64 wanted,
			 struct titan_sample *sample, ktime_t *taken);

#endif
