// SPDX-License-Identifier: GPL-2.0-only
/* How doctor prints what it finds. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/util.h"
#include "report.h"

#define MAX_PROBLEMS 50

static const char *pending_title;
static int problems;

/* The title is printed only if a report follows. */
void heading(const char *title)
{
	pending_title = title;
}

/* The text may quote a file, whose control characters must not reach the terminal. */
void report(const char *kind, const char *what)
{
	if (pending_title)
		printf("%s\n", pending_title);
	pending_title = NULL;
	printf("  %-8s ", kind);
	for (const unsigned char *c = (const unsigned char *)what; *c; c++)
		printf(iscntrl(*c) ? "\\x%02x" : "%c", *c);
	putchar('\n');
}

bool report_ok(const char *what)
{
	report("ok", what);
	return true;
}

bool problem(const char *what, const char *fix)
{
	char *lines = format("%s", fix), *line;

	if (problems == MAX_PROBLEMS) {
		printf("Stopped at the limit of %d problems. Fix these, and run doctor again.\n",
		       MAX_PROBLEMS);
		exit(1);
	}
	report("PROBLEM", what);
	while ((line = strsep(&lines, "\n")))
		report("", line);
	problems++;
	return false;
}

int count_problems(void)
{
	return problems;
}
