// SPDX-License-Identifier: GPL-2.0-only
/* Finding panels in sysfs, and reading and writing their files. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "dt.h"
#include "panel.h"
#include "util.h"

#define LED_CLASS "/sys/class/leds"

char *must_read(const char *dir, const char *name)
{
	char *text = read_attr(dir, name);

	if (!text)
		err(1, "cannot read %s/%s", dir, name);
	return text;
}

void must_write(const char *dir, const char *name, const char *text)
{
	if (!write_attr(dir, name, text))
		errx(1, "cannot write %s/%s: %s; try \"titanctl doctor\"", dir, name,
		     strerror(errno));
}

/* Returns how many hex words the file has. */
int read_words(const struct panel *panel, const char *name, uint32_t **words)
{
	char *text = must_read(panel->dir, name), *word;
	int count = 0;

	*words = arena_calloc(strlen(text) + 1, sizeof(**words));
	while ((word = strsep(&text, " \n")))
		if (*word)
			(*words)[count++] = strtoul(word, NULL, 16);
	return count;
}

void write_words(const struct panel *panel, const char *name, const uint32_t *words, int count)
{
	const char *text = "";

	for (int i = 0; i < count; i++)
		text = format("%s%x ", text, words[i]);
	must_write(panel->dir, name, text);
}

static const char *device_file(const char *dir, const char *prefix)
{
	for (char **entry = list_dir(dir); *entry; entry++)
		if (starts_with(base_name(*entry), prefix))
			return base_name(*entry);
	return NULL;
}

static void find_children(struct panel *panel)
{
	char **inputs = list_dir(format("%s/input", panel->device));
	const char *event = *inputs ? device_file(*inputs, "event") : NULL;
	const char *framebuffer = device_file(format("%s/graphics", panel->device), "fb");
	int count = 0;

	panel->event = event ? format("/dev/input/%s", event) : NULL;
	panel->framebuffer = framebuffer ? format("/dev/%s", framebuffer) : NULL;
	panel->leds = list_dir(format("%s/leds", panel->device));
	for (char **led = panel->leds; *led; led++)
		if (!streq(base_name(*led), panel->name))
			panel->leds[count++] = format(LED_CLASS "/%s", base_name(*led));
	panel->leds[count] = NULL;
}

static int count_chips(const char *node)
{
	struct dt_gpio *strobes;
	uint32_t *cells;

	return dt_cells(node, "titanmec,address-straps", &cells) ?:
	       dt_gpios(node, "stb-gpios", &strobes) ?: 1;
}

static struct panel *open_panel(const char *dir)
{
	const char *node = real_path(format("%s/device/of_node", dir));
	const struct chip *chip = node ? node_chip(node) : NULL;
	struct panel *panel;
	uint32_t *words;

	if (!chip || !chip->module || !exists(format("%s/frame_mask", dir)))
		return NULL;
	panel = arena_calloc(1, sizeof(*panel));
	panel->name = base_name(dir);
	panel->dir = dir;
	panel->device = real_path(format("%s/device", dir));
	panel->node = node;
	panel->chip = chip;
	panel->bus = node_bus(node);
	panel->num_chips = count_chips(node);
	panel->num_grids = read_words(panel, "frame", &words);
	panel->grids_per_chip = panel->num_grids / panel->num_chips;
	read_words(panel, "frame_mask", &words);
	panel->mask = words[0];
	if (panel->num_grids > MAX_GRIDS)
		errx(1, "%s has %d grids, too many for this version", dir, panel->num_grids);
	find_children(panel);
	return panel;
}

struct panel *find_panels(void)
{
	struct panel *first = NULL, **end = &first;

	for (char **dir = list_dir(LED_CLASS); *dir; dir++) {
		*end = open_panel(*dir);
		if (*end)
			end = &(*end)->next;
	}
	return first;
}

/* The panel of that name or path; without a name, the only one. */
const struct panel *choose_panel(const char *name)
{
	const struct panel *panels = find_panels();
	const char *names = "";

	if (!panels)
		errx(1, "there is no panel; \"titanctl doctor\" says why");
	for (const struct panel *panel = panels; panel; panel = panel->next) {
		if (name ? streq(name, panel->name) || streq(real_path(name), real_path(panel->dir)) :
			   !panels->next)
			return panel;
		names = format("%s %s", names, shell_quote(panel->name));
	}
	if (name)
		errx(1, "there is no panel %s, only:%s", shell_quote(name), names);
	errx(2, "name one of the panels:%s", names);
}

/* The number that the device tree gives to the grid at @index in "frame". */
int panel_grid(const struct panel *panel, int index)
{
	int stride = driven_by(panel->chip, "tm1680") ? 16 : 8;

	return index / panel->grids_per_chip * stride + index % panel->grids_per_chip;
}

const char *panel_describe_chips(const struct panel *panel)
{
	const char *name = chip_name(panel->chip);

	if (panel->bus == ON_SPI)
		return format("%s on SPI", name);
	return panel->num_chips > 1 ? format("%d x %s", panel->num_chips, name) : name;
}

/* A single LED's name without the panel's label in front. */
const char *panel_led_name(const struct panel *panel, const char *led)
{
	const char *name = base_name(led);

	if (!starts_with(name, format("%s:", panel->name)))
		return name;
	name += strlen(panel->name);
	return name + strspn(name, ":");
}

struct picture read_picture(const struct panel *panel)
{
	struct picture picture = {
		.num_segments = exists(format("%s/map_seg14", panel->dir)) ? 14 : 7,
		.pixels = read_attr(panel->dir, "pixels"),
		.brightness = atoi(must_read(panel->dir, "brightness")),
		.max_brightness = atoi(must_read(panel->dir, "max_brightness")),
	};
	struct single_led *leds;
	uint32_t *digits;

	if (exists(format("%s/segments", panel->dir))) {
		picture.num_digits = read_words(panel, "segments", &digits);
		picture.digits = digits;
	}
	while (panel->leds[picture.num_leds])
		picture.num_leds++;
	leds = arena_calloc(picture.num_leds + 1, sizeof(*leds));
	for (int i = 0; i < picture.num_leds; i++) {
		leds[i].name = panel_led_name(panel, panel->leds[i]);
		leds[i].lit = atoi(must_read(panel->leds[i], "brightness"));
	}
	picture.leds = leds;
	return picture;
}
