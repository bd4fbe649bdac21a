/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NAMES_H
#define NAMES_H

#include "dtbo.h"

bool looks_like_panel(const char *overlay_name);
const char *advise_overlay(const char *name);
const struct parameter *nearest_parameter(const struct overlay *overlay, const char *name);
const char *advise_parameter(const struct overlay *overlay, const char *name, const char *value);

#endif
