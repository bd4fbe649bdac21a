// SPDX-License-Identifier: GPL-2.0-only
/* The answers given to "map" so far, one per line, saved after each change. */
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

static const char *make_state_dir(void)
{
	const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
	char *dir;

	if (!state || *state != '/') {
		if (!home || !*home)
			errx(1, "set HOME or XDG_STATE_HOME, so that the answers can be saved");
		state = format("%s/.local/state", home);
	}
	dir = format("%s/titanctl/", state);
	for (char *slash = dir; (slash = strchr(slash + 1, '/'));)
		mkdir(format("%.*s", (int)(slash - dir), dir), 0700);
	if (access(dir, W_OK))
		err(1, "cannot save the answers in %s", dir);
	return dir;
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
		err(1, "cannot save the answers in %s", path);
}

/* The file name has all that the questions depend on, so it only matches the same panel. */
void load_answers(const struct panel *panel)
{
	char *text, *line;

	path = format("%smap-%s-%s-%dx%d-%x", make_state_dir(), panel->name, chip_name(panel->chip),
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
void truncate_answers(int count)
{
	num_answers = count;
	if (count)
		save();
	else if (unlink(path) && errno != ENOENT)
		err(1, "cannot remove %s", path);
}
