/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_CONTENT_H
#define TITAN_CONTENT_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../draw/layout.h"
#include "../draw/wiring.h"
#include "link.h"

/**
 * struct titan_scroll - scrolling state
 * @work: takes the steps that are due
 * @step_ms: time per character, 0 to stop
 * @allowed: the panel is running
 * @needed: the message does not fit
 * @position: for titan_layout()
 * @origin: steps are due at fixed times from here, so that delays do not accumulate
 * @steps: taken since @origin
 */
struct titan_scroll {
	struct delayed_work work;
	u32 step_ms;
	bool allowed;
	bool needed;
	unsigned int position;
	ktime_t origin;
	u64 steps;
};

/**
 * struct titan_content - a message, which may scroll, or a frame
 * @wiring: the panel's digits or matrix
 * @link: its link, whose picture shows the content
 * @deferred_io: the framebuffer's work, which sets the content, or NULL
 * @lock: covers the fields below; never held during a transfer
 * @text: the message, or NULL if something else set the content
 * @style: alignment and character table
 * @scroll: scrolling state
 */
struct titan_content {
	const struct titan_wiring *wiring;
	struct titan_link *link;
	struct delayed_work *deferred_io;

	struct mutex lock; /* see above */
	struct titan_text *text;
	struct titan_style style;
	struct titan_scroll scroll;
};

int devm_titan_content_init(struct titan_content *content, struct device *dev,
			    const struct titan_wiring *wiring, struct titan_link *link,
			    const char *message);
void titan_content_run(struct titan_content *content, bool run);
void titan_content_set_deferred_io(struct titan_content *content, struct delayed_work *work);
void titan_content_sync(struct titan_content *content);

/* These only change the picture: the caller must flush the link. */
int titan_content_set_text(struct titan_content *content, const char *bytes, size_t size);
void titan_content_set_frame(struct titan_content *content, const struct titan_frame *frame,
			     bool erasable);
void titan_content_set_align(struct titan_content *content, enum titan_align align);
void titan_content_set_map(struct titan_content *content, const void *map, size_t size);
void titan_content_set_step(struct titan_content *content, u32 ms);

#endif
