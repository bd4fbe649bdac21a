// SPDX-License-Identifier: GPL-2.0-only
/* "board", the guest's handle on the simulated board. */
#include <err.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

#define EVENT_TIMEOUT_MS	5000
#define MAX_HOLD_MS		3600000

static void move_key(const struct board *board, int key, bool down, int events)
{
	struct pollfd waiting = { events, POLLIN, 0 };
	char text[64];

	set_key(board, key, down);
	while (!read_key_event(events, text, sizeof(text))) {
		if (poll(&waiting, 1, EVENT_TIMEOUT_MS) != 1 || waiting.revents != POLLIN) {
			set_key(board, key, false);
			errx(1, "no event came: the key has no code, or a program has grabbed it");
		}
	}
	puts(text);
	fflush(stdout);
}

/* Returns 0 unless the text is a number from 1 to max. */
static long parse_number(const char *text, long max)
{
	char *end;
	long number = strtol(text, &end, 10);

	return *end || number < 1 || number > max ? 0 : number;
}

static void press(const struct board *board, const char *number, const char *duration)
{
	long key = parse_number(number, board->keys.count), ms = parse_number(duration, MAX_HOLD_MS);
	struct timespec hold = { ms / 1000, ms % 1000 * 1000000 };
	int events = open_events();
	sigset_t stop;

	if (!board->keys.count)
		errx(2, "this board has no keys");
	if (!key)
		errx(2, "this board has keys 1 to %d", board->keys.count);
	if (!ms)
		errx(2, "a key is held for 1 to %d milliseconds, not '%s'", MAX_HOLD_MS, duration);
	if (events < 0)
		err(1, "cannot open the keys");

	/* A signal ends the hold, and must not leave the key down. */
	sigemptyset(&stop);
	sigaddset(&stop, SIGINT);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGHUP);
	sigaddset(&stop, SIGPIPE);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	move_key(board, key, true, events);
	sigtimedwait(&stop, NULL, &hold);
	move_key(board, key, false, events);
}

int main(int argc, char **argv)
{
	const struct board *board = read_board();

	if (argc == 2 && !strcmp(argv[1], "console"))
		return run_console(board);
	if (argc == 2 && !strcmp(argv[1], "attach"))
		attach_board(board);
	else if (argc == 2 && !strcmp(argv[1], "draw"))
		draw_board(stdout, board, terminal_style());
	else if ((argc == 3 || argc == 4) && !strcmp(argv[1], "press"))
		press(board, argv[2], argv[3] ?: "200");
	else
		errx(2, "usage: board press KEY [MILLISECONDS] | board draw");
	return 0;
}
