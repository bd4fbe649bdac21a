// SPDX-License-Identifier: GPL-2.0-only
/* A panel's keys, through its event device. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <string.h>
#include <unistd.h>

#include "keys.h"
#include "util.h"

static const char * const names[KEY_CNT] = {
#include "keynames.inc"
};

/* Returns -1 if the panel has no keys. No other program sees them while this one has them. */
int open_keys(const struct panel *panel)
{
	int fd;

	if (!panel->event)
		return -1;
	fd = open(panel->event, O_RDONLY | O_NONBLOCK);
	if (fd < 0)
		errx(1, "cannot read %s: %s; try \"titanctl doctor\"", panel->event,
		     strerror(errno));
	if (ioctl(fd, EVIOCGRAB, 1))
		errx(1, "another program keeps %s to itself", panel->event);
	return fd;
}

/* The scan codes of the chips with ten key columns have four bits for the column. */
static int row_shift(const struct panel *panel)
{
	return same(panel->chip, "tm1628") || same(panel->chip, "tm1668") ? 4 : 3;
}

/* Returns false if no press is waiting. */
bool read_press(const struct panel *panel, int fd, struct key *key)
{
	struct input_event event;

	/* The kernel hands over a scan code and its key together. */
	while (read(fd, &event, sizeof(event)) == sizeof(event)) {
		if (event.type == EV_MSC && event.code == MSC_SCAN) {
			key->row = event.value >> row_shift(panel);
			key->column = event.value & (BIT(row_shift(panel)) - 1);
		} else if (event.type == EV_KEY && event.value == 1) {
			key->code = event.code;
			return true;
		}
	}
	if (errno != EAGAIN)
		err(1, "cannot read %s", panel->event);
	return false;
}

const char *key_name(int code)
{
	return code < KEY_CNT && names[code] ? names[code] : format("%#x", code);
}

/* Returns 0 if there is no such name. */
int key_code(const char *name)
{
	for (int code = 0; code < KEY_CNT; code++)
		if (names[code] && !strcasecmp(names[code], name))
			return code;
	return 0;
}
