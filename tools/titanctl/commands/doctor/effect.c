// SPDX-License-Identifier: GPL-2.0-only
/* Whether the lines for panels are where the firmware reads them, and have taken effect. */
#include <string.h>
#include <unistd.h>

#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/util.h"
#include "doctor.h"
#include "request.h"
#include "spelling.h"
#include "value.h"

#define VCLOG "sudo vclog --msg"

static bool has_line(const struct line *lines, const char *text)
{
	while (lines && !streq(lines->text, text))
		lines = lines->next;
	return lines;
}

/* Reports the first line of @file for a panel that @other lacks. */
static void check_copied(const char *file, const char *other, const char *what, const char *fix)
{
	const struct line *copies = read_config(other);
	bool ours = false;

	for (const struct line *line = read_config(file); line; line = line->next) {
		if (starts_with(line->text, "dtoverlay"))
			ours = is_panel_line(line->text);
		if (ours && starts_with(line->text, "dt") && !has_line(copies, line->text)) {
			problem(format("line %d of %s %s", line->number, line->file, what), fix);
			return;
		}
	}
}

static void check_files(bool any_request)
{
	const char *move = format("Move it to %s, %s.", user_config_file(), reboot_advice());

	if (!streq(user_config_file(), config_file())) {
		int problems = count_problems();

		check_copied(user_config_file(), config_file(), "has not been copied to config.txt",
			     "Run \"sudo update-initramfs -u\", and reboot.");
		if (count_problems() == problems)
			check_copied(config_file(), user_config_file(),
				     "will be lost at the next kernel update", move);
	}
	/* Older guides name this file, from when the firmware's partition was mounted there. */
	if (!any_request)
		check_copied("/boot/config.txt", config_file(),
			     "is in a file that the firmware does not read", move);
}

static const struct arg *find_arg(const struct request *request, const char *name)
{
	const struct arg *arg = request->args;

	while (arg && !streq(arg->parameter->name, name))
		arg = arg->next;
	return arg;
}

static const char *label_of(const struct request *request)
{
	for (const struct arg *arg = request->args; arg; arg = arg->next)
		if (streq(arg->parameter->property, "label"))
			return arg->value;
	return request->overlay->label ?: "";
}

/* Whether @node could have come from the request's overlay, whatever its parameters. */
static bool may_come_from(const struct request *request, const char *node)
{
	const char *compatible = dt_string(node, "compatible"), *label = label_of(request);

	return memmem(request->overlay->blob, request->overlay->size, compatible,
		      strlen(compatible) + 1) &&
	       (strchr(label, '\\') || streq(label, dt_string(node, "label") ?: ""));
}

/* The first parameter that neither @node nor its bus agrees with, or NULL. */
static const struct arg *first_mismatch(const struct request *request, const char *node)
{
	const struct arg *arg = request->args;

	for (; arg; arg = arg->next) {
		const char *property = arg->parameter->property, *bus = dt_parent(node);
		bool on_bus = property && !dt_has(node, property) && dt_has(bus, property);

		if (!node_has_value(on_bus ? bus : node, arg->parameter, arg->value))
			break;
	}
	return arg;
}

/* Takes the request's node out of @nodes, by replacing it with "". */
static void check_effect(const struct request *first, const struct request *request,
			 const char **nodes)
{
	const struct arg *mismatch = NULL;

	for (const char **node = nodes; *node; node++) {
		if (!**node || !may_come_from(request, *node))
			continue;
		mismatch = first_mismatch(request, *node);
		if (!mismatch) {
			*node = "";
			report_ok(format("%s is valid, and its panel is there", locate(request->line)));
			return;
		}
	}
	for (const struct request *other = first; other != request; other = other->next) {
		if (other->overlay && !other->conditional &&
		    streq(label_of(other), label_of(request))) {
			problem(format("%s has the same label as %s", locate(request->line),
				       locate(other->line)),
				"Remove one of them. A second panel needs its own label= and pins.");
			return;
		}
	}
	if (mismatch)
		problem(format("%s: %s has not taken effect", locate(mismatch->line), mismatch->word),
			"Reboot. If you have, another parameter may override it; see what the\n"
			"firmware made of the line with: " VCLOG);
	else
		problem(format("%s has not taken effect", locate(request->line)),
			"Reboot. If you have, check that the line is under [all], and see what the\n"
			"firmware made of it with: " VCLOG);
}

static void explain_no_request(const struct line *lines)
{
	const char *fix = format("Add a line such as dtoverlay=tm1637 or dtoverlay=tm1638-led-key to\n"
				 "%s, %s.", user_config_file(), reboot_advice());

	for (const struct line *line = lines; line; line = line->next) {
		if (line->skipped_by && is_panel_line(line->text)) {
			problem(format("%s is under %s, which this Pi skips", locate(line),
				       line->skipped_by),
				format("Put a line [all] above it, %s.", reboot_advice()));
			return;
		}
		if (is_panel_line(line->text + strspn(line->text, "#; \t")))
			fix = format("Remove the %c from the start of %s,\n%s.", *line->text,
				     locate(line), reboot_advice());
	}
	problem(format("%s names none of the shipped overlays", config_file()), fix);
}

/* Only a note: if another line applies, these may be meant for another Pi. */
static void note_skipped(const struct line *lines)
{
	for (const struct line *line = lines; line; line = line->next)
		if (line->skipped_by && is_panel_line(line->text))
			report("note", format("%s is under %s, which this Pi skips", locate(line),
					      line->skipped_by));
}

/* Only a note: some boards do have dots, and a colon that shares the second one's line. */
static void note_point(const struct request *request)
{
	const struct arg *dots = find_arg(request, "dots"), *colon = find_arg(request, "colon");
	const struct arg *point = find_arg(request, "point");

	if (!dots || is_off(dots->value) || !colon || !streq(normalize(colon->value), "0107") ||
	    (point && !is_off(point->value)) || !find_parameter(request->overlay, "point"))
		return;
	report("note", format("%s: if the board has a colon and no dots, dots,%s shows 5.5 as 55",
			      locate(colon->line), colon->word));
	report("", "Write point in place of both.");
}

static void check_lines(const char **nodes)
{
	const struct line *lines = read_config(config_file());
	struct request *requests = read_requests(lines);
	bool skipped = count_problems();
	const char **unclaimed;
	int count = 0;

	for (const struct line *line = lines; line; line = line->next)
		if (line->stopped)
			problem(format("%s %s", locate(line), line->stopped), line->fix);
	check_files(requests);
	check_merges(requests);
	while (nodes[count])
		count++;
	unclaimed = memcpy(arena_calloc(count + 1, sizeof(*nodes)), nodes, count * sizeof(*nodes));
	for (const struct request *request = requests; request; request = request->next) {
		if (!request->faulty && !(request->conditional && count) && check_tree(request))
			check_effect(requests, request, unclaimed);
		note_point(request);
	}
	if (!requests && !count && !count_problems())
		explain_no_request(lines);
	else
		note_skipped(lines);
	if (skipped) {
		report("note", format("change %s, %s", user_config_file(), reboot_advice()));
		report("note", "the firmware skips what it cannot apply, and logs it in: " VCLOG);
	}
}

void check_config(const char **nodes)
{
	heading(*nodes ? config_file() : "No overlay for a panel is loaded.");
	if (!exists(DT_ROOT))
		problem("this machine has no device tree",
			"The drivers need one, as a Raspberry Pi has. To try them here, run: make demo");
	else if (!*nodes && !has_pi_firmware())
		problem("the device tree has no node for a panel, and there is no config.txt",
			"This is not a Raspberry Pi: add the node to its own device tree.");
	else if (!*nodes && !supports_overlays())
		problem("the running device tree has no __symbols__, so no overlay can be applied to it",
			"Boot a kernel whose device trees have them, such as Debian 13's or\n"
			"Raspberry Pi's. Those of Debian's 6.1 do not.");
	else if (!exists(config_file()) || !access(config_file(), R_OK))
		check_lines(nodes);
	else if (*nodes)
		report("unknown", "only root may read it; run: sudo titanctl doctor");
	else
		problem(format("only root may read %s", config_file()), "Run: sudo titanctl doctor");
}
