/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ANSWERS_H
#define ANSWERS_H

#include "lib/panel.h"

void load_answers(const struct panel *panel);
int count_answers(void);
const char *get_answer(int index);
void add_answer(const char *answer);
void truncate_answers(int count);

#endif
