/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MAP_H
#define MAP_H

#include "wiring.h"

/* The stages of the interview. */
void map_regular_digits(struct wiring *wiring);
void map_matrix(struct wiring *wiring);
void map_single_leds(struct wiring *wiring);
void map_keys(struct wiring *wiring);
const char *ask_final(struct wiring *wiring, const char *question);

#endif
