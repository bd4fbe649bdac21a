/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "lib/panel.h"
#include "report.h"

/* @nodes is the NULL-terminated list of all panels' nodes. */
void check_config(const char **nodes);
bool check_module(const char *module, enum bus bus);
void explain_no_panel(const char *node);
bool check_pins(const char *node, bool bound);
bool check_permissions(const struct panel *panel);

#endif
