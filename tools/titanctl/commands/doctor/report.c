// SPDX-License-Identifier: GPL-2.0-only
/* How doctor prints what it finds. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "lib/util.h"
#include "report.h"

static const char *waiting_title;
static int problems;

/* It is printed only if something follows. */
void heading(const char *title)
{
	waiting_title = title;
}

/* The text may quote a file, whose control characters must not reach the terminal. */
void remark(const char *kind, const char *what)
{
	if (waiting_title)
		printf("%s\n", waiting_title);
	waiting_title = NULL;
	printf("  %-8s ", kind);
	for (const unsigned char *c = (const unsigned char *)what; *c; c++)
		printf(iscntrl(*c) ? "\\x%02x" : "%c", *c);
	putchar('\n');
}

bool fine(const char *what)
{
	remark("ok", what);
	return true;
}

bool problem(const char *what, const char *remedy)
{
	char *lines = format("%s", remedy), *line;

	remark("PROBLEM", what);
	while ((line = strsep(&lines, "\n")))
		remark("", line);
	problems++;
	return false;
}

int count_problems(void)
{
	return problems;
}
