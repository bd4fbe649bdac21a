// SPDX-License-Identifier: GPL-2.0-only
/*
 * All access to a panel's bus: updates, retries, periodic repair and key reads.
 */
#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>

#include "link.h"

#define TITAN_REFRESH_MS	1000
#define TITAN_RETRY_MS		250
#define TITAN_TRIGGER_MS	4

static int titan_link_power(struct titan_link *link)
{
	int ret;

	if (link->started)
		return 0;

	ret = titan_supply_on(&link->supply);
	if (ret)
		return ret;

	titan_shadow_start(&link->shadow);
	link->started = true;

	return 0;
}

/* Send whatever the chips lack. A link that is probing or suspended catches up when it runs. */
static int titan_link_send(struct titan_link *link)
{
	unsigned long transactions = link->chips->transactions;
	u64 start = get_jiffies_64();
	struct titan_light light;
	struct titan_frame frame;
	int ret;

	lockdep_assert_held(&link->lock);
	if (link->state != TITAN_RUNNING)
		return link->state == TITAN_STOPPED ? -ENODEV : 0;

	ret = titan_link_power(link);
	if (!ret) {
		light = titan_picture_compose(link->picture, &frame);
		ret = titan_shadow_send(&link->shadow, &frame, light);
	}
	if (!ret && link->chips->transactions == transactions)
		return 0;

	titan_health_note_write(&link->health, link->started ? link->shadow.failed : BIT(0), ret,
				start);
	if (ret)
		mod_delayed_work(system_freezable_wq, &link->retry,
				 max(titan_backoff_remaining(&link->health),
				     msecs_to_jiffies(TITAN_RETRY_MS)));

	return ret;
}

/* For background work, which must leave a stuck bus to its other devices. */
static void titan_link_send_unless_backoff(struct titan_link *link)
{
	unsigned long backoff = titan_backoff_remaining(&link->health);

	if (!backoff)
		titan_link_send(link);
	else if (link->state == TITAN_RUNNING)
		queue_delayed_work(system_freezable_wq, &link->retry, backoff);
}

/*
 * Send a user's change now, even during backoff. After an error, or if the caller is killed, it
 * is sent later. Return 0, -ENODEV if the link has stopped, -EINTR, or the bus error.
 */
int titan_link_flush(struct titan_link *link)
{
	int ret;

	ret = mutex_lock_killable(&link->lock);
	if (ret) {
		titan_link_update_soon(link, false);
		return ret;
	}

	ret = titan_link_send(link);
	mutex_unlock(&link->lock);

	return ret;
}

/* Send what has changed, unless the bus is in backoff or the caller is killed. */
void titan_link_update(struct titan_link *link)
{
	if (mutex_lock_killable(&link->lock))
		return;

	titan_link_send_unless_backoff(link);
	mutex_unlock(&link->lock);
}

/*
 * Queue one update for any number of changes, from any context. A user's change is sent at once.
 * A trigger's waits for a timer: the cpu trigger calls this as a CPU goes idle, and immediate
 * work would wake that CPU again for ever.
 */
void titan_link_update_soon(struct titan_link *link, bool by_user)
{
	if (by_user) {
		atomic_set(&link->by_user, 1);
		mod_delayed_work(system_freezable_wq, &link->update, 0);
	} else {
		queue_delayed_work(system_freezable_wq, &link->update,
				   msecs_to_jiffies(TITAN_TRIGGER_MS));
	}
}

static void titan_update_work(struct work_struct *work)
{
	struct titan_link *link = container_of(work, struct titan_link, update.work);

	if (atomic_xchg(&link->by_user, 0))
		titan_link_flush(link);
	else
		titan_link_update(link);
}

static void titan_retry_work(struct work_struct *work)
{
	titan_link_update(container_of(work, struct titan_link, retry.work));
}

/* Plan the next repair, or cancel it. The bus rests for at least as long as the last one took. */
static void titan_repair_arm(struct titan_link *link, u32 busy_ms)
{
	/* The timer wheel can be an eighth late, and the period is an upper bound. */
	u32 period_ms = link->refresh_ms - link->refresh_ms / 8;
	u32 rest_ms = period_ms / 2 >= busy_ms ? period_ms - busy_ms : busy_ms;

	lockdep_assert_held(&link->lock);
	if (link->refresh_ms && link->state == TITAN_RUNNING)
		mod_delayed_work(system_freezable_wq, &link->repair, msecs_to_jiffies(rest_ms));
	else
		cancel_delayed_work(&link->repair);
}

static void titan_repair_work(struct work_struct *work)
{
	struct titan_link *link = container_of(work, struct titan_link, repair.work);
	ktime_t start = ktime_get();
	unsigned int chip;

	/* Keys and writers get their turn between two chips. */
	for (chip = 0; chip < link->chips->count; chip++) {
		mutex_lock(&link->lock);
		if (link->refresh_ms) {
			titan_shadow_invalidate(&link->shadow, BIT(chip));
			titan_link_send_unless_backoff(link);
		}
		if (chip == link->chips->count - 1)
			titan_repair_arm(link, ktime_ms_delta(ktime_get(), start));
		mutex_unlock(&link->lock);
	}
}

int titan_link_set_refresh(struct titan_link *link, u32 ms)
{
	if (mutex_lock_killable(&link->lock))
		return -EINTR;

	if (link->refresh_ms != ms) {
		WRITE_ONCE(link->refresh_ms, ms);
		titan_repair_arm(link, 0);
	}
	mutex_unlock(&link->lock);

	return 0;
}

/* Return an enum titan_answer, -ENODEV if the link is not running, or -EINTR. */
int titan_link_ping(struct titan_link *link, unsigned int chip)
{
	int ret;

	if (mutex_lock_killable(&link->lock))
		return -EINTR;

	if (link->state == TITAN_RUNNING) {
		ret = link->started ? link->chips->ops->ping(link->chips, chip) : -ENXIO;
		if (ret == -EOPNOTSUPP)
			ret = TITAN_WRITE_ONLY;
		else
			ret = ret ? TITAN_SILENT : TITAN_ANSWERS;
	} else {
		ret = -ENODEV;
	}
	mutex_unlock(&link->lock);

	return ret;
}

static int titan_link_sample(struct titan_link *link, unsigned int chip, u64 wanted,
			     struct titan_sample *sample)
{
	bool was_lost = titan_health_lost(&link->health, chip);
	u64 start = get_jiffies_64();
	int ret;

	if (link->state != TITAN_RUNNING)
		return -EBUSY;
	if (!link->started || titan_backoff_remaining(&link->health))
		return -ENXIO;

	ret = link->chips->ops->read_keys(link->chips, chip, wanted, sample);
	titan_health_note_read(&link->health, chip, ret, start);
	if (ret)
		return titan_health_lost(&link->health, chip) ? -ENXIO : -EAGAIN;

	/* A chip that was away has missed writes, or lost its power. */
	if (was_lost) {
		titan_shadow_invalidate(&link->shadow, BIT(chip));
		titan_link_update_soon(link, false);
	}

	return 0;
}

/*
 * Fill in the zeroed @sample, and set @taken to when the read began. Return 0, -EAGAIN if this
 * read failed, -ENXIO if the chip or its bus is lost, or -EBUSY if the link is not running.
 */
int titan_link_read_keys(struct titan_link *link, unsigned int chip, u64 wanted,
			 struct titan_sample *sample, ktime_t *taken)
{
	int ret;

	mutex_lock(&link->lock);
	*taken = ktime_get();
	ret = titan_link_sample(link, chip, wanted, sample);
	mutex_unlock(&link->lock);

	return ret;
}

static void titan_link_set_state(struct titan_link *link, enum titan_state state)
{
	link->state = state;
	titan_repair_arm(link, 0);
}

/*
 * Send the first frame; a bus error is logged and retried. If the board is known to be wired for
 * reading, also log each chip that does not answer.
 */
void titan_link_start(struct titan_link *link, bool readable)
{
	unsigned int chip;
	int ret;

	mutex_lock(&link->lock);
	titan_link_set_state(link, TITAN_RUNNING);
	titan_link_send(link);
	for (chip = 0; readable && chip < link->chips->count; chip++) {
		ret = link->chips->ops->ping(link->chips, chip);
		if (ret)
			titan_health_set_lost(&link->health, chip, ret);
	}
	mutex_unlock(&link->lock);
}

/* Errors are ignored: a display that stays lit must not prevent suspend. */
void titan_link_suspend(struct titan_link *link)
{
	struct titan_frame frame;

	mutex_lock(&link->lock);
	if (link->state == TITAN_RUNNING) {
		titan_picture_compose(link->picture, &frame);
		if (link->started)
			titan_shadow_send(&link->shadow, &frame, TITAN_STANDBY);
		titan_link_set_state(link, TITAN_SUSPENDED);
		titan_supply_off(&link->supply);
		link->started = false;
	}
	mutex_unlock(&link->lock);
}

void titan_link_resume(struct titan_link *link)
{
	mutex_lock(&link->lock);
	if (link->state == TITAN_SUSPENDED) {
		titan_link_set_state(link, TITAN_RUNNING);
		titan_link_send(link);
	}
	mutex_unlock(&link->lock);
}

static void titan_link_send_last(struct titan_link *link, const struct titan_frame *keep)
{
	struct titan_light light;
	struct titan_frame frame;
	unsigned int grid;
	u32 any = 0;

	light = titan_picture_compose(link->picture, &frame);
	if (keep) {
		titan_picture_singles(link->picture, &frame);
		for (grid = 0; grid < TITAN_MAX_GRIDS; grid++) {
			frame.grid[grid] &= keep->grid[grid];
			any |= frame.grid[grid];
		}
		light = (struct titan_light){ .level = any ? light.level : 0 };
	}
	light.standby = !light.level;

	/* Nothing repairs the chips after this, so do not trust what they hold. */
	titan_shadow_invalidate(&link->shadow, ULONG_MAX);
	titan_shadow_send(&link->shadow, &frame, light);
}

/*
 * Send the final frame and never use the bus again. The single LEDs in @keep stay as they are
 * while all else goes dark; NULL keeps everything.
 */
void titan_link_stop(struct titan_link *link, const struct titan_frame *keep)
{
	mutex_lock(&link->lock);
	if (link->state == TITAN_RUNNING && link->started)
		titan_link_send_last(link, keep);
	titan_link_set_state(link, TITAN_STOPPED);
	mutex_unlock(&link->lock);
}

static void titan_link_release(void *data)
{
	struct titan_link *link = data;

	/* The link is not running, so none of these can requeue another. */
	cancel_delayed_work_sync(&link->repair);
	cancel_delayed_work_sync(&link->update);
	cancel_delayed_work_sync(&link->retry);
}

/* Power and probe the chips. Work may be queued from here on. */
int devm_titan_link_init(struct titan_link *link, struct device *dev, struct titan_chips *chips,
			 struct titan_picture *picture)
{
	int ret;

	link->chips = chips;
	link->picture = picture;
	link->refresh_ms = TITAN_REFRESH_MS;
	mutex_init(&link->lock);
	INIT_DELAYED_WORK(&link->update, titan_update_work);
	INIT_DELAYED_WORK(&link->retry, titan_retry_work);
	INIT_DELAYED_WORK(&link->repair, titan_repair_work);
	titan_shadow_init(&link->shadow, chips);
	titan_health_init(&link->health, dev);

	ret = devm_titan_supply_init(&link->supply, dev, chips);
	if (ret)
		return ret;

	if (chips->ops->probe) {
		ret = chips->ops->probe(chips);
		if (ret)
			return ret;
	}

	return devm_add_action_or_reset(dev, titan_link_release, link);
}
