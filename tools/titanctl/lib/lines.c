// SPDX-License-Identifier: GPL-2.0-only
/* Reading lines as they arrive. */
#include <err.h>
#include <errno.h>
#include <unistd.h>

#include "lines.h"

void lines_read(struct lines *lines)
{
	ssize_t size = read(STDIN_FILENO, lines->data, sizeof(lines->data));

	if (size < 0 && errno != EAGAIN)
		err(1, "cannot read the input");
	lines->next = 0;
	lines->size = size < 0 ? 0 : size;
	lines->ended = !size;
}

const char *lines_next(struct lines *lines)
{
	bool complete = lines->ended && lines->length;

	while (!complete && lines->next < lines->size) {
		char c = lines->data[lines->next++];

		/* CR alone ends a line too, as in a progress display, but never an empty one. */
		complete = c == '\r' ? lines->length > 0 : c == '\n' && !lines->after_cr;
		lines->after_cr = c == '\r' && (complete || lines->after_cr);
		if (c && c != '\r' && c != '\n' && lines->length < MAX_TEXT)
			lines->line[lines->length++] = c;
	}
	if (!complete)
		return NULL;
	lines->line[lines->length] = '\0';
	lines->length = 0;
	return lines->line;
}
