/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NIGHT_H
#define NIGHT_H

#include <time.h>

#include "lib/panel.h"

/* In minutes after midnight. If the two are equal, there is no night. */
struct night {
	int start, end;
};

struct night parse_night(const char *text);
void follow_night(const struct panel *panel, struct night night, const struct tm *local);

#endif
