// SPDX-License-Identifier: GPL-2.0-only
/* Parse an installed overlay: whether it creates a panel, and its parameters. */
#include <endian.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/boot.h"
#include "lib/chip.h"
#include "lib/util.h"
#include "dtbo.h"

/* From the Devicetree Specification, "Flattened Devicetree (DTB) Format". */
#define MAGIC 0xd00dfeed
enum header { SIZE = 4, STRUCTURE = 8, STRINGS = 12, HEADER_SIZE = 40 };
enum token { BEGIN_NODE = 1, END_NODE, PROPERTY, NOP, END = 9 };

#define ALIGN(n) (((n) + 3) & ~3)

/* What ends the property's name in a parameter's target. The first four are for 1 to 8 bytes. */
#define SIGNS ".;:#?![{="

static bool is_number_sign(char sign)
{
	return memchr(SIGNS, sign, 4);
}

static uint32_t cell(const char *at)
{
	uint32_t value;

	memcpy(&value, at, sizeof(value));
	return be32toh(value);
}

/* A table takes any value if it has an entry that is empty or has no key. */
static const char *strict_choices(const char *table)
{
	const char *entries = format(",%.*s,", (int)strcspn(table, "}"), table);

	return strstr(entries, ",,") || strstr(entries, ",=") ? NULL : entries;
}

/* A target is a property's name, a sign for its type, and perhaps a literal or a table. */
static void add_target(struct parameter *parameter, const char *target)
{
	const char *sign = target + strcspn(target, SIGNS);
	const char *rest = sign + strcspn(sign, "{=");

	if (*rest == '=') {
		parameter->unconditional = true;
		if (starts_with(target, "compatible="))
			parameter->chip = rest + 1;
	} else if (strstr(rest, ",off=")) {
		parameter->handles_off = true;
	} else if (*rest == '{') {
		parameter->choices = parameter->choices ?: strict_choices(rest + 1);
		if (!parameter->property)
			parameter->type = CHOICE;
	} else if (!parameter->property) {
		parameter->property = *sign == '!' ? NULL : format("%.*s", (int)(sign - target), target);
		parameter->type = !*sign ? TEXT : *sign == '[' ? LIST : FLAG;
		if (is_number_sign(*sign)) {
			parameter->type = NUMBER;
			parameter->size = 1 << (strchr(SIGNS, *sign) - SIGNS);
			parameter->offset = atoi(sign + 1);
		}
	}
}

static void add_place(struct parameter *parameter, const char *target)
{
	const char *table = strchr(target, '{');

	if (starts_with(target, "target-path{"))
		parameter->bus_paths = table + 1;
	else if (starts_with(target, "name{") && !strstr(target, "__dormant__"))
		parameter->node_names = table + 1;
	else if (streq(target, "reg:0") || starts_with(target, "reg:0{"))
		parameter->addresses = table ? table + 1 : "}";
}

/*
 * Takes a target off the front of @data. A number's literal, or a value in its table, may be a
 * cell after the string; the table then goes on in another string. Such a value becomes "?".
 */
static const char *take_target(const char **data, const char *end)
{
	const char *start = *data, *sign = start + strcspn(start, SIGNS);
	char *target;
	int length;

	*data += strlen(start) + 1;
	if (!is_number_sign(*sign) || (*data)[-2] != '=' || *data > end)
		return start;
	if (!strchr(start, '{')) {
		*data += 4;
		return start;
	}
	target = arena_calloc(end - start + 1, 1);
	length = sprintf(target, "%s", start);
	while (target[length - 1] == '=' && end - *data > 4) {
		const char *more = *data + 4;
		int size = strnlen(more, end - more);

		length += sprintf(target + length, "?%s%.*s", *more == '}' ? "" : ",", size, more);
		*data = more + size + 1;
	}
	return target;
}

/* Each target follows a phandle. With phandle 0 it switches fragments instead. */
static struct parameter *read_parameter(const char *name, const char *data, const char *end)
{
	struct parameter *parameter = arena_calloc(1, sizeof(*parameter));

	parameter->name = name;
	while (end - data > 4) {
		bool has_phandle = cell(data);
		const char *target;

		data += 4;
		target = take_target(&data, end);
		if (has_phandle) {
			add_target(parameter, target);
			add_place(parameter, target);
		} else {
			parameter->unconditional |= !!strpbrk(target, "+-");
			parameter->handles_off |= !!strpbrk(target, "=!");
		}
	}
	return parameter;
}

static void add_label(struct overlay *overlay, const char *name)
{
	struct label *label = arena_calloc(1, sizeof(*label));

	*label = (struct label){ name, overlay->labels };
	overlay->labels = label;
	if (starts_with(name, "i2c") || starts_with(name, "spi"))
		overlay->bus = name;
}

/* Returns false if the blob is damaged. A NUL follows it, so every string is terminated. */
static bool walk(struct overlay *overlay)
{
	const char *blob = overlay->blob, *node = "", *label = NULL;
	uint32_t size = overlay->size, strings = cell(blob + STRINGS);
	struct parameter **end = &overlay->parameters;
	bool panel = false;
	int depth = 0;

	for (uint32_t at = cell(blob + STRUCTURE); at <= size - 4 && strings <= size;) {
		enum token token = cell(blob + at);

		at += 4;
		if (token == PROPERTY) {
			const char *name, *data = blob + at + 8;
			uint32_t length;

			if (size - at < 8)
				return false;
			length = cell(blob + at);
			if (length > size - at - 8 || cell(blob + at + 4) >= size - strings)
				return false;
			name = blob + strings + cell(blob + at + 4);
			at += 8 + ALIGN(length);
			/* __local_fixups__ has a node of that name too. */
			if (depth == 2 && streq(node, "__overrides__")) {
				*end = read_parameter(name, data, data + length);
				end = &(*end)->next;
			} else if (depth == 2 && streq(node, "__fixups__")) {
				add_label(overlay, name);
			} else if (streq(name, "clk-gpios") || streq(name, "sda-gpios")) {
				overlay->pin_node = overlay->pin_node ?: node;
			} else if (streq(name, "compatible")) {
				panel = find_chip(data) || starts_with(data, "titanmec,");
			} else if (streq(name, "label")) {
				label = data;
			}
		} else if (token == BEGIN_NODE || token == END_NODE) {
			/* A node's properties all come before its children. */
			if (panel && !overlay->has_panel) {
				overlay->has_panel = true;
				overlay->label = label;
				if (strchr(node, '@'))
					overlay->address = strtoul(strchr(node, '@') + 1, NULL, 16);
			}
			label = NULL;
			depth += token == BEGIN_NODE ? 1 : -1;
			node = token == BEGIN_NODE ? blob + at : "";
			at += token == BEGIN_NODE ? ALIGN(strlen(node) + 1) : 0;
		} else if (token != NOP) {
			return token == END;
		}
	}
	return false;
}

/* Returns NULL if the file is missing or damaged. Each file is read only once. */
const struct overlay *read_overlay(const char *name)
{
	static struct cached {
		struct overlay overlay;
		bool valid;
		struct cached *next;
	} *cache;
	struct cached *entry = cache;
	const char *blob;
	size_t size;

	while (entry && !streq(entry->overlay.name, name))
		entry = entry->next;
	if (!entry) {
		blob = read_file(overlay_path(name), &size);
		if (!blob)
			return NULL;
		entry = arena_calloc(1, sizeof(*entry));
		entry->overlay = (struct overlay){ .name = name, .blob = blob, .size = size };
		entry->valid = size >= HEADER_SIZE && cell(blob) == MAGIC &&
			       cell(blob + SIZE) <= size && walk(&entry->overlay);
		entry->next = cache;
		cache = entry;
	}
	return entry->valid ? &entry->overlay : NULL;
}

static int by_name(const void *a, const void *b)
{
	return strcmp((*(const struct overlay **)a)->name, (*(const struct overlay **)b)->name);
}

/* The installed tm16* overlays, sorted by name and ending with NULL. */
const struct overlay **shipped_overlays(void)
{
	static const struct overlay **overlays;
	const char *prefix;
	char **paths;
	int count = 0;

	if (overlays)
		return overlays;
	prefix = overlay_prefix();
	paths = list_dir(overlay_dir());
	while (paths[count])
		count++;
	overlays = arena_calloc(count + 1, sizeof(*overlays));
	for (count = 0; *paths; paths++) {
		char *dot = strrchr(*paths, '.');

		if (!starts_with(*paths, format("%stm16", prefix)) || !streq(dot, ".dtbo"))
			continue;
		*dot = '\0';
		overlays[count] = read_overlay(*paths + strlen(prefix));
		count += !!overlays[count];
	}
	qsort(overlays, count, sizeof(*overlays), by_name);
	return overlays;
}

const struct parameter *find_parameter(const struct overlay *overlay, const char *name)
{
	const struct parameter *parameter = overlay->parameters;

	while (parameter && !streq(parameter->name, name))
		parameter = parameter->next;
	return parameter;
}
