// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a panel is to show: its content, the single LEDs over that, and its brightness.
 * Nothing here sleeps, so nobody who sets or reads it waits for the bus.
 */
#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/spinlock.h>

#include "picture.h"

void titan_picture_init(struct titan_picture *picture)
{
	spin_lock_init(&picture->lock);
}

/* With @erasable, switching a single LED off also clears it in @frame. */
void titan_picture_set_content(struct titan_picture *picture, const struct titan_frame *frame,
			       bool erasable)
{
	spin_lock(&picture->lock);
	picture->content = *frame;
	picture->erasable = erasable;
	if (erasable)
		bitmap_zero(picture->erased, TITAN_MAX_LEDS);
	spin_unlock(&picture->lock);
}

void titan_picture_set_led(struct titan_picture *picture, unsigned int led, bool on)
{
	assign_bit(led, picture->lit, on);
	if (!on)
		set_bit(led, picture->erased);
}

/* As for any LED, level 0 ends blinking. */
void titan_picture_set_level(struct titan_picture *picture, u8 level)
{
	if (!level)
		WRITE_ONCE(picture->blink, 0);
	WRITE_ONCE(picture->level, level);
}

void titan_picture_set_blink(struct titan_picture *picture, u8 blink)
{
	WRITE_ONCE(picture->blink, blink);
}

/* The picture without the single LEDs. */
void titan_picture_content(struct titan_picture *picture, struct titan_frame *frame)
{
	unsigned int led;

	spin_lock(&picture->lock);
	*frame = picture->content;
	if (picture->erasable)
		for_each_set_bit(led, picture->erased, TITAN_MAX_LEDS)
			titan_frame_clear(frame, led);
	spin_unlock(&picture->lock);
}

void titan_picture_singles(struct titan_picture *picture, struct titan_frame *frame)
{
	bitmap_to_arr32(frame->grid, picture->lit, TITAN_MAX_LEDS);
}

struct titan_light titan_picture_compose(struct titan_picture *picture, struct titan_frame *frame)
{
	unsigned int led;

	titan_picture_content(picture, frame);
	for_each_set_bit(led, picture->lit, TITAN_MAX_LEDS)
		titan_frame_set(frame, led);

	return (struct titan_light){
		.level = READ_ONCE(picture->level),
		.blink = READ_ONCE(picture->blink),
	};
}
