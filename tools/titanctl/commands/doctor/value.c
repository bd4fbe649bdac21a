// SPDX-License-Identifier: GPL-2.0-only
/* Validate a parameter's value, by the rules of Raspberry Pi's dtmerge. */
#include <ctype.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "lib/dt.h"
#include "lib/keys.h"
#include "lib/util.h"
#include "value.h"

#define MAX_LIST	32	/* bytes that the firmware takes */
#define MAX_LINES	32	/* of any chip */
#define NO_LINE		0xff	/* a missing segment */
#define HEX		"0123456789abcdefABCDEF"

static bool matches(const char *text, const char *pattern)
{
	regex_t compiled;
	bool found;

	regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB);
	found = !regexec(&compiled, text, 0, NULL, 0);
	regfree(&compiled);
	return found;
}

static bool is_number(const char *text)
{
	return matches(text, "^(0|[1-9][0-9]*|0[0-7]+|0[xX][0-9a-fA-F]+)$");
}

bool is_off(const char *text)
{
	return text && matches(text, "^(n|no|off|false|0+|0[xX]0+)$");
}

static const char *suggest(const struct parameter *parameter, const char *value)
{
	return format("Write: %s=%s", parameter->name, value);
}

static struct fault check_flag(const struct parameter *parameter, const char *value)
{
	if (is_off(value) && parameter->unconditional && !parameter->handles_off)
		return (struct fault){ "the firmware takes this flag as on, whatever its value",
				       "Leave it out." };
	if (is_off(value) || is_number(value) || matches(value, "^(y|yes|on|true)$"))
		return (struct fault){};
	return (struct fault){ "it is a flag, which takes on, off or no value",
			       format("Write %s alone, or leave it out.", parameter->name) };
}

static struct fault check_key_name(const struct parameter *parameter, const char *value)
{
	int code = key_code(value) ?: key_code(format("KEY_%s", value));

	return (struct fault){ "the firmware takes a key's code, not its name",
			       code ? suggest(parameter, format("%d", code)) :
				      "Look the code up in /usr/include/linux/input-event-codes.h." };
}

static struct fault check_number(const struct parameter *parameter, const char *value)
{
	unsigned long long number = strtoull(value, NULL, 0);
	unsigned long long max = ~0ULL >> (64 - 8 * parameter->size);
	const char *digits = value + strcspn(value, "0123456789");
	const char *decimal = suggest(parameter, format("%llu", strtoull(digits, NULL, 10)));

	if (is_off(value))
		return (struct fault){};
	if (matches(value, "^0[0-9]+$") && (!is_number(value) || number > 7))
		return (struct fault){ "a leading 0 makes the number octal", decimal };
	if (is_number(value) && number > max)
		return (struct fault){ "the number is too large",
				       format("Write one of at most %llu.", max) };
	if (is_number(value))
		return (struct fault){};
	if (streq(parameter->property, "linux,keymap"))
		return check_key_name(parameter, value);
	/* Any other word beside the number may be a unit, or mean a position on the header. */
	return (struct fault){ "it takes a plain number",
			       matches(value, "^(GPIO|gpio|BCM|bcm)? ?\"?[0-9]+\"?$") ? decimal :
			       "Write only digits, without a sign, unit or fraction." };
}

/* Returns how many bytes there are, or -1. @bytes needs room for half as many as @text has. */
static int parse_list(const char *text, unsigned char *bytes)
{
	int count = 0;

	for (; *(text += strspn(text, ": \t")); text += 2) {
		if (strspn(text, HEX) < 2)
			return -1;
		bytes[count++] = strtoul(format("%.2s", text), NULL, 16);
	}
	return count;
}

/* The list that was probably meant. Without separators, each character is an entry. */
static const char *suggest_list(const struct parameter *parameter, const char *value)
{
	bool separated = strpbrk(value, ":,; -.");
	char *text = format("%s", value), *entry;
	const char *list = "";

	while ((entry = strsep(&text, ":,; -.\"'"))) {
		entry += strncasecmp(entry, "0x", 2) ? 0 : 2;
		if (entry[strspn(entry, HEX)] || (separated && strlen(entry) > 2))
			return suggest(parameter, "00:01:0a, or the like");
		if (separated && *entry)
			list = format("%s:%02lx", list, strtoul(entry, NULL, 16));
		for (; !separated && *entry; entry++)
			list = format("%s:0%c", list, *entry);
	}
	return suggest(parameter, *list ? list + 1 : "00:01:0a, or the like");
}

static struct fault check_list(const struct parameter *parameter, const char *value)
{
	unsigned char *bytes = arena_calloc(strlen(value) + 1, 1);
	int count = parse_list(value, bytes);

	if (count < 1)
		return (struct fault){ "a list is two hex digits an entry, with or without colons",
				       suggest_list(parameter, value) };
	if (count > MAX_LIST)
		return (struct fault){ format("the firmware takes at most %d entries", MAX_LIST),
				       "Shorten it, or write an overlay of your own." };
	for (int i = 0; i < count && matches(parameter->property, "-lines$"); i++)
		if (bytes[i] >= MAX_LINES && bytes[i] != NO_LINE)
			return (struct fault){
				format("an entry is two hex digits, so %02x means line %d", bytes[i],
				       bytes[i]),
				strchr(value, ':') ? "Write 0a for 10, 14 for 20, and so on." :
						     suggest_list(parameter, value) };
	return (struct fault){};
}

static struct fault check_text(const struct parameter *parameter, const char *value)
{
	if (matches(value, "^(\".+\"|'.+')$"))
		return (struct fault){ "the quotes become part of the text",
				       suggest(parameter, format("%.*s", (int)strlen(value) - 2,
								 value + 1)) };
	if (!matches(value, "^([^\\]|\\\\([0-7abfnrtv\\'\"]|x[0-9a-fA-F]{2}))*$"))
		return (struct fault){ "a backslash starts an escape, and this one is not valid",
				       "Write \\\\ for a backslash, and \\x2c for a comma." };
	return (struct fault){};
}

static struct fault check_choice(const struct parameter *parameter, const char *value)
{
	char *entries = format("%s", parameter->choices), *entry;
	const char *list = "";

	while ((entry = strsep(&entries, ","))) {
		entry = strsep(&entry, "=");
		if (*entry && streq(entry, value))
			return (struct fault){};
		if (*entry)
			list = format("%s %s", list, entry);
	}
	return (struct fault){ "the overlay does not know that value",
			       format("Write one of:%s", list) };
}

struct fault check_value(const struct parameter *parameter, const char *value)
{
	if (!value && (parameter->type == FLAG || parameter->type == CHOICE))
		value = "true";
	if (!value || (!*value && parameter->type != TEXT && parameter->type != FLAG))
		return (struct fault){ "it needs a value",
				       format("Write %s= and the value.", parameter->name) };
	if (parameter->choices)
		return check_choice(parameter, value);
	switch (parameter->type) {
	case FLAG:
		return check_flag(parameter, value);
	case NUMBER:
		return check_number(parameter, value);
	case LIST:
		return check_list(parameter, value);
	case TEXT:
		return check_text(parameter, value);
	default:
		return (struct fault){};
	}
}

/* An entry of @table is key=value, =default, or anything else to leave the key as it is. */
const char *look_up(const char *table, const char *key)
{
	char *entries = format("%.*s", (int)strcspn(table, "}"), table), *entry;
	const char *fallback = key;

	while ((entry = strsep(&entries, ","))) {
		const char *name = strsep(&entry, "=");

		if (streq(name, key))
			return entry ?: key;
		if (!*name && entry)
			fallback = entry;
	}
	return fallback;
}

/* Whether the running tree agrees with a valid value. It is true where that cannot be told. */
bool node_has_value(const char *node, const struct parameter *parameter, const char *value)
{
	unsigned long long number = 0;
	unsigned char *bytes;
	const char *data;
	size_t size = 0;

	if (parameter->chip && !is_off(value))
		return streq(dt_string(node, "compatible"), parameter->chip);
	if (!parameter->property)
		return true;
	data = read_file(format("%s/%s", node, parameter->property), &size);
	if (parameter->type == FLAG)
		return !data == is_off(value);
	if (!data)
		return false;
	if (parameter->type == TEXT)
		return strchr(value, '\\') || streq(data, value);
	if (parameter->type == LIST) {
		bytes = arena_calloc(strlen(value) + 1, 1);
		return parse_list(value, bytes) == (int)size && !memcmp(bytes, data, size);
	}
	if (parameter->offset < 0 || (size_t)parameter->offset + parameter->size > size)
		return false;
	for (int i = 0; i < parameter->size; i++)
		number = number << 8 | (unsigned char)data[parameter->offset + i];
	return number == strtoull(value, NULL, 0);
}
