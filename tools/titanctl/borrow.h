/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BORROW_H
#define BORROW_H

#include "panel.h"

void borrow_panel(const struct panel *panel);
int wait_for(int fd, int other_fd, int timeout_ms);
char *read_typed_line(void);

#endif
