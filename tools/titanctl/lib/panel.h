/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PANEL_H
#define PANEL_H

#include <stdint.h>
#include <sys/types.h>

#include "chip.h"
#include "terminal.h"

#define MAX_GRIDS 64
/* The video group can write here, and the clock's service can read. It may be missing. */
#define RUN_DIR "/run/titan-auxdisplay"

struct panel {
	const char *name;	/* under /sys/class/leds */
	const char *dir;
	const char *device;	/* its device's directory in sysfs */
	const char *node;	/* its device-tree node */
	const struct chip *chip;
	enum bus bus;
	const char *event;	/* in /dev, or NULL */
	const char *framebuffer;
	char **leds;		/* the single LEDs' directories, ending with NULL */
	int num_chips;
	int num_grids;		/* of all chips together */
	int grids_per_chip;
	uint32_t mask;		/* the segments that exist */
	int num_digits;
	int num_segments;	/* of a digit: 7 or 14 */
	uint32_t *digit_masks;	/* as in the file "segments_mask" */
	const char *first_attr;	/* the first of its files to go when it is unbound */
	ino_t inode;		/* of that file, which a new bind changes */
	struct panel *next;
};

struct panel *find_panels(void);
const struct panel *choose_panel(const char *name);
int panel_grid(const struct panel *panel, int index);
const char *panel_describe_chips(const struct panel *panel);
const char *panel_led_name(const struct panel *panel, const char *led);
bool panel_is_gone(const struct panel *panel);
const char *active_trigger(const char *led);
int read_level(const struct panel *panel);
const char *read_content(const struct panel *panel);

/* These exit on failure. */
void exit_if_gone(const struct panel *panel);
void check_writable(const struct panel *panel, const char *name);
char *must_read(const char *dir, const char *name);
void must_write(const char *dir, const char *name, const char *text);
int read_words(const struct panel *panel, const char *name, uint32_t **words);
void write_words(const struct panel *panel, const char *name, const uint32_t *words, int count);
struct picture read_picture(const struct panel *panel);

#endif
