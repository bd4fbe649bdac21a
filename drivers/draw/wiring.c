// SPDX-License-Identifier: GPL-2.0-only
/*
 * From digits and pixels, as the viewer sees them, to the LEDs of a frame.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/map_to_14segment.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "wiring.h"

/* @word has the segments, then the dot, then the colon. Bits without an LED are ignored. */
void titan_digit_draw(const struct titan_digit *digit, u32 word, struct titan_frame *frame)
{
	if (word & digit->twin_bit)
		titan_frame_set(frame, digit->twin);
	for (; word; word &= word - 1)
		titan_frame_set(frame, digit->led[__ffs(word)]);
}

u32 titan_digit_read(const struct titan_digit *digit, const struct titan_frame *frame)
{
	unsigned int bit;
	u32 word = 0;

	for (bit = 0; bit < ARRAY_SIZE(digit->led); bit++)
		if (digit->led[bit] != TITAN_NO_LED && titan_frame_test(frame, digit->led[bit]))
			word |= BIT(bit);

	return word;
}

/* The digit that a panel-wide colon follows, or -1 if there is no middle or a colon already. */
int titan_digits_middle(const struct titan_wiring *wiring)
{
	unsigned int i;

	for (i = 0; i < wiring->num_digits; i++)
		if (wiring->digits[i].led[wiring->num_segments + 1] != TITAN_NO_LED)
			return -1;

	return (int)wiring->num_digits / 2 - 1;
}

/* @leds has two entries, of which the second or both may be TITAN_NO_LED. */
void titan_digits_set_colon(struct titan_wiring *wiring, unsigned int digit, const u16 *leds)
{
	wiring->digits[digit].led[wiring->num_segments + 1] = leds[0];
	wiring->digits[digit].twin = leds[1];
	wiring->digits[digit].twin_bit = BIT(wiring->num_segments + 1);
}

/*
 * Rewire digits that are mounted upside down. A dot now sits at the top, before its
 * digit. So each digit takes the dot and colon of the next, and the last has none.
 */
void titan_digits_rotate(struct titan_wiring *wiring)
{
	/* A 7-segment digit has the first three pairs only. */
	static const u8 opposite[][2] = {
		{ BIT_SEG14_A, BIT_SEG14_D }, { BIT_SEG14_B, BIT_SEG14_E },
		{ BIT_SEG14_C, BIT_SEG14_F }, { BIT_SEG14_G1, BIT_SEG14_G2 },
		{ BIT_SEG14_H, BIT_SEG14_M }, { BIT_SEG14_I, BIT_SEG14_L },
		{ BIT_SEG14_J, BIT_SEG14_K },
	};
	unsigned int count = wiring->num_digits, dot = wiring->num_segments, i, j;
	struct titan_digit *digits = wiring->digits;

	for (i = 0; i < count / 2; i++)
		swap(digits[i], digits[count - 1 - i]);

	for (i = 0; i < count; i++) {
		for (j = 0; j < wiring->num_segments / 2; j++)
			swap(digits[i].led[opposite[j][0]], digits[i].led[opposite[j][1]]);
		for (j = dot; j <= dot + 1; j++)
			digits[i].led[j] = i + 1 < count ? digits[i + 1].led[j] : TITAN_NO_LED;
		digits[i].twin = i + 1 < count ? digits[i + 1].twin : TITAN_NO_LED;
		digits[i].twin_bit = i + 1 < count ? digits[i + 1].twin_bit : 0;
	}
}

/* Undo a counter-clockwise rotation of a picture that the viewer sees as @width x @height. */
static void titan_unrotate(unsigned int *x, unsigned int *y, unsigned int width,
			   unsigned int height, unsigned int degrees)
{
	if (degrees == 180 || degrees == 270)
		*x = width - 1 - *x;
	if (degrees == 180 || degrees == 90)
		*y = height - 1 - *y;
	if (degrees == 90 || degrees == 270)
		swap(*x, *y);
}

/* The LED of a pixel, counted from the viewer's top left. */
unsigned int titan_matrix_led(const struct titan_matrix *matrix, unsigned int x, unsigned int y)
{
	unsigned int chip;

	titan_unrotate(&x, &y, matrix->width, matrix->height, matrix->rotation);
	chip = x / matrix->tile_width;
	x %= matrix->tile_width;

	if (matrix->block_rotation) {
		unsigned int dx = x % TITAN_BLOCK_SIZE, dy = y % TITAN_BLOCK_SIZE;

		titan_unrotate(&dx, &dy, TITAN_BLOCK_SIZE, TITAN_BLOCK_SIZE,
			       matrix->block_rotation);
		x = round_down(x, TITAN_BLOCK_SIZE) + dx;
		y = round_down(y, TITAN_BLOCK_SIZE) + dy;
	}
	if (matrix->flip_x)
		x = matrix->tile_width - 1 - x;
	if (matrix->flip_y)
		y = matrix->tile_height - 1 - y;
	if (matrix->swap_xy)
		swap(x, y);

	return TITAN_LED(chip * matrix->grid_stride + y, x);
}
