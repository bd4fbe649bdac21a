// SPDX-License-Identifier: GPL-2.0-only
/* Which programs hold a panel's keypad open. The driver polls the keys for as long as one does. */
#include <ctype.h>
#include <unistd.h>

#include "lib/boot.h"
#include "lib/util.h"
#include "doctor.h"

/* stat() would hang on a process's file on a dead network mount. */
static bool has_open(const char *process, const char *path)
{
	size_t mark = arena_mark();
	bool found = false;

	for (char **fd = list_dir(format("%s/fd", process)); *fd && !found; fd++) {
		char target[64] = "";

		found = readlink(*fd, target, sizeof(target) - 1) > 0 && streq(target, path);
	}
	arena_release(mark);
	return found;
}

void note_keypad_readers(const struct panel *panel)
{
	bool any = false;

	if (!panel->event)
		return;
	for (char **process = list_dir("/proc"); *process; process++) {
		const char *pid = base_name(*process);

		if (!isdigit((unsigned char)*pid) || !has_open(*process, panel->event))
			continue;
		report("note", format("%s (PID %s) holds the keypad open, so the keys are polled",
				      read_attr(*process, "comm") ?: "a program", pid));
		any = true;
	}
	if (any)
		report("", format("If the board has no keys, %s to free the bus.",
				  is_built_in(panel->node) ? "remove linux,keymap from its node" :
							     "add nokeys to its line"));
	else if (getuid())
		report_ok("none of your programs holds the keypad open; sudo checks the others");
}
