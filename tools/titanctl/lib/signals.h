/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIGNALS_H
#define SIGNALS_H

#include <poll.h>
#include <stdbool.h>

/*
 * Defers fatal signals to the two waits below, which then call exit(). So atexit() handlers run,
 * and no signal comes between a change and its undo record. The process still dies of the signal.
 */
void hold_signals(void);
/* poll(), for a @timeout_ms that may be -1. */
void wait_fds(struct pollfd *fds, int count, int timeout_ms);
/* A blocking flock(). */
void wait_lock(int fd, int operation);
/* Holds back Ctrl-Z, for as long as we have a lock that others wait for. */
void defer_stop(bool defer);

/* Continues in a child, which exits cleanly even if the original process gets SIGKILL. */
void survive_sigkill(bool reads_terminal);

#endif
