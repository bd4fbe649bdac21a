/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef READINGS_H
#define READINGS_H

#include <stdbool.h>

/* These give false or NULL if there is nothing to read. */
bool read_temperature(double *degrees);
bool read_load(double *load);
const char *read_address(void);

#endif
