/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UTF8_H
#define UTF8_H

#include <stdint.h>

/* Decodes one character and moves @text past it. A byte that is not UTF-8 is taken as Latin-1. */
uint32_t utf8_next(const uint8_t **text, const uint8_t *end);

#endif
