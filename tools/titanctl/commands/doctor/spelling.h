/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SPELLING_H
#define SPELLING_H

#include <stdbool.h>

const char *bare(const char *text);
int mistakes(const char *typed, const char *name);
const char *wrap(const char *text);

#endif
