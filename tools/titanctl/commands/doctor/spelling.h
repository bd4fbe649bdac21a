/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SPELLING_H
#define SPELLING_H

#include <stdbool.h>

const char *normalize(const char *text);
int edit_distance(const char *typed, const char *name);
const char *wrap(const char *text);

#endif
