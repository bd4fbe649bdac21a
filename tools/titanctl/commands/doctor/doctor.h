/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "lib/panel.h"
#include "report.h"

struct request;

/* @nodes is the NULL-terminated list of all panels' nodes. */
void check_config(const char **nodes);
void check_merges(struct request *requests);
bool check_tree(const struct request *request);
bool check_enabled(const char *node);
void check_spi_pins(const char *controller);
bool check_module(const char *module, enum bus bus);
void explain_no_panel(const char *node);
bool check_pins(const char *node, bool bound);
bool check_permissions(const struct panel *panel);
void note_keypad_readers(const struct panel *panel);

#endif
