/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TAKEOVER_H
#define TAKEOVER_H

#include "panel.h"

void take_over_content(const struct panel *panel);
void override_attr(const struct panel *panel, const char *name, const char *text);
void take_over_panel(const struct panel *panel);
int wait_for(int fd, int other_fd, int timeout_ms);
char *read_input_line(void);

#endif
