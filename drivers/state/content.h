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
#include "scroll.h"

struct kernfs_node;
struct titan_node;

/**
 * struct titan_blink - the blinking of some LEDs of the content
 * @mask: those LEDs
 * @active: @mask is not empty
 * @dark: the current phase
 * @due: time of the next phase
 */
struct titan_blink {
	struct titan_frame mask;
	bool active;
	bool dark;
	ktime_t due;
};

/**
 * struct titan_content - a message, which may scroll, or a frame
 * @wiring: the panel's digits or matrix
 * @link: its link, whose picture shows the content
 * @deferred_io: the framebuffer's work, which sets the content, or NULL
 * @work: takes the scroll steps and blink phases that are due
 * @lock: covers the fields below; never held during a transfer
 * @running: the panel is not probing, suspended or stopped
 * @due: the time that @work is queued for, or KTIME_MAX
 * @text: the message, or NULL if something else set the content
 * @overflows: @text does not fit
 * @style: alignment and character table
 * @scroll: scrolling state
 * @rounds: the value of the scroll_rounds file
 * @blink: blinking state
 * @message_file: to notify when the content is set, or NULL
 * @message_read: that file has been read since it was last notified
 * @rounds_file: to notify when @rounds changes, or NULL
 */
struct titan_content {
	const struct titan_wiring *wiring;
	struct titan_link *link;
	struct delayed_work *deferred_io;
	struct delayed_work work;

	struct mutex lock; /* see above */
	bool running;
	ktime_t due;
	struct titan_text *text;
	bool overflows;
	struct titan_style style;
	struct titan_scroll scroll;
	s64 rounds;
	struct titan_blink blink;
	struct kernfs_node *message_file;
	bool message_read;
	struct kernfs_node *rounds_file;
};

int devm_titan_content_init(struct titan_content *content, struct device *dev,
			    const struct titan_node *node, struct titan_link *link);
void titan_content_run(struct titan_content *content, bool run);
void titan_content_set_files(struct titan_content *content, struct kernfs_node *message,
			     struct kernfs_node *rounds);
void titan_content_set_deferred_io(struct titan_content *content, struct delayed_work *work);
void titan_content_sync(struct titan_content *content);
int titan_content_check_fit(struct titan_content *content, const char *bytes, size_t size);

/* These only change the picture: the caller must flush the link. */
int titan_content_set_text(struct titan_content *content, const char *bytes, size_t size);
void titan_content_set_frame(struct titan_content *content, const struct titan_frame *frame,
			     bool erasable);
void titan_content_set_align(struct titan_content *content, enum titan_align align);
void titan_content_set_map(struct titan_content *content, const void *map, size_t size);
void titan_content_set_step(struct titan_content *content, u32 ms);
void titan_content_set_pause(struct titan_content *content, u32 ms);
void titan_content_set_blink(struct titan_content *content, const struct titan_frame *mask);

#endif
