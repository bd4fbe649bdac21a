// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's content: a message, which may scroll, or a frame. Parts of either may blink.
 */
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/jiffies.h>
#include <linux/lockdep.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../draw/text.h"
#include "../node/node.h"
#include "content.h"

#define TITAN_SCROLL_STEP_MS	500
#define TITAN_BLINK_MS		500

static void titan_notify(struct kernfs_node *file)
{
	if (file)
		sysfs_notify_dirent(file);
}

/* kernfs_notify() always wakes a worker. Only who has read since the last one can be waiting. */
static void titan_notify_message(struct titan_content *content)
{
	if (content->message_read)
		titan_notify(content->message_file);
	content->message_read = false;
}

static void titan_redraw(struct titan_content *content)
{
	struct titan_frame frame;

	lockdep_assert_held(&content->lock);
	if (!content->text)
		return;

	content->overflows = titan_layout(content->wiring, &content->style, content->text,
					  content->scroll.position, &frame);
	titan_picture_set_content(content->link->picture, &frame, false);
}

static bool titan_scrolling(const struct titan_content *content)
{
	return content->overflows && content->scroll.step_ms;
}

static void titan_restart_step(struct titan_content *content)
{
	if (titan_scrolling(content))
		titan_scroll_start(&content->scroll, content->wiring, content->text, ktime_get());
}

static void titan_blink_start(struct titan_content *content, ktime_t now, bool dark)
{
	content->blink.dark = dark;
	content->blink.due = ktime_add_ms(now, TITAN_BLINK_MS);
	titan_picture_set_blanked(content->link->picture, dark ? &content->blink.mask : NULL);
}

static bool titan_blink_advance(struct titan_content *content, ktime_t now)
{
	struct titan_blink *blink = &content->blink;
	bool was_dark = blink->dark;

	while (blink->active && !ktime_after(blink->due, now))
		titan_blink_start(content, blink->due, !blink->dark);

	return blink->dark != was_dark;
}

/* Queue the work for the next step or phase, or cancel it if there is none. */
static void titan_rearm(struct titan_content *content)
{
	ktime_t due = KTIME_MAX;
	s64 ns;

	if (content->running && titan_scrolling(content))
		due = content->scroll.due;
	if (content->running && content->blink.active)
		due = min(due, content->blink.due);

	/* Timers round up by one jiffy, so rearming on every write could starve the work. */
	if (due == content->due)
		return;

	content->due = due;
	if (due == KTIME_MAX) {
		cancel_delayed_work(&content->work);
		return;
	}

	ns = max_t(s64, ktime_to_ns(ktime_sub(due, ktime_get())), 1);
	mod_delayed_work(system_freezable_wq, &content->work,
			 msecs_to_jiffies(DIV_ROUND_UP_ULL(ns, NSEC_PER_MSEC)));
}

static void titan_update_rounds(struct titan_content *content)
{
	s64 rounds = titan_scrolling(content) ? content->scroll.rounds : -1;

	if (rounds != content->rounds) {
		content->rounds = rounds;
		titan_notify(content->rounds_file);
	}
}

/* Ends any change that can affect the timer or scroll_rounds. */
static void titan_commit_unlock(struct titan_content *content)
{
	titan_update_rounds(content);
	titan_rearm(content);
	mutex_unlock(&content->lock);
}

static void titan_content_work(struct work_struct *work)
{
	struct titan_content *content = container_of(work, struct titan_content, work.work);
	bool changed = false;
	ktime_t now;

	mutex_lock(&content->lock);
	content->due = KTIME_MAX;
	if (content->running) {
		now = ktime_get();
		changed = titan_blink_advance(content, now);
		if (titan_scrolling(content) &&
		    titan_scroll_advance(&content->scroll, content->wiring, content->text, now)) {
			titan_redraw(content);
			titan_update_rounds(content);
			changed = true;
		}
	}
	mutex_unlock(&content->lock);

	if (changed)
		titan_link_update(content->link);

	mutex_lock(&content->lock);
	titan_rearm(content);
	mutex_unlock(&content->lock);
}

int titan_content_set_text(struct titan_content *content, const char *bytes, size_t size)
{
	struct titan_text *text = titan_text_new(bytes, size);
	struct titan_scroll *scroll = &content->scroll;
	bool continues;

	if (IS_ERR(text))
		return PTR_ERR(text);

	mutex_lock(&content->lock);
	/* Rewriting the same text must not restart the scrolling. */
	continues = content->overflows &&
		    titan_layout_follow(content->wiring, content->text, text, &scroll->position);
	if (!continues) {
		scroll->position = 0;
		scroll->rounds = 0;
	}
	swap(content->text, text);
	titan_redraw(content);
	if (!continues)
		titan_restart_step(content);
	titan_notify_message(content);
	titan_commit_unlock(content);
	kfree(text);

	return 0;
}

/* Returns 0 if the text would not scroll, -ENOSPC if it would, or titan_text_new()'s error. */
int titan_content_check_fit(struct titan_content *content, const char *bytes, size_t size)
{
	struct titan_text *text = titan_text_new(bytes, size);
	struct titan_frame frame;
	bool overflows;

	if (IS_ERR(text))
		return PTR_ERR(text);

	mutex_lock(&content->lock);
	overflows = titan_layout(content->wiring, &content->style, text, 0, &frame);
	mutex_unlock(&content->lock);
	kfree(text);

	return overflows ? -ENOSPC : 0;
}

void titan_content_set_frame(struct titan_content *content, const struct titan_frame *frame,
			     bool erasable)
{
	mutex_lock(&content->lock);
	kfree(content->text);
	content->text = NULL;
	content->overflows = false;
	titan_picture_set_content(content->link->picture, frame, erasable);
	titan_notify_message(content);
	titan_commit_unlock(content);
}

void titan_content_set_align(struct titan_content *content, enum titan_align align)
{
	mutex_lock(&content->lock);
	WRITE_ONCE(content->style.align, align);
	titan_redraw(content);
	mutex_unlock(&content->lock);
}

void titan_content_set_map(struct titan_content *content, const void *map, size_t size)
{
	mutex_lock(&content->lock);
	memcpy(&content->style.map, map, size);
	titan_redraw(content);
	mutex_unlock(&content->lock);
}

void titan_content_set_step(struct titan_content *content, u32 ms)
{
	mutex_lock(&content->lock);
	if (content->scroll.step_ms != ms) {
		WRITE_ONCE(content->scroll.step_ms, ms);
		titan_restart_step(content);
	}
	titan_commit_unlock(content);
}

/* A new pause rewinds the text, which may have wrapped past its end. */
void titan_content_set_pause(struct titan_content *content, u32 ms)
{
	mutex_lock(&content->lock);
	if (content->scroll.pause_ms != ms) {
		WRITE_ONCE(content->scroll.pause_ms, ms);
		content->style.no_wrap = ms;
		content->scroll.position = 0;
		titan_redraw(content);
		titan_restart_step(content);
	}
	titan_commit_unlock(content);
}

void titan_content_set_blink(struct titan_content *content, const struct titan_frame *mask)
{
	mutex_lock(&content->lock);
	/* First, so that the picture lets go of the old mask. */
	titan_blink_start(content, ktime_get(), false);
	content->blink.mask = *mask;
	content->blink.active = memchr_inv(mask, 0, sizeof(*mask));
	titan_commit_unlock(content);
}

/* Stopping also ends a dark phase, so that a retained panel keeps all of its content. */
void titan_content_run(struct titan_content *content, bool run)
{
	mutex_lock(&content->lock);
	content->running = run;
	titan_restart_step(content);
	titan_blink_start(content, ktime_get(), false);
	titan_commit_unlock(content);
}

/* Takes over the references, because the work and the framebuffer outlive the LED device. */
void titan_content_set_files(struct titan_content *content, struct kernfs_node *message,
			     struct kernfs_node *rounds)
{
	mutex_lock(&content->lock);
	content->message_file = message;
	content->rounds_file = rounds;
	mutex_unlock(&content->lock);
}

/* @work must not wait for the bus, and must outlive all callers of titan_content_sync(). */
void titan_content_set_deferred_io(struct titan_content *content, struct delayed_work *work)
{
	/* The sysfs files are already live. Pairs with titan_content_sync(). */
	smp_store_release(&content->deferred_io, work);
}

/* Flush the framebuffer's deferred I/O, so that it cannot overwrite a later write. */
void titan_content_sync(struct titan_content *content)
{
	/* Pairs with titan_content_set_deferred_io(). */
	struct delayed_work *work = smp_load_acquire(&content->deferred_io);

	if (work)
		flush_delayed_work(work);
}

static void titan_content_release(void *data)
{
	struct titan_content *content = data;

	cancel_delayed_work_sync(&content->work);
	kfree(content->text);

	/* The files are gone by now, but removing one does not wake those who poll it. */
	titan_notify(content->message_file);
	titan_notify(content->rounds_file);
	sysfs_put(content->message_file);
	sysfs_put(content->rounds_file);
}

int devm_titan_content_init(struct titan_content *content, struct device *dev,
			    const struct titan_node *node, struct titan_link *link)
{
	const char *message = node->message;
	int ret;

	content->wiring = &node->wiring;
	content->link = link;
	content->rounds = -1;
	content->due = KTIME_MAX;
	content->scroll.step_ms = TITAN_SCROLL_STEP_MS;
	mutex_init(&content->lock);
	titan_style_init(&content->style, content->wiring);
	INIT_DELAYED_WORK(&content->work, titan_content_work);
	titan_content_set_pause(content, node->scroll_pause_ms);

	ret = devm_add_action_or_reset(dev, titan_content_release, content);
	if (ret)
		return ret;

	ret = message ? titan_content_set_text(content, message, strlen(message)) : 0;
	if (ret == -EMSGSIZE)
		return titan_prop_err(TITAN_PROP(dev, "titanmec,boot-message"),
				      "%zu bytes; allowed: up to %u\n", strlen(message),
				      TITAN_MAX_TEXT);

	return ret;
}
