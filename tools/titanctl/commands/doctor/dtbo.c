// SPDX-License-Identifier: GPL-2.0-only
/* Parse an installed overlay: whether it creates a panel, and its parameters. */
#include <endian.h>
#include <stdint.h>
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
	static const char widths[] = ".;:#";
	const char *sign = target + strcspn(target, ".;:#?![{=");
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
		if (*sign && strchr(widths, *sign)) {
			parameter->type = NUMBER;
			parameter->size = 1 << (strchr(widths, *sign) - widths);
			parameter->offset = atoi(sign + 1);
		}
	}
}

/* Each target follows a phandle. With phandle 0 it switches fragments instead. */
static struct parameter *read_parameter(const char *name, const char *data, const char *end)
{
	struct parameter *parameter = arena_calloc(1, sizeof(*parameter));

	parameter->name = name;
	while (end - data > 4) {
		const char *target = data + 4, *sign = target + strcspn(target, ".;:#?![{=");
		const char *equals = strchr(target, '=');
		bool has_phandle = cell(data);

		data = target + strlen(target) + 1;
		if (!has_phandle) {
			parameter->unconditional |= !!strpbrk(target, "+-");
			parameter->handles_off |= !!strpbrk(target, "=!");
			continue;
		}
		add_target(parameter, target);
		/* A number's literal may be a cell of its own. */
		if (equals && !equals[1] && strchr(".;:#", *sign))
			data += 4;
	}
	return parameter;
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

/* Returns NULL if the file is missing or damaged. */
struct overlay *read_overlay(const char *name)
{
	struct overlay *overlay = arena_calloc(1, sizeof(*overlay));
	size_t size;

	overlay->name = name;
	overlay->blob = read_file(overlay_path(name), &size);
	if (!overlay->blob || size < HEADER_SIZE || cell(overlay->blob) != MAGIC ||
	    cell(overlay->blob + SIZE) > size)
		return NULL;
	overlay->size = size;
	return walk(overlay) ? overlay : NULL;
}

/* The installed tm16* overlays, sorted by name. */
const struct overlay *shipped_overlays(void)
{
	const char *prefix = overlay_prefix();
	struct overlay *first = NULL, *overlay, **place;

	for (char **path = list_dir(overlay_dir()); *path; path++) {
		char *dot = strrchr(*path, '.');

		if (!starts_with(*path, format("%stm16", prefix)) || !streq(dot, ".dtbo"))
			continue;
		*dot = '\0';
		overlay = read_overlay(*path + strlen(prefix));
		if (!overlay)
			continue;
		for (place = &first; *place && strcmp((*place)->name, overlay->name) < 0;)
			place = &(*place)->next;
		overlay->next = *place;
		*place = overlay;
	}
	return first;
}

const struct parameter *find_parameter(const struct overlay *overlay, const char *name)
{
	const struct parameter *parameter = overlay->parameters;

	while (parameter && !streq(parameter->name, name))
		parameter = parameter->next;
	return parameter;
}
