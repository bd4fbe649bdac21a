// SPDX-License-Identifier: GPL-2.0-only
/* Going through config.txt as the firmware does, and reporting what that would skip. */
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

/* A line taken apart, with allowance for how it may have been mistyped. */
struct statement {
	enum { OTHER, OVERLAY, PARAMETERS } kind;
	const char *key;
	const char *overlay;	/* "" ends the last overlay's parameters */
	const char *words;	/* the parameters, between commas */
	const char *proper;	/* the line as it should be */
	const char *flaw;	/* why it differs from that, or NULL */
};

/* On Debian, config.txt is a copy, and the place to change is in the original. */
const char *where(const struct line *line)
{
	if (!streq(line_file(), config_file()))
		for (const struct line *each = read_config(line_file()); each; each = each->next)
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
	if (mistakes(key, "dtoverlay") < INT_MAX || streq(key, "device_tree_overlay"))
		statement.kind = OVERLAY;
	else if (mistakes(key, "dtparam") < INT_MAX || streq(key, "device_tree_param"))
		statement.kind = PARAMETERS;
	else
		return statement;
	if (!starts_with(key, "device_tree_"))
		key = statement.kind == OVERLAY ? "dtoverlay" : "dtparam";
	if (comment && comment >= rest) {
		*comment = '\0';
		statement.flaw = "has a comment, which the firmware may take as part of the line";
	}
	if (!streq(key, statement.key) || (*rest && strchr(" \t", *rest)))
		statement.flaw = format("does not start with exactly %s= and a name", key);
	rest = trim(rest);
	length = strlen(rest);
	if (length > 1 && strchr("\"'", *rest) && rest[length - 1] == *rest) {
		statement.flaw = "has quotes, which the firmware does not take off";
		rest = format("%.*s", (int)length - 2, rest + 1);
	}
	statement.words = rest;
	if (statement.kind == OVERLAY) {
		length = strcspn(rest, ",: \t");
		statement.overlay = format("%.*s", (int)length, rest);
		statement.words = rest + length + !!rest[length];
		if (rest[length] && strchr(" \t", rest[length])) {
			statement.words += strspn(statement.words, ", \t");
			statement.flaw = "has a blank after the overlay's name";
			rest = format("%s,%s", statement.overlay, statement.words);
		}
	}
	statement.proper = format("%s=%s", key, rest);
	return statement;
}

bool asks_for_panel(const char *text)
{
	const char *name = parse(text).overlay;
	const struct overlay *overlay = name ? read_overlay(name) : NULL;

	return overlay ? overlay->has_panel : name && means_a_panel(name);
}

static const char *split_line(const char *text)
{
	char *words = format("%s", text), *word;
	const char *lines = strsep(&words, ",");

	while (lines && (word = strsep(&words, ",")))
		lines = add_parameter(lines, word);
	if (!lines || strcspn(lines, "\n") > CONFIG_LINE_MAX)
		return "Go on in dtparam= lines, and shorten the longest value: a list needs no colons.";
	return format("Write:\n%s", lines);
}

static void check_form(const struct line *line, const struct statement *statement)
{
	if (line->misread)
		problem(format("%s is not seen: %s", where(line), line->misread),
			"Save the file as plain text: UTF-8 without a BOM, with LF or CR LF.");
	if (statement->flaw)
		problem(format("%s %s", where(line), statement->flaw),
			format("Write: %s", statement->proper));
	else if (line->length > CONFIG_LINE_MAX)
		problem(format("%s is cut at %d characters", where(line), CONFIG_LINE_MAX),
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
static struct fault judge_chip(const struct request *request, const struct parameter *parameter)
{
	for (const struct given *given = request->given; given; given = given->next)
		if (parameter->chip && given->parameter->chip && given->parameter != parameter &&
		    !is_off(given->value))
			return (struct fault){ format("it undoes %s", given->word),
					       "Name only the chip that you have." };
	return (struct fault){};
}

static void remember(struct request *request, struct given given)
{
	struct given **place = &request->given;

	while (*place && !replaces(given.parameter, (*place)->parameter))
		place = &(*place)->next;
	if (!*place)
		*place = arena_calloc(1, sizeof(given));
	given.next = (*place)->next;
	**place = given;
}

/* Takes from @words what a comma has cut off a list or a text, with that comma. */
static const char *take_cut_off(const struct overlay *overlay, enum type type, char **words)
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
static const char *put_commas(const struct overlay *overlay, const char *word)
{
	char *text = format("%s", word);

	for (char *gap = text; (gap = strpbrk(gap, " \t;")); gap++)
		if (strchr(gap, '=') && find_parameter(overlay, name_of(gap + 1)))
			*gap = ',';
	return streq(text, word) ? NULL : text;
}

static void check_known(struct request *request, struct given given, char **words)
{
	const char *cut_off = take_cut_off(request->overlay, given.parameter->type, words);
	const char *parted = put_commas(request->overlay, given.word);
	struct fault fault;

	if (parted) {
		fault = (struct fault){ "only a comma ends a parameter", format("Write: %s", parted) };
	} else if (*cut_off && given.parameter->type == TEXT) {
		fault = (struct fault){ "a comma ends the text",
					format("Write: %s%s", given.word, cut_off) };
	} else {
		given.word = format("%s%s", given.word, cut_off);
		given.value = strchr(given.word, '=') ? strchr(given.word, '=') + 1 : NULL;
		fault = judge_value(given.parameter, given.value);
	}
	if (!fault.why)
		fault = judge_chip(request, given.parameter);
	if (fault.why)
		problem(format("%s: %s: %s", where(given.line), given.word, fault.why), fault.remedy);
	else
		remember(request, given);
}

static void check_words(struct request *request, const struct line *line,
			const struct statement *statement)
{
	/* Where the tree does not list its own parameters, only a near miss is surely ours. */
	bool any_name = statement->kind == PARAMETERS && !exists(DT_ROOT "/__overrides__");
	const struct overlay *overlay = request->overlay;
	char *words = format("%s", statement->words), *word;

	while ((word = strsep(&words, ","))) {
		const char *name = name_of(word), *value = strchr(word, '=');
		const struct parameter *parameter = find_parameter(overlay, name);

		if (parameter)
			check_known(request, (struct given){ parameter, word, NULL, line, NULL }, &words);
		else if (*word && !base_has(name) && (!any_name || nearest_parameter(overlay, name)))
			problem(format("%s: %s has no parameter \"%s\"", where(line), overlay->name, name),
				advise_parameter(overlay, name, value ? value + 1 : NULL));
	}
}

/* Parameters of a panel's overlay on a dtparam= line that belongs to @other, or to none. */
static void check_strays(const struct line *lines, const struct line *line, const char *other)
{
	const struct overlay *current = *other ? read_overlay(other) : NULL;
	char *words = format("%s", parse(line->text).words), *word;

	while ((current || !*other) && (word = strsep(&words, ","))) {
		const char *name = name_of(word);

		if (base_has(name) || (current && find_parameter(current, name)))
			continue;
		for (const struct line *each = lines; each; each = each->next) {
			const struct overlay *ours;

			if (each->hidden_by || !asks_for_panel(each->text))
				continue;
			ours = read_overlay(parse(each->text).overlay);
			if (ours && find_parameter(ours, name)) {
				problem(format("%s: %s goes to %s, not to %s", where(line), word,
					       *other ? other : "the Pi's own tree", ours->name),
					format("Move it directly below %s.", where(each)));
				break;
			}
		}
	}
}

static struct request *open_request(const struct line *line, const char *name)
{
	struct request *request = arena_calloc(1, sizeof(*request));

	request->line = line;
	request->overlay = read_overlay(name);
	if (!request->overlay)
		problem(format("%s asks for %s.dtbo, which is %s", where(line), name,
			       exists(overlay_path(name)) ? "damaged" : "not installed"),
			exists(overlay_path(name)) ? INSTALL : advise_overlay(name));
	return request;
}

struct request *read_requests(const struct line *lines)
{
	struct request *first = NULL, **end = &first, *request = NULL;
	const char *current = "";

	for (const struct line *line = lines; line; line = line->next) {
		struct statement statement = parse(line->text);
		int problems = count_problems();

		if (line->hidden_by)
			continue;
		if (statement.kind == OVERLAY) {
			current = statement.overlay;
			request = asks_for_panel(line->text) ? open_request(line, current) : NULL;
			*end = request;
			end = request ? &request->next : end;
		}
		if (!request) {
			if (statement.kind == PARAMETERS)
				check_strays(lines, line, current);
			continue;
		}
		if (statement.kind != OTHER) {
			check_form(line, &statement);
			if (request->overlay)
				check_words(request, line, &statement);
			request->unsure |= line->unsure;
		} else if (request->overlay && find_parameter(request->overlay, statement.key)) {
			problem(format("%s is a parameter on a line of its own", where(line)),
				format("Write: dtparam=%s", line->text));
		}
		request->faulty |= count_problems() > problems;
	}
	return first;
}
