/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef REPORT_H
#define REPORT_H

#include <stdbool.h>

#define INSTALL "In the titan-auxdisplay folder, run: sudo make install"

void heading(const char *title);
void remark(const char *kind, const char *what);
/* Each returns what a check does: whether all is well. */
bool fine(const char *what);
bool problem(const char *what, const char *remedy);
int count_problems(void);

#endif
