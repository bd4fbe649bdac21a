// SPDX-License-Identifier: GPL-2.0-only
/* Fuzzy matching of names. */
#include <ctype.h>
#include <limits.h>
#include <string.h>

#include "lib/util.h"
#include "spelling.h"

#define COLUMNS		68
#define MAX_NAME	63

/* Only the letters and digits, in lower case. Anything longer than a name is cut. */
static const char *normalize_into(char result[MAX_NAME + 1], const char *text)
{
	int length = 0;

	for (const unsigned char *c = (const unsigned char *)text; *c && length < MAX_NAME; c++)
		if (isalnum(*c))
			result[length++] = tolower(*c);
	result[length] = '\0';
	return result;
}

const char *normalize(const char *text)
{
	return normalize_into(arena_calloc(MAX_NAME + 1, 1), text);
}

/* Whether @a becomes @b with at most @edits letters added, dropped, changed or swapped. */
static bool within_edits(const char *a, const char *b, int edits)
{
	while (*a && *a == *b)
		a++, b++;
	if (!*a && !*b)
		return true;
	/* A different digit means another key, pin or chip, not a typo. */
	if (!edits-- || isdigit((unsigned char)*a) || isdigit((unsigned char)*b))
		return false;
	return (*a && within_edits(a + 1, b, edits)) || (*b && within_edits(a, b + 1, edits)) ||
	       (*a && *b && within_edits(a + 1, b + 1, edits)) ||
	       (*a && *b && a[0] == b[1] && a[1] == b[0] && within_edits(a + 2, b + 2, edits));
}

/* Returns INT_MAX if @typed is not likely to mean @name. Case and punctuation do not count. */
int edit_distance(const char *typed, const char *name)
{
	char a[MAX_NAME + 1], b[MAX_NAME + 1];

	normalize_into(a, typed);
	normalize_into(b, name);
	for (int edits = 0; edits <= (strlen(name) > 5 ? 2 : 1); edits++)
		if (within_edits(a, b, edits))
			return edits;
	return INT_MAX;
}

/* Breaks a sentence into lines that fit below a problem. */
const char *wrap(const char *text)
{
	char *wrapped = format("%s", text), *line = wrapped, *blank;

	while (strlen(line) > COLUMNS && (blank = memrchr(line, ' ', COLUMNS + 1))) {
		*blank = '\n';
		line = blank + 1;
	}
	return wrapped;
}
