/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TAKEOVER_H
#define TAKEOVER_H

#include "panel.h"
#include "undo.h"

/* Excludes another clock, test or map until exit, and waits for notices to end. */
void claim_panel(const struct panel *panel);
bool panel_is_claimed(const struct panel *panel);

/* What these change is restored by undo_now(), or at exit. */
void save_content(const struct panel *panel);
void save_level(const struct panel *panel);
void allow_scrolling(const struct panel *panel);
void override_blink(const struct panel *panel, bool blink);
void take_over_panel(const struct panel *panel);

int wait_for(int fd, int other_fd, int timeout_ms);
char *read_input_line(void);

#endif
