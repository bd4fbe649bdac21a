/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_PICTURE_H
#define TITAN_PICTURE_H

#include <linux/spinlock_types.h>
#include <linux/types.h>

#include "../draw/wiring.h"
#include "../titan.h"

/**
 * struct titan_picture - what a panel is to show
 * @lock: covers @content, @erasable and @blanked
 * @content: the message as drawn, or the last frame
 * @erasable: @content is from the frame file, so it may hold copies of single LEDs
 * @blanked: the LEDs of @content that are in the dark phase of blinking, or NULL
 * @lit: the single LEDs that are on
 * @erased: the single LEDs that have been switched off since @content was set
 * @level: the brightness
 * @blink: the hardware blink rate
 *
 * LED triggers write the last four from any context, so those have no lock.
 */
struct titan_picture {
	spinlock_t lock; /* see above */
	struct titan_frame content;
	bool erasable;
	const struct titan_frame *blanked;
	DECLARE_BITMAP(lit, TITAN_MAX_LEDS);
	DECLARE_BITMAP(erased, TITAN_MAX_LEDS);
	u8 level;
	u8 blink;
};

void titan_picture_init(struct titan_picture *picture);
void titan_picture_set_content(struct titan_picture *picture, const struct titan_frame *frame,
			       bool erasable);
void titan_picture_set_blanked(struct titan_picture *picture, const struct titan_frame *mask);
void titan_picture_set_led(struct titan_picture *picture, unsigned int led, bool on);
void titan_picture_set_level(struct titan_picture *picture, u8 level);
void titan_picture_set_blink(struct titan_picture *picture, u8 blink);
void titan_picture_content(struct titan_picture *picture, struct titan_frame *frame);
void titan_picture_singles(struct titan_picture *picture, struct titan_frame *frame);
void titan_picture_steady(struct titan_picture *picture, struct titan_frame *frame);
struct titan_light titan_picture_compose(struct titan_picture *picture, struct titan_frame *frame);

#endif
