// SPDX-License-Identifier: GPL-2.0-only
/* The answers given to "map" so far, a line each in a file that is always up to date. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/util.h"
#include "answers.h"

static const char *path;
static const char **answers;
static int num_answers;

static const char *make_folder(void)
{
	const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
	char *folder;

	if (!state || *state != '/') {
		if (!home || !*home)
			errx(1, "set HOME or XDG_STATE_HOME, so that the answers can be kept");
		state = format("%s/.local/state", home);
	}
	folder = format("%s/titanctl/", state);
	for (char *slash = folder; (slash = strchr(slash + 1, '/'));)
		mkdir(format("%.*s", (int)(slash - folder), folder), 0700);
	if (access(folder, W_OK))
		err(1, "cannot keep the answers in %s", folder);
	return folder;
}

static void append(const char *answer)
{
	answers = reallocarray(answers, num_answers + 1, sizeof(*answers));
	if (!answers)
		errx(1, "out of memory");
	answers[num_answers++] = answer;
}

static void save(void)
{
	const char *next = format("%s.new", path);
	FILE *out = fopen(next, "w");

	for (int i = 0; out && i < num_answers; i++)
		fprintf(out, "%s\n", answers[i]);
	if (!out || fflush(out) || fsync(fileno(out)) || fclose(out) || rename(next, path))
		err(1, "cannot keep the answers in %s", path);
}

/* The name has all that the questions depend on, so answers never reach the wrong ones. */
void load_answers(const struct panel *panel)
{
	char *text, *line;

	path = format("%smap-%s-%s-%dx%d-%x", make_folder(), panel->name, chip_name(panel->chip),
		      panel->num_chips, panel->grids_per_chip, panel->mask);
	text = read_file(path, NULL);
	if (!text && errno != ENOENT)
		err(1, "cannot read %s", path);
	while ((line = strsep(&text, "\n")))
		if (*line)
			append(line);
}

int count_answers(void)
{
	return num_answers;
}

const char *get_answer(int index)
{
	return answers[index];
}

void add_answer(const char *answer)
{
	append(answer);
	save();
}

/* Drops all answers after the first @count. */
void keep_answers(int count)
{
	num_answers = count;
	if (count)
		save();
	else if (unlink(path) && errno != ENOENT)
		err(1, "cannot remove %s", path);
}
