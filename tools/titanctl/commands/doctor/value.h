/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef VALUE_H
#define VALUE_H

#include "dtbo.h"

/* What is wrong with a parameter as it was written. @why is NULL if it is valid. */
struct fault {
	const char *why, *fix;
};

/* @value is NULL if only the name was written. */
bool is_off(const char *value);
struct fault check_value(const struct parameter *parameter, const char *value);
const char *look_up(const char *table, const char *key);
bool node_has_value(const char *node, const struct parameter *parameter, const char *value);

#endif
