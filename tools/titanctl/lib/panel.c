// SPDX-License-Identifier: GPL-2.0-only
/* Finding panels in sysfs, and reading and writing their files. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static void find_digits(struct panel *panel)
{
	panel->num_segments = exists(format("%s/map_seg14", panel->dir)) ? 14 : 7;
	if (exists(format("%s/segments_mask", panel->dir))) {
		panel->num_digits = read_words(panel, "segments_mask", &panel->digit_masks);
	} else if (exists(format("%s/segments", panel->dir))) {
		/* The modules of 1.1 stay loaded after an upgrade. Rely on no dot or colon. */
		panel->num_digits = read_words(panel, "segments", &panel->digit_masks);
		for (int i = 0; i < panel->num_digits; i++)
			panel->digit_masks[i] = BIT(panel->num_segments) - 1;
	}
}

static ino_t inode_of(const char *path)
{
	struct stat file;

	return stat(path, &file) ? 0 : file.st_ino;
}

bool panel_is_gone(const struct panel *panel)
{
	return inode_of(panel->first_attr) != panel->inode;
}

void exit_if_gone(const struct panel *panel)
{
	if (panel_is_gone(panel))
		errx(1, "%s has gone", shell_quote(panel->name));
}

void check_writable(const struct panel *panel, const char *name)
{
	if (access(format("%s/%s", panel->dir, name), W_OK))
		errx(1, "you may not write to %s; use sudo, or see \"titanctl doctor\"", panel->dir);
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
	find_digits(panel);
	panel->first_attr = format("%s/message", dir);
	if (!exists(panel->first_attr))
		panel->first_attr = format("%s/frame", dir);
	panel->inode = inode_of(panel->first_attr);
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

/* NULL if there is none. */
const char *active_trigger(const char *led)
{
	char *list = read_attr(led, "trigger");
	char *name = list ? strchr(list, '[') : NULL;

	if (!name || starts_with(name++, "[none]"))
		return NULL;
	return strsep(&name, "]");
}

/* The brightness that the user has set. Under a trigger, "brightness" reads 0 between flashes. */
int read_level(const struct panel *panel)
{
	const char *level = active_trigger(panel->dir) ? read_attr(panel->dir, "user_brightness") : NULL;

	return atoi(level ?: read_attr(panel->dir, "brightness") ?: "0");
}

/* A string that tells one content from another, and stays the same while the driver scrolls. */
const char *read_content(const struct panel *panel)
{
	const char *message = read_attr(panel->dir, "message");

	if (message && *message)
		return message;
	return format("\n%s", read_attr(panel->dir, panel->num_digits ? "segments" : "frame") ?: "");
}

struct picture read_picture(const struct panel *panel)
{
	struct picture picture = {
		.num_segments = panel->num_segments,
		.masks = exists(format("%s/segments_mask", panel->dir)) ? panel->digit_masks : NULL,
		.pixels = read_attr(panel->dir, "pixels"),
		.brightness = atoi(must_read(panel->dir, "brightness")),
		.max_brightness = atoi(must_read(panel->dir, "max_brightness")),
	};
	struct single_led *leds;
	uint32_t *digits;

	if (panel->num_digits) {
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
