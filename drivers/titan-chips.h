/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a chip driver gives the core, and the core's entry points.
 */
#ifndef TITAN_CHIPS_H
#define TITAN_CHIPS_H

#include <linux/bits.h>
#include <linux/pm.h>
#include <linux/types.h>

#define TITAN_MAX_CHIPS		8
#define TITAN_MAX_GRIDS		64	/* of all chips together */
#define TITAN_MAX_RAM		48	/* bytes, of one chip */
#define TITAN_KEY_ROWS		4	/* from one chip's first key row to the next one's */

/* A key's bit in the set of one chip's keys. */
#define TITAN_KEY(row, col)	BIT_ULL((row) * 16 + (col))

struct device;
struct titan_chips;

/**
 * struct titan_mode - one way to share a chip's pins between grids and segments
 * @grids: how many grids there are
 * @ram_size: bytes of display RAM
 * @segments: mask of the segments that exist
 */
struct titan_mode {
	u8 grids;
	u8 ram_size;
	u32 segments;
};

/**
 * struct titan_light - how the content is lit
 * @level: 0 for off, or 1 to &titan_chips.levels
 * @blink: 0 for steady, or an index into &titan_chips.blink_ms
 */
struct titan_light {
	u8 level;
	u8 blink;
};

/**
 * struct titan_ops - chip operations. They may sleep, and never run concurrently.
 * @probe: optional: check the powered chips, and log why if they are unusable
 * @start: optional: bring all chips from power-on to where @setup takes over
 * @setup: configure one chip, whatever its state. A healthy one must not flicker.
 * @pack: turn one chip's grids into the bytes of its RAM
 * @write: send @len bytes to the RAM at byte @offset
 * @light: go from @old to @new. @old is NULL after @setup and a write of all RAM.
 * @ping: 0 if the chip answers, -EOPNOTSUPP if it cannot be asked
 * @read_keys: for chips with keys: set @down to those of @wanted that are pressed.
 *             -ENXIO if the chip does not answer.
 */
struct titan_ops {
	int (*probe)(struct titan_chips *chips);
	void (*start)(struct titan_chips *chips);
	int (*setup)(struct titan_chips *chips, unsigned int chip, struct titan_light light);
	void (*pack)(const struct titan_mode *mode, const u32 *grid, u8 *ram);
	int (*write)(struct titan_chips *chips, unsigned int chip, unsigned int offset,
		     const u8 *data, unsigned int len);
	int (*light)(struct titan_chips *chips, unsigned int chip, struct titan_light new,
		     const struct titan_light *old);
	int (*ping)(struct titan_chips *chips, unsigned int chip);
	int (*read_keys)(struct titan_chips *chips, unsigned int chip, u64 wanted, u64 *down);
};

/**
 * struct titan_chips - the chips of one panel, all of one kind
 * @ops: how to drive them
 * @count: how many there are
 * @grid_stride: from one chip's first grid to the next one's
 * @modes: the chip's modes, the preferred one first
 * @num_modes: how many there are
 * @num_auto_modes: how many of the first @modes may be used without being asked for
 * @mode: the mode in use; the core sets it before it calls any operation
 * @levels: how many brightness levels there are, besides off
 * @sleeps: a dark chip has no clock, and may miss what is written to its RAM
 * @blink_ms: the on and off time of each hardware blink rate, from index 1
 * @num_blinks: the last index of @blink_ms, 0 for none
 * @key_rows: key rows of one chip, 0 for none
 * @key_cols: key columns
 * @overhead: the bytes that a write costs besides its data
 * @max_write: the most data bytes in one write
 * @transactions: counted by the chip driver
 * @bytes: counted by the chip driver, in both directions, without I2C addresses
 */
struct titan_chips {
	const struct titan_ops *ops;
	unsigned int count;
	unsigned int grid_stride;
	const struct titan_mode *modes;
	unsigned int num_modes;
	unsigned int num_auto_modes;
	const struct titan_mode *mode;
	unsigned int levels;
	bool sleeps;
	const u16 *blink_ms;
	unsigned int num_blinks;
	unsigned int key_rows;
	unsigned int key_cols;
	unsigned int overhead;
	unsigned int max_write;
	unsigned long transactions;
	unsigned long bytes;
};

int devm_titan_panel_register(struct device *dev, struct titan_chips *chips);
void titan_panel_shutdown(struct device *dev);

extern const struct dev_pm_ops titan_panel_pm_ops;

#endif
