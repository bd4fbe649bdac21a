// SPDX-License-Identifier: GPL-2.0-only
/* "board", the guest's handle on the simulated board that $BOARD names. */
#include <err.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board.h"

#define PATIENCE_MS 5000

static void move_key(const struct board *board, int key, bool down, int events)
{
	struct pollfd waiting = { events, POLLIN, 0 };
	char text[64];

	set_key(board, key, down);
	while (!read_key_event(events, text, sizeof(text))) {
		if (poll(&waiting, 1, PATIENCE_MS) != 1 || waiting.revents != POLLIN) {
			set_key(board, key, false);
			errx(1, "no event came; another program may have grabbed the keys");
		}
	}
	puts(text);
}

static void press(const struct board *board, const char *number)
{
	int events = open_events();
	char *end;
	long key = strtol(number, &end, 10);

	if (!board->num_keys)
		errx(2, "this board has no keys");
	if (*end || key < 1 || key > board->num_keys)
		errx(2, "this board has keys 1 to %d", board->num_keys);
	if (events < 0)
		err(1, "cannot open the keys");
	move_key(board, key, true, events);
	usleep(200000);
	move_key(board, key, false, events);
}

int main(int argc, char **argv)
{
	const struct board *board = find_board(getenv("BOARD"));

	if (argc == 2 && !strcmp(argv[1], "console"))
		return run_console(board);
	if (argc == 2 && !strcmp(argv[1], "attach"))
		attach_board(board);
	else if (argc == 2 && !strcmp(argv[1], "draw"))
		draw_board(stdout, board, terminal_style());
	else if (argc == 3 && !strcmp(argv[1], "press"))
		press(board, argv[2]);
	else
		errx(2, "usage: board press KEY | board draw");
	return 0;
}
