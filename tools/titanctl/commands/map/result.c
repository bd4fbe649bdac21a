// SPDX-License-Identifier: GPL-2.0-only
/* The settings that map copies from the loaded node to its result. */
#include "lib/dt.h"
#include "lib/util.h"
#include "result.h"

const struct setting settings[] = {
	{ "reg", CELLS, NULL },
	{ "titanmec,address-straps", CELLS, NULL },
	{ "stb-gpios", GPIOS, NULL },
	{ "clk-gpios", GPIOS, NULL },
	{ "dio-gpios", GPIOS, NULL },
	{ "dout-gpios", GPIOS, NULL },
	{ "spi-max-frequency", CELLS, "clock" },
	{ "spi-3wire", FLAG, "threewire" },
	{ "spi-lsb-first", FLAG, NULL },
	{ "vdd-supply", PHANDLE, NULL },
	{ "titanmec,grids", CELLS, NULL },
	{ "clock-frequency", CELLS, "clock" },
	{ "titanmec,pmos-commons", FLAG, "pmos" },
	{ "titanmec,external-clock", FLAG, "extclock" },
	{ "titanmec,no-framebuffer", FLAG, "nofb" },
	{ "default-brightness", CELLS, "brightness" },
	{ "max-brightness", CELLS, "max_brightness" },
	{ "retain-state-shutdown", FLAG, "retain" },
	{ "linux,default-trigger", TEXT, NULL },
	{ "titanmec,boot-message", TEXT, "text" },
	{ "titanmec,scroll-pause-ms", CELLS, "scroll_pause_ms" },
	{ "poll-interval", CELLS, "poll" },
	{ "debounce-delay-ms", CELLS, "debounce" },
	{ "autorepeat", FLAG, "repeat" },
	{}
};

/* The driver refuses a setting for something that the panel no longer has. */
bool keeps_setting(const struct wiring *wiring, const struct setting *setting)
{
	if ((streq(setting->parameter, "text") || streq(setting->parameter, "scroll_pause_ms")) &&
	    !wiring->num_digits && !wiring->matrix.width)
		return false;
	if (streq(setting->parameter, "nofb") && !wiring->matrix.width)
		return false;
	return dt_has(wiring->panel->node, setting->property);
}

/* Whether the bus came with a shipped overlay, which names it after its SDA pin. */
bool has_own_bus(const struct panel *panel)
{
	const char *bus = dt_parent(panel->node);

	return starts_with(dt_path(bus), "/i2c-sda") && dt_has(bus, "sda-gpios");
}
