// SPDX-License-Identifier: GPL-2.0-only
/* Parse config.txt as the firmware does, and report what it would skip. */
#include <limits.h>
#include <string.h>

#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/util.h"
#include "names.h"
#include "report.h"
#include "request.h"
#include "spelling.h"
#include "value.h"

/* Suggestions for a line take memory that grows with the square of its length. */
#define MAX_CHECKED_LENGTH 500

/* A parsed line. Common typos are accepted, and recorded in @error. */
struct statement {
	enum { OTHER, OVERLAY, PARAMETERS } kind;
	const char *key;
	const char *overlay;	/* "" ends the last overlay's parameters */
	const char *words;	/* the parameters, between commas */
	const char *corrected;	/* the line as it should be */
	const char *error;	/* why it differs from that, or NULL */
};

/* On Debian, config.txt is a copy, and the place to change is in the original. */
const char *locate(const struct line *line)
{
	if (*line->text && !streq(user_config_file(), config_file()))
		for (const struct line *each = read_config(user_config_file()); each; each = each->next)
			if (streq(each->text, line->text))
				return format("line %d of %s", each->number, each->file);
	return format("line %d of %s", line->number, line->file);
}

static struct statement parse(const char *text)
{
	char *rest = format("%s", text), *comment = strstr(rest, " #") ?: strstr(rest, "\t#");
	struct statement statement = { .key = strsep(&rest, "=") };
	const char *key = statement.key;
	size_t length;

	if (!rest || strchr("#;/", *text))
		return statement;
	if (edit_distance(key, "dtoverlay") < INT_MAX || streq(key, "device_tree_overlay"))
		statement.kind = OVERLAY;
	else if (edit_distance(key, "dtparam") < INT_MAX || streq(key, "device_tree_param"))
		statement.kind = PARAMETERS;
	else
		return statement;
	if (!starts_with(key, "device_tree_"))
		key = statement.kind == OVERLAY ? "dtoverlay" : "dtparam";
	if (comment && comment >= rest) {
		*comment = '\0';
		statement.error = "has a comment, which the firmware may take as part of the line";
	}
	if (!streq(key, statement.key) || (*rest && strchr(" \t", *rest)))
		statement.error = format("does not start with exactly %s= and a name", key);
	rest = trim(rest);
	length = strlen(rest);
	if (length > 1 && strchr("\"'", *rest) && rest[length - 1] == *rest) {
		statement.error = "has quotes, which the firmware does not remove";
		rest = format("%.*s", (int)length - 2, rest + 1);
	}
	statement.words = rest;
	if (statement.kind == OVERLAY) {
		length = strcspn(rest, ",: \t");
		statement.overlay = format("%.*s", (int)length, rest);
		statement.words = rest + length + !!rest[length];
		if (rest[length] && strchr(" \t", rest[length])) {
			statement.words += strspn(statement.words, ", \t");
			statement.error = "has a space after the overlay's name";
			rest = format("%s,%s", statement.overlay, statement.words);
		}
	}
	statement.corrected = format("%s=%s", key, rest);
	return statement;
}

bool is_panel_line(const char *text)
{
	const char *name = parse(text).overlay;
	const struct overlay *overlay = name ? read_overlay(name) : NULL;

	return overlay ? overlay->has_panel : name && looks_like_panel(name);
}

/* The first line that loads the overlay @name, with the parameter @word unless that is NULL. */
const struct line *find_overlay_line(const char *name, const char *word)
{
	const struct line *line = read_config(config_file());
	size_t mark = arena_mark();

	for (; line; line = line->next) {
		struct statement statement = parse(line->text);

		if (!line->skipped_by && streq(statement.overlay, name) &&
		    (!word || strstr(format(",%s,", statement.words), format(",%s,", word))))
			break;
	}
	arena_release(mark);
	return line;
}

static const char *split_line(const char *text)
{
	char *words = format("%s", text), *word;
	const char *lines = strsep(&words, ",");

	while (lines && (word = strsep(&words, ",")))
		lines = add_parameter(lines, word);
	if (!lines || strcspn(lines, "\n") > CONFIG_LINE_MAX)
		return "Use dtparam= lines, and shorten the longest value: a list needs no colons.";
	return format("Write:\n%s", lines);
}

static void check_form(const struct line *line, const struct statement *statement)
{
	if (line->encoding_error)
		problem(format("%s is not seen: %s", locate(line), line->encoding_error),
			"Save the file as plain text: UTF-8 without a BOM, with LF or CR LF.");
	if (statement->error)
		problem(format("%s %s", locate(line), statement->error),
			format("Write: %s", statement->corrected));
	else if (line->length > CONFIG_LINE_MAX)
		problem(format("%s is cut at %d characters", locate(line), CONFIG_LINE_MAX),
			split_line(line->text));
}

/*
 * A name that the overlay lacks goes to the Pi's own tree, as in dtparam=audio=on. The firmware
 * adds names of its own for the I2C buses.
 */
static bool base_has(const char *name)
{
	return starts_with(name, "i2c") || (*name && dt_has(DT_ROOT "/__overrides__", name));
}

static const char *name_of(const char *word)
{
	return format("%.*s", (int)strcspn(word, "="), word);
}

/* Two names may set the same thing, as dio and sda do. */
static bool replaces(const struct parameter *later, const struct parameter *earlier)
{
	return later == earlier || (later->chip && earlier->chip) ||
	       (streq(later->property, earlier->property) && later->offset == earlier->offset &&
		later->type == earlier->type);
}

/* A chip's flag undoes that of another chip, even when it is off. */
static struct fault check_chip_flag(const struct request *request, const struct parameter *parameter)
{
	for (const struct arg *arg = request->args; arg; arg = arg->next)
		if (parameter->chip && arg->parameter->chip && arg->parameter != parameter &&
		    !is_off(arg->value))
			return (struct fault){ format("it undoes %s", arg->word),
					       "Name only the chip that you have." };
	return (struct fault){};
}

static void store_argument(struct request *request, struct arg arg)
{
	struct arg **place = &request->args;

	while (*place && !replaces(arg.parameter, (*place)->parameter))
		place = &(*place)->next;
	if (!*place)
		*place = arena_calloc(1, sizeof(arg));
	arg.next = (*place)->next;
	**place = arg;
}

/* Takes from @words the rest of a list or text that was split at a comma. */
static const char *take_continuation(const struct overlay *overlay, enum type type, char **words)
{
	const char *taken = "";

	while (*words && **words && (type == LIST || type == TEXT)) {
		const char *next = format("%.*s", (int)strcspn(*words, ","), *words);

		if (!*next || strchr(next, '=') || nearest_parameter(overlay, next) ||
		    (type == LIST && next[strspn(next, "0123456789abcdefABCDEFx ")]) ||
		    base_has(next))
			break;
		taken = format("%s%s%s", taken, type == TEXT ? "\\x2c" : ",", strsep(words, ","));
	}
	return taken;
}

/* Returns @word with a comma before each further parameter in it, or NULL if there is none. */
static const char *insert_commas(const struct overlay *overlay, const char *word)
{
	char *text = format("%s", word);

	for (char *gap = text; (gap = strpbrk(gap, " \t;")); gap++)
		if (strchr(gap, '=') && find_parameter(overlay, name_of(gap + 1)))
			*gap = ',';
	return streq(text, word) ? NULL : text;
}

static void check_known(struct request *request, struct arg arg, char **words)
{
	const char *continuation = take_continuation(request->overlay, arg.parameter->type, words);
	const char *fixed = insert_commas(request->overlay, arg.word);
	struct fault fault;

	if (fixed) {
		fault = (struct fault){ "only a comma ends a parameter", format("Write: %s", fixed) };
	} else if (*continuation && arg.parameter->type == TEXT) {
		fault = (struct fault){ "a comma ends the text",
					format("Write: %s%s", arg.word, continuation) };
	} else {
		arg.word = format("%s%s", arg.word, continuation);
		arg.value = strchr(arg.word, '=') ? strchr(arg.word, '=') + 1 : NULL;
		fault = check_value(arg.parameter, arg.value);
	}
	if (!fault.why)
		fault = check_chip_flag(request, arg.parameter);
	if (fault.why)
		problem(format("%s: %s: %s", locate(arg.line), arg.word, fault.why), fault.fix);
	else
		store_argument(request, arg);
}

static void check_words(struct request *request, const struct line *line,
			const struct statement *statement)
{
	/* Where the tree does not list its own parameters, report only near misses of ours. */
	bool any_name = statement->kind == PARAMETERS && !exists(DT_ROOT "/__overrides__");
	const struct overlay *overlay = request->overlay;
	char *words = format("%s", statement->words), *word;

	while ((word = strsep(&words, ","))) {
		const char *name = name_of(word), *value = strchr(word, '=');
		const struct parameter *parameter = find_parameter(overlay, name);

		if (parameter)
			check_known(request, (struct arg){ parameter, word, NULL, line, NULL }, &words);
		else if (*word && !base_has(name) && (!any_name || nearest_parameter(overlay, name)))
			problem(format("%s: %s has no parameter \"%s\"", locate(line), overlay->name, name),
				advise_parameter(overlay, name, value ? value + 1 : NULL));
	}
}

/* An installed overlay for a panel, with the first line that loads it. */
struct panel_overlay {
	const struct overlay *overlay;
	const struct line *line;
	struct panel_overlay *next;
};

static const struct panel_overlay *find_panel_overlays(const struct line *line)
{
	struct panel_overlay *first = NULL;

	for (; line; line = line->next) {
		const char *name = line->skipped_by ? NULL : parse(line->text).overlay;
		const struct overlay *overlay = name ? read_overlay(name) : NULL;
		struct panel_overlay **place = &first;

		while (*place && (*place)->overlay != overlay)
			place = &(*place)->next;
		if (overlay && overlay->has_panel && !*place) {
			*place = arena_calloc(1, sizeof(**place));
			**place = (struct panel_overlay){ overlay, line, NULL };
		}
	}
	return first;
}

/* Parameters of a panel's overlay on a dtparam= line that belongs to @other, or to none. */
static void check_misplaced(const struct panel_overlay *overlays, const struct line *line, const char *other)
{
	const struct overlay *current = *other ? read_overlay(other) : NULL;
	char *words = format("%s", parse(line->text).words), *word;

	while ((current || !*other) && (word = strsep(&words, ","))) {
		const char *name = name_of(word);
		const struct panel_overlay *ours = overlays;

		if (base_has(name) || (current && find_parameter(current, name)))
			continue;
		while (ours && !find_parameter(ours->overlay, name))
			ours = ours->next;
		if (ours)
			problem(format("%s: %s goes to %s, not to %s", locate(line), word,
				       *other ? other : "the Pi's own tree", ours->overlay->name),
				format("Move it directly below %s.", locate(ours->line)));
	}
}

static struct request *open_request(const struct line *line, const char *name)
{
	struct request *request = arena_calloc(1, sizeof(*request));

	request->line = line;
	request->overlay = read_overlay(name);
	if (!request->overlay)
		problem(format("%s asks for %s.dtbo, which is %s", locate(line), name,
			       exists(overlay_path(name)) ? "damaged" : "not installed"),
			exists(overlay_path(name)) ? INSTALL : advise_overlay(name));
	return request;
}

struct request *read_requests(const struct line *lines)
{
	struct request *first = NULL, **end = &first, *request = NULL;
	const struct panel_overlay *overlays = find_panel_overlays(lines);
	const char *current = "";

	for (const struct line *line = lines; line; line = line->next) {
		struct statement statement = parse(line->text);
		int problems = count_problems();

		if (line->skipped_by)
			continue;
		if (statement.kind == OVERLAY) {
			current = statement.overlay;
			request = is_panel_line(line->text) ? open_request(line, current) : NULL;
			*end = request;
			end = request ? &request->next : end;
		}
		if (!request) {
			if (statement.kind == PARAMETERS)
				check_misplaced(overlays, line, current);
			continue;
		}
		if (statement.kind != OTHER && line->length > MAX_CHECKED_LENGTH) {
			problem(format("%s is cut at %d characters, and doctor checks no line over %d",
				       locate(line), CONFIG_LINE_MAX, MAX_CHECKED_LENGTH),
				"Shorten it, and put further parameters on dtparam= lines.");
		} else if (statement.kind != OTHER) {
			check_form(line, &statement);
			if (request->overlay)
				check_words(request, line, &statement);
			request->conditional |= line->conditional;
		} else if (request->overlay && find_parameter(request->overlay, statement.key)) {
			problem(format("%s is a parameter on a line of its own", locate(line)),
				format("Write: dtparam=%s", line->text));
		}
		request->faulty |= count_problems() > problems;
	}
	return first;
}
