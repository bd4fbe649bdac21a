/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef REPORT_H
#define REPORT_H

#include <stdbool.h>

#define INSTALL "In the titan-auxdisplay directory, run: sudo make install"

void heading(const char *title);
void report(const char *kind, const char *what);
/* These return true and false, for a check to pass on. */
bool report_ok(const char *what);
bool problem(const char *what, const char *fix);
int count_problems(void);

#endif
