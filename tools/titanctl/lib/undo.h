/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UNDO_H
#define UNDO_H

#include "panel.h"

/* The parts of a panel's state, in the order in which they are restored. */
enum undo_part { UNDO_LEVEL, UNDO_CONTENT, UNDO_STEP, UNDO_BLINK, UNDO_SINGLE_LEDS, UNDO_PARTS };

/* Holds signals, and has every part restored at exit. */
void undo_init(const struct panel *panel);
/* Records a write that restores @part. The writes are made in reverse order. */
void undo_add(enum undo_part part, const char *dir, const char *name, const char *text);
/* Restore @part only if it is then as it is now, so that another program's change stays. */
void undo_if_unchanged(enum undo_part part);
void undo_always(enum undo_part part);
void undo_now(enum undo_part part);
void undo_forget(enum undo_part part);

/* Keeps the records in a file too, for undo_recover(). Only one process per panel may. */
void undo_keep_journal(void);
/* Leaves that file for undo_recover(), and restores nothing. False if there is no such file. */
bool undo_hand_over(void);
/* Restores what a process that is gone has left in the file. */
void undo_recover(void);

#endif
