// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's content: a message, which may scroll, or a frame.
 */
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/jiffies.h>
#include <linux/lockdep.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../draw/text.h"
#include "content.h"

#define TITAN_SCROLL_STEP_MS	500

static void titan_redraw(struct titan_content *content)
{
	struct titan_frame frame;

	lockdep_assert_held(&content->lock);
	if (!content->text)
		return;

	content->scroll.needed = titan_layout(content->wiring, &content->style, content->text,
					      content->scroll.position, &frame);
	titan_picture_set_content(content->link->picture, &frame, false);
}

static bool titan_scrolling(const struct titan_scroll *scroll)
{
	return scroll->needed && scroll->step_ms && scroll->allowed;
}

static u64 titan_step_ns(const struct titan_content *content)
{
	return div_u64((u64)content->scroll.step_ms * NSEC_PER_MSEC,
		       titan_layout_steps(content->wiring));
}

/* The bus rests for at least as long as the last step kept it busy. */
static void titan_scroll_arm(struct titan_content *content, ktime_t now, s64 busy_ns)
{
	struct titan_scroll *scroll = &content->scroll;
	ktime_t due = ktime_add_ns(scroll->origin, (scroll->steps + 1) * titan_step_ns(content));
	s64 rest_ns = max(ktime_to_ns(ktime_sub(due, now)), busy_ns);

	mod_delayed_work(system_freezable_wq, &scroll->work,
			 msecs_to_jiffies(DIV_ROUND_UP_ULL(rest_ns, NSEC_PER_MSEC)));
}

/* Restart the step timer, or cancel it if the text does not scroll. */
static void titan_scroll_restart(struct titan_content *content)
{
	struct titan_scroll *scroll = &content->scroll;

	lockdep_assert_held(&content->lock);
	if (titan_scrolling(scroll)) {
		scroll->origin = ktime_get();
		scroll->steps = 0;
		titan_scroll_arm(content, scroll->origin, 0);
	} else if (delayed_work_pending(&scroll->work)) {
		cancel_delayed_work(&scroll->work);
	}
}

static void titan_scroll_work(struct work_struct *work)
{
	struct titan_content *content = container_of(work, struct titan_content, scroll.work.work);
	struct titan_scroll *scroll = &content->scroll;
	ktime_t start, now;
	u64 due;

	mutex_lock(&content->lock);
	start = ktime_get();
	if (titan_scrolling(scroll)) {
		due = div64_u64(ktime_to_ns(ktime_sub(start, scroll->origin)),
				titan_step_ns(content));
		for (; scroll->steps < due; scroll->steps++)
			scroll->position = titan_layout_next(content->wiring, content->text,
							     scroll->position);
		titan_redraw(content);
	}
	mutex_unlock(&content->lock);

	titan_link_update(content->link);

	mutex_lock(&content->lock);
	now = ktime_get();
	if (titan_scrolling(scroll))
		titan_scroll_arm(content, now, ktime_to_ns(ktime_sub(now, start)));
	mutex_unlock(&content->lock);
}

int titan_content_set_text(struct titan_content *content, const char *bytes, size_t size)
{
	struct titan_text *text = titan_text_new(bytes, size);
	struct titan_scroll *scroll = &content->scroll;
	bool keep_position;

	if (IS_ERR(text))
		return PTR_ERR(text);

	mutex_lock(&content->lock);
	/* Rewriting the same text must not restart the scrolling. */
	keep_position = scroll->needed &&
		  titan_layout_follow(content->wiring, content->text, text, &scroll->position);
	if (!keep_position)
		scroll->position = 0;
	swap(content->text, text);
	titan_redraw(content);
	if (!keep_position || !scroll->needed)
		titan_scroll_restart(content);
	mutex_unlock(&content->lock);
	kfree(text);

	return 0;
}

void titan_content_set_frame(struct titan_content *content, const struct titan_frame *frame,
			     bool erasable)
{
	mutex_lock(&content->lock);
	kfree(content->text);
	content->text = NULL;
	content->scroll.needed = false;
	titan_scroll_restart(content);
	titan_picture_set_content(content->link->picture, frame, erasable);
	mutex_unlock(&content->lock);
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
		titan_scroll_restart(content);
	}
	mutex_unlock(&content->lock);
}

/* Text scrolls only while the panel runs: not during probe, suspend or removal. */
void titan_content_run(struct titan_content *content, bool run)
{
	mutex_lock(&content->lock);
	content->scroll.allowed = run;
	titan_scroll_restart(content);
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

	cancel_delayed_work_sync(&content->scroll.work);
	kfree(content->text);
}

int devm_titan_content_init(struct titan_content *content, struct device *dev,
			    const struct titan_wiring *wiring, struct titan_link *link,
			    const char *message)
{
	int ret;

	content->wiring = wiring;
	content->link = link;
	content->scroll.step_ms = TITAN_SCROLL_STEP_MS;
	mutex_init(&content->lock);
	titan_style_init(&content->style, wiring);
	INIT_DELAYED_WORK(&content->scroll.work, titan_scroll_work);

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
