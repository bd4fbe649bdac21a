// SPDX-License-Identifier: GPL-2.0-only
/*
 * How the chips of the TM1629 family differ.
 */
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "table.h"

/* Keys: rows, columns, even shift, bits, undefined bits. Modes: grids, RAM bytes, lines. */
static const struct tm1629_chip tm1629_chip = {
	.keys = { 4, 8, 4, { 3, 2, 1, 0 } },
	.modes = { { 8, 16, 0xffff } },
};

static const struct tm1629_chip tm1629a_chip = {
	.modes = { { 8, 16, 0xffff } },
};

static const struct tm1629_chip tm1629b_chip = {
	.keys = { 2, 8, 4, { 3, 2 }, 0x33 },
	.modes = { { 8, 16, 0x3fff } },
};

static const struct tm1629_chip tm1629c_chip = {
	.keys = { 1, 8, 4, { 3 } },
	.modes = { { 8, 16, 0x7fff } },
};

static const struct tm1629_chip tm1629d_chip = {
	.keys = { 4, 8, 4, { 3, 2, 1, 0 } },
	.modes = { { 8, 16, 0x0fff } },
};

static const struct tm1629_chip tm1638_chip = {
	.keys = { 3, 8, 4, { 2, 1, 0 } },
	.modes = { { 8, 16, 0x03ff } },
};

static const struct tm1629_chip tm1628_chip = {
	.keys = { 2, 10, 3, { 0, 1 }, 0xc0 },
	.modes = { { 7, 14, 0x03ff }, { 6, 14, 0x0bff }, { 5, 14, 0x1bff }, { 4, 14, 0x3bff } },
};

static const struct tm1629_chip tm1620_chip = {
	.modes = { { 6, 12, 0x00ff }, { 5, 12, 0x10ff }, { 4, 12, 0x30ff } },
};

static const struct tm1629_chip tm1618_chip = {
	.keys = { 1, 5, 3, { 1 } },
	.modes = { { 7, 14, 0x001f }, { 6, 14, 0x081f }, { 5, 14, 0x181f }, { 4, 14, 0x381f } },
	.aliases = GENMASK(7, 5),
};

static const struct tm1629_chip fd620_chip = {
	.keys = { 1, 7, 3, { 0 } },
	.modes = { { 5, 10, 0x007f }, { 4, 10, 0x207f } },
	.aliases = BIT(7),
};

const struct of_device_id tm1629_of_match[] = {
	{ .compatible = "titanmec,tm1618", .data = &tm1618_chip },
	{ .compatible = "titanmec,tm1620", .data = &tm1620_chip },
	{ .compatible = "titanmec,tm1628", .data = &tm1628_chip },
	{ .compatible = "titanmec,tm1629", .data = &tm1629_chip },
	{ .compatible = "titanmec,tm1629a", .data = &tm1629a_chip },
	{ .compatible = "titanmec,tm1629b", .data = &tm1629b_chip },
	{ .compatible = "titanmec,tm1629c", .data = &tm1629c_chip },
	{ .compatible = "titanmec,tm1629d", .data = &tm1629d_chip },
	{ .compatible = "titanmec,tm1638", .data = &tm1638_chip },
	{ .compatible = "titanmec,tm1668", .data = &tm1628_chip },
	{ .compatible = "fdhisi,fd620", .data = &fd620_chip },
	{ .compatible = "fdhisi,fd628", .data = &tm1628_chip },
	{ .compatible = "princeton,pt6964", .data = &tm1628_chip },
	{ .compatible = "wxicore,aip1618", .data = &tm1618_chip },
	{ .compatible = "wxicore,aip1628", .data = &tm1628_chip },
	{}
};
MODULE_DEVICE_TABLE(of, tm1629_of_match);

/* An SPI device asks for its module by its first compatible, without the vendor. */
const struct spi_device_id tm1629_spi_ids[] = {
	{ .name = "tm1618" },
	{ .name = "tm1620" },
	{ .name = "tm1628" },
	{ .name = "tm1629" },
	{ .name = "tm1629a" },
	{ .name = "tm1629b" },
	{ .name = "tm1629c" },
	{ .name = "tm1629d" },
	{ .name = "tm1638" },
	{ .name = "tm1668" },
	{ .name = "fd620" },
	{ .name = "fd628" },
	{ .name = "pt6964" },
	{ .name = "aip1618" },
	{ .name = "aip1628" },
	{}
};
MODULE_DEVICE_TABLE(spi, tm1629_spi_ids);

unsigned int tm1629_num_modes(const struct tm1629_chip *chip)
{
	unsigned int count = ARRAY_SIZE(chip->modes);

	while (!chip->modes[count - 1].grids)
		count--;

	return count;
}

/* The number of key bytes, from the first, that cover the TITAN_KEY() bits in @wanted. */
unsigned int tm1629_key_bytes(const struct tm1629_keys *keys, u64 wanted)
{
	unsigned int row, col, cols = 0;

	for (col = 0; col < keys->cols; col++)
		for (row = 0; row < keys->rows; row++)
			if (wanted & TITAN_KEY(row, col))
				cols = col + 1;

	return DIV_ROUND_UP(cols, 2);
}

/* @bytes is zero where it was not read. The undefined bits are left out of the result. */
struct titan_sample tm1629_decode_keys(const struct tm1629_keys *keys, const u8 *bytes,
				       u64 wanted)
{
	struct titan_sample sample = {};
	unsigned int i, row, col, bit;

	for (i = 0; i < DIV_ROUND_UP(keys->cols, 2); i++)
		sample.other |= (u64)(bytes[i] & ~keys->undefined) << i * BITS_PER_BYTE;

	for (col = 0; col < keys->cols; col++) {
		for (row = 0; row < keys->rows; row++) {
			bit = col / 2 * BITS_PER_BYTE + col % 2 * keys->even_shift + keys->bit[row];
			if (wanted & TITAN_KEY(row, col) && sample.other & BIT_ULL(bit)) {
				sample.down |= TITAN_KEY(row, col);
				sample.other &= ~BIT_ULL(bit);
			}
		}
	}

	return sample;
}
