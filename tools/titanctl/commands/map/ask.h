/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ASK_H
#define ASK_H

#include "lib/util.h"
#include "wiring.h"

/* The saved answer for a key press: its row and column. */
#define PRESSED "pressed %d %d"

void run_questions(void (*questions)(struct wiring *wiring), struct wiring *wiring, int keys);

/* For use inside @questions. */
void light(const struct frame *frame);
PRINTF(1) void prompt(const char *fmt, ...);
void prompt_picture(const struct picture *picture);
void prompt_segment_names(int num_segments);
const char *ask(const char *question);
const char *ask_or_press(const char *question);
bool ask_yes(const char *question);
int ask_number(const char *question, int min, int max);
int parse_number(const char **text);
__attribute__((noreturn)) void reject(const char *why);

#endif
