// SPDX-License-Identifier: GPL-2.0-only
/* The lines of config.txt, with includes expanded and conditional filters evaluated. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/util.h"
#include "config.h"

#define MAX_FILES		32
#define MAX_KIB			256	/* of all files together */
#define NEW_STYLE_REVISION	BIT(23)
#define BYTE_ORDER_MARK		"\xef\xbb\xbf"

enum match { MATCH, NO_MATCH, UNKNOWN };

/* A filter replaces the last of its kind, and those of different kinds must all hold. */
enum kind { MODEL, SERIAL, NONE, OTHER, NUM_KINDS };

struct reader {
	struct line **end;
	int files;
	size_t bytes;
	int depth;
	struct stat open[MAX_FILES];	/* the files that are being read, outermost first */
	struct {
		const char *text;
		enum match match;
	} filters[NUM_KINDS];
};

/* The filters that match each board type. The type is a field of its revision code. */
static const char * const models[] = {
	[0x00] = "[pi1]", [0x01] = "[pi1]", [0x02] = "[pi1]", [0x03] = "[pi1]",
	[0x04] = "[pi2]", [0x06] = "[pi1][cm1]", [0x08] = "[pi3]", [0x09] = "[pi0]",
	[0x0a] = "[pi3][cm3]", [0x0c] = "[pi0][pi0w]", [0x0d] = "[pi3][pi3+]",
	[0x0e] = "[pi3][pi3+]", [0x10] = "[pi3][pi3+][cm3+]", [0x11] = "[pi4]",
	[0x12] = "[pi0][pi0w][pi02]", [0x13] = "[pi4][pi400]", [0x14] = "[pi4][cm4]",
	[0x15] = "[pi4][cm4s]", [0x17] = "[pi5]", [0x18] = "[pi5][cm5]",
	[0x19] = "[pi5][pi500]", [0x1a] = "[pi5][cm5]",
};

static enum match match_model(const char *filter)
{
	uint32_t revision = dt_cell(DT_ROOT "/system", "linux,revision", 0);
	int type = revision >> 4 & 0xff;

	if (!(revision & NEW_STYLE_REVISION))
		return UNKNOWN;
	if (starts_with(filter, "[board-type="))
		return strtol(strchr(filter, '=') + 1, NULL, 0) == type ? MATCH : NO_MATCH;
	if (type >= ARRAY_SIZE(models) || !models[type])
		return UNKNOWN;
	return strstr(models[type], filter) ? MATCH : NO_MATCH;
}

static enum match match_serial(const char *filter)
{
	const char *serial = dt_string(DT_ROOT, "serial-number");

	if (!serial)
		return UNKNOWN;
	return (uint32_t)strtoull(serial, NULL, 16) == strtoull(filter + 1, NULL, 16) ?
	       MATCH : NO_MATCH;
}

static void set_filter(struct reader *reader, const char *line)
{
	const char *filter = format("%.*s]", (int)strcspn(line, "]"), line);
	enum match match = UNKNOWN;
	enum kind kind = OTHER;

	if (streq(filter, "[all]")) {
		memset(reader->filters, 0, sizeof(reader->filters));
		return;
	}
	if (streq(filter, "[none]")) {
		kind = NONE;
		match = NO_MATCH;
	} else if (starts_with(filter, "[pi") || starts_with(filter, "[cm") ||
		   starts_with(filter, "[board-type=")) {
		kind = MODEL;
		match = match_model(filter);
	} else if (starts_with(filter, "[0x")) {
		kind = SERIAL;
		match = match_serial(filter);
	}
	reader->filters[kind].text = filter;
	reader->filters[kind].match = match;
}

static void append(struct reader *reader, struct line line)
{
	*reader->end = arena_calloc(1, sizeof(line));
	**reader->end = line;
	reader->end = &(*reader->end)->next;
}

static void stop_at(struct reader *reader, struct line line, const char *why, const char *fix)
{
	append(reader, (struct line){ .file = line.file, .number = line.number, .text = "",
				      .stopped = why, .fix = fix });
}

static void read_lines(struct reader *reader, const char *file, const struct stat *status);

/* The firmware ignores a file that is missing. */
static void include(struct reader *reader, struct line line, const char *file)
{
	struct stat status;

	if (stat(file, &status) || !S_ISREG(status.st_mode))
		return;
	for (int i = 0; i < reader->depth; i++) {
		const struct stat *outer = &reader->open[i];

		if (outer->st_dev == status.st_dev && outer->st_ino == status.st_ino) {
			stop_at(reader, line,
				format("makes an include loop: %s is already being read", file),
				"Remove that line.");
			return;
		}
	}
	if (reader->files < MAX_FILES)
		read_lines(reader, file, &status);
	else
		stop_at(reader, line,
			format("is not followed: doctor reads at most %d files", MAX_FILES),
			"To have it checked, merge some of the included files.");
}

static void add_line(struct reader *reader, struct line line)
{
	if (*line.text == '[') {
		set_filter(reader, line.text);
		return;
	}
	for (int kind = 0; kind < NUM_KINDS; kind++) {
		if (reader->filters[kind].match == NO_MATCH)
			line.skipped_by = reader->filters[kind].text;
		line.conditional |= reader->filters[kind].match == UNKNOWN;
	}
	if (starts_with(line.text, "include") && isblank((unsigned char)line.text[7])) {
		if (!line.skipped_by)
			include(reader, line, format("%s/%s", boot_dir(),
						     trim(format("%s", line.text + 7))));
		return;
	}
	append(reader, line);
}

/* Converts the text in place. Returns why the firmware cannot read it, or NULL. */
static const char *decode(char *text, size_t size)
{
	size_t length = 0;

	if (starts_with(text, "\xff\xfe") || starts_with(text, "\xfe\xff")) {
		for (size_t at = 2; at < size; at++)
			if (text[at])
				text[length++] = text[at];
		text[length] = '\0';
		return "the file is saved as UTF-16";
	}
	for (size_t at = 0; at < size; at++)
		text[at] = text[at] ?: ' ';
	if (strchr(text, '\n') || !strchr(text, '\r'))
		return NULL;
	for (char *c = text; (c = strchr(c, '\r'));)
		*c = '\n';
	return "the file's lines end in CR alone";
}

static void read_lines(struct reader *reader, const char *file, const struct stat *status)
{
	size_t size = MAX_KIB * 1024 - reader->bytes;
	bool cut = status->st_size > (off_t)size;
	FILE *in = fopen(file, "r");
	const char *encoding_error;
	char *text, *raw;

	if (!in)
		return;
	size = cut ? size : (size_t)status->st_size;
	text = arena_calloc(size + 1, 1);
	size = fread(text, 1, size, in);
	fclose(in);
	encoding_error = decode(text, size);
	reader->bytes += size;
	reader->files++;
	reader->open[reader->depth++] = *status;
	for (int number = 1; (raw = strsep(&text, "\n")); number++) {
		struct line line = { .file = file, .number = number, .encoding_error = encoding_error };
		int mark = starts_with(raw, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;

		if (mark)
			line.encoding_error = "it starts with a byte order mark";
		line.text = trim(raw + mark);
		line.length = strlen(raw);
		if (cut && !text)
			stop_at(reader, line,
				format("and the rest are not checked: doctor reads at most %d KiB",
				       MAX_KIB),
				"To have them checked, shorten the files.");
		else if (*line.text)
			add_line(reader, line);
	}
	reader->depth--;
}

/* A file that cannot be read has no lines. Each file is read only once. */
const struct line *read_config(const char *file)
{
	static struct cached {
		const char *file;
		struct line *lines;
		struct cached *next;
	} *cache;
	struct cached *entry = cache;

	while (entry && !streq(entry->file, file))
		entry = entry->next;
	if (!entry) {
		entry = arena_calloc(1, sizeof(*entry));
		*entry = (struct cached){ .file = file, .next = cache };
		cache = entry;
		include(&(struct reader){ .end = &entry->lines }, (struct line){}, file);
	}
	return entry->lines;
}
