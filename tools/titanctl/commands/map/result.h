/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RESULT_H
#define RESULT_H

#include "wiring.h"

/* A property that is not about wiring, and so is copied from the loaded node. */
struct setting {
	const char *property;
	enum { CELLS, FLAG, TEXT, GPIOS, PHANDLE } type;
	const char *parameter;	/* of the shipped overlays, if one sets just this */
};

extern const struct setting settings[];

bool keeps_setting(const struct wiring *wiring, const struct setting *setting);
bool has_own_bus(const struct panel *panel);
bool print_config_lines(const struct wiring *wiring);
void write_overlay_source(const struct wiring *wiring);

#endif
