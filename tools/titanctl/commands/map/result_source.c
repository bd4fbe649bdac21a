// SPDX-License-Identifier: GPL-2.0-only
/* Any wiring as an overlay source, which needs dtc alone. */
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/util.h"
#include "result.h"

static FILE *out;
static int depth;

static PRINTF(1) void line(const char *fmt, ...)
{
	va_list args;

	for (int i = 0; i < depth; i++)
		fputc('\t', out);
	va_start(args, fmt);
	vfprintf(out, fmt, args);
	va_end(args);
	fputc('\n', out);
}

static void open_node(const char *name)
{
	fputc('\n', out);
	line("%s {", name);
	depth++;
}

static void close_node(void)
{
	depth--;
	line("};");
}

static void put_address_cells(int count)
{
	line("#address-cells = <%d>;", count);
	line("#size-cells = <0>;");
}

static void put_text(const char *property, const char *text)
{
	const char *escaped = "";

	for (const unsigned char *c = (const unsigned char *)text; *c; c++)
		escaped = format(isprint(*c) && !strchr("\"\\", *c) ? "%s%c" : "%s\\x%02x",
				 escaped, *c);
	line("%s = \"%s\";", property, escaped);
}

static const char *join_cells(const uint32_t *cells, int count)
{
	char *text = "";

	for (int i = 0; i < count; i++)
		text = format("%s %u", text, cells[i]);
	return trim(text);
}

static const char *reference(const char *node)
{
	const char *label = dt_label(node);

	if (label)
		return format("&%s", label);
	printf("%s has no label, so the overlay fits only this exact device tree.\n", dt_path(node));
	return format("%#x", dt_cell(node, "phandle", 0));
}

static void copy_gpios(const char *node, const char *property)
{
	struct dt_gpio *gpios;
	int count = dt_gpios(node, property, &gpios);
	const char *list = "";

	for (int i = 0; i < count; i++)
		list = format("%s%s<%s %s>", list, i ? ", " : "", reference(gpios[i].controller),
			      join_cells(gpios[i].cells, gpios[i].num_cells));
	line("%s = %s;", property, list);
}

static void copy_setting(const char *node, const struct setting *setting)
{
	const char *property = setting->property, *target;
	uint32_t *cells;
	int count = dt_cells(node, property, &cells);

	switch (setting->type) {
	case CELLS:
		line("%s = <%s>;", property, join_cells(cells, count));
		break;
	case FLAG:
		line("%s;", property);
		break;
	case TEXT:
		put_text(property, dt_string(node, property));
		break;
	case GPIOS:
		copy_gpios(node, property);
		break;
	case PHANDLE:
		target = dt_by_phandle(dt_cell(node, property, 0));
		if (target)
			line("%s = <%s>;", property, reference(target));
		break;
	}
}

static int grid_of(const struct wiring *wiring, int led)
{
	return panel_grid(wiring->panel, LED_GRID(led));
}

static const char *coordinates(const struct wiring *wiring, int led)
{
	if (led == NONE)
		return format("<%#x %#x>", NO_LINE, NO_LINE);
	return format("<%d %d>", grid_of(wiring, led), LED_SEGMENT(led));
}

/* A colon or an icon has one LED or two. */
static void put_leds(const struct wiring *wiring, const char *property, int first, int second)
{
	line("%s = %s%s;", property, coordinates(wiring, first),
	     second == NONE ? "" : format(", %s", coordinates(wiring, second)));
}

static void put_digit(const struct wiring *wiring, int d)
{
	const int *leds = wiring->digits[d], *marks = leds + wiring->num_segments;
	const char *list = coordinates(wiring, leds[0]);

	for (int part = 1; part < wiring->num_segments; part++)
		list = format("%s, %s", list, coordinates(wiring, leds[part]));
	open_node(format("digit@%x", d));
	line("reg = <%d>;", d);
	line("segments = %s;", list);
	if (marks[0] != NONE)
		line("dot = %s;", coordinates(wiring, marks[0]));
	if (marks[1] != NONE)
		put_leds(wiring, "colon", marks[1], marks[2]);
	close_node();
}

static void put_characters(const struct wiring *wiring)
{
	struct lines lines;

	if (wiring->matrix.width) {
		line("titanmec,matrix-size = <%d %d>;", wiring->matrix.width, wiring->matrix.height);
		if (wiring->matrix.swap)
			line("titanmec,swap-xy;");
		if (wiring->matrix.flip_x)
			line("titanmec,flip-x;");
		if (wiring->matrix.flip_y)
			line("titanmec,flip-y;");
		if (wiring->matrix.block_rotation)
			line("titanmec,block-rotation = <%d>;", wiring->matrix.block_rotation);
	} else if (find_lines(wiring, &lines)) {
		if (lines.anode)
			line("titanmec,common-anode;");
		line("titanmec,digit-lines = /bits/ 8 <%s>;", join_digit_lines(wiring, &lines, " %d"));
		line("titanmec,segment-lines = /bits/ 8 <%s>;",
		     join_segment_lines(wiring, &lines, " %d"));
		if (join_colon(wiring, " %d"))
			line("titanmec,colon-leds = /bits/ 8 <%s>;", join_colon(wiring, " %d"));
	} else if (wiring->num_digits) {
		open_node("digits");
		put_address_cells(1);
		for (int d = 0; d < wiring->num_digits; d++)
			put_digit(wiring, d);
		close_node();
	}
}

static int other_led_of_icon(const struct wiring *wiring, int led)
{
	for (int other = 0; other < MAX_LEDS; other++)
		if (other != led && streq(wiring->icons[other], wiring->icons[led]))
			return other;
	return NONE;
}

static void put_icons(const struct wiring *wiring)
{
	open_node("leds");
	put_address_cells(2);
	for (int led = 0; led < MAX_LEDS; led++) {
		int second = wiring->icons[led] ? other_led_of_icon(wiring, led) : NONE;

		if (!wiring->icons[led] || (second != NONE && second < led))
			continue;
		open_node(format("led@%x,%x", grid_of(wiring, led), LED_SEGMENT(led)));
		put_leds(wiring, "reg", led, second);
		put_text("function", wiring->icons[led]);
		close_node();
	}
	close_node();
}

static void put_keys(const struct wiring *wiring)
{
	line("/* A byte of row, a byte of column, two of key code */");
	line("linux,keymap = <");
	for (const struct key *key = wiring->keys; key < wiring->keys + wiring->num_keys; key++)
		line("\t0x%02x%02x%04x /* %s */", key->row, key->column, key->code,
		     key_name(key->code));
	line(">;");
}

static void put_panel(const struct wiring *wiring)
{
	const struct panel *panel = wiring->panel;

	open_node(base_name(panel->node));
	put_text("compatible", panel->chip->compatible);
	put_text("label", panel->name);
	for (const struct setting *setting = settings; setting->property; setting++)
		if (keeps_setting(wiring, setting))
			copy_setting(panel->node, setting);
	if (wiring->point)
		line("titanmec,colon-is-point;");
	if (wiring->num_keys)
		put_keys(wiring);
	put_characters(wiring);
	if (count_icons(wiring))
		put_icons(wiring);
	close_node();
}

/* A Pi's tree has a spidev node on each chip select. Returns how many fragments that took. */
static int free_chip_select(const struct panel *panel)
{
	const char *spidev = format("%s/spidev@%x", dt_parent(panel->node),
				    dt_cell(panel->node, "reg", 0));

	if (!dt_has(spidev, "compatible"))
		return 0;
	open_node("fragment@0");
	put_text("target-path", dt_path(spidev));
	open_node("__overlay__");
	line("status = \"disabled\";");
	close_node();
	close_node();
	return 1;
}

static void put_overlay(const struct wiring *wiring)
{
	const char *parent = dt_parent(wiring->panel->node);
	bool own_bus = has_own_bus(wiring->panel);

	line("/* Written by titanctl map. Coordinates are <grid segment>, counted from 0. */");
	line("/dts-v1/;");
	line("/plugin/;");
	open_node("/");
	if (!is_built_in(wiring->panel->node))
		line("compatible = \"brcm,bcm2835\";");
	open_node(format("fragment@%d", free_chip_select(wiring->panel)));
	put_text("target-path", own_bus ? "/" : dt_path(parent));
	open_node("__overlay__");
	if (own_bus) {
		open_node(base_name(parent));
		line("compatible = \"i2c-gpio\";");
		copy_gpios(parent, "sda-gpios");
		copy_gpios(parent, "scl-gpios");
		line("i2c-gpio,delay-us = <%u>;", dt_cell(parent, "i2c-gpio,delay-us", 5));
	}
	if (wiring->panel->bus != ON_GPIO) {
		line("status = \"okay\";");
		put_address_cells(1);
	}
	put_panel(wiring);
	while (depth)
		close_node();
}

static void print_install_steps(const struct panel *panel, const char *name)
{
	bool kept = exists(OWN_OVERLAYS);

	if (is_built_in(panel->node) || !supports_overlays()) {
		if (!supports_overlays())
			printf("The running device tree has no __symbols__, so no overlay applies.\n");
		printf("The panel's node is in %s.dts. Put it in place of %s\n"
		       "in the source of this board's device tree, build that, and reboot.\n",
		       name, dt_path(panel->node));
		return;
	}
	printf("Overlay parameters cannot express this panel, so it is in %s.dts. Install it:\n\n"
	       "sudo dtc -@ -I dts -O dtb -o %s %s.dts\n%s\n"
	       "In %s, replace this panel's lines with this one, %s:\n\n"
	       "dtoverlay=%s\n", name,
	       kept ? format(OWN_OVERLAYS "/%s.dtbo", name) : overlay_path(name), name,
	       kept ? COPY_OVERLAYS "\n" : "", user_config_file(), reboot_advice(), name);
}

void write_overlay_source(const struct wiring *wiring)
{
	const char *name = "my-panel", *file;

	for (int n = 2;; n++) {
		file = format("%s.dts", name);
		if (!exists(overlay_path(name)) && !exists(format(OWN_OVERLAYS "/%s.dtbo", name))) {
			out = fopen(file, "wx");
			if (out)
				break;
			if (errno != EEXIST)
				err(1, "the answers are saved, but %s cannot be written here", file);
		}
		name = format("my-panel-%d", n);
	}
	put_overlay(wiring);
	if (fflush(out) || ferror(out) || fclose(out)) {
		warn("the answers are saved, but %s cannot be written here", file);
		unlink(file);
		exit(1);
	}
	print_install_steps(wiring->panel, name);
}
