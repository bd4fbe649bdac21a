// SPDX-License-Identifier: GPL-2.0-only
/* Exiting cleanly on a signal. */
#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "signals.h"
#include "util.h"

#define SIG_PARENT_DIED SIGRTMIN

static volatile sig_atomic_t caught;
static sigset_t held, while_waiting;

static void catch(int number)
{
	caught = number;
}

static void hold(int number)
{
	sigaddset(&held, number);
	sigprocmask(SIG_BLOCK, &held, NULL);
	sigaction(number, &(struct sigaction){ .sa_handler = catch }, NULL);
}

static void raise_caught(void)
{
	/* Unblocking runs the handlers of pending signals, such as SIGCHLD, which set caught. */
	int number = caught;

	fflush(stdout);
	if (number) {
		signal(number, SIG_DFL);
		sigprocmask(SIG_SETMASK, &while_waiting, NULL);
		raise(number);
	}
}

void hold_signals(void)
{
	static const int numbers[] = {
		SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGALRM, SIGTERM, SIGUSR1, SIGUSR2,
	};
	static bool done;
	struct sigaction old;

	if (done)
		return;
	done = true;
	sigprocmask(SIG_BLOCK, NULL, &while_waiting);
	atexit(raise_caught);
	/* An ignored signal stays ignored, as under nohup. */
	for (int i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!sigaction(numbers[i], NULL, &old) && old.sa_handler != SIG_IGN)
			hold(numbers[i]);
}

void wait_fds(struct pollfd *fds, int count, int timeout_ms)
{
	struct timespec timeout = { timeout_ms / 1000, timeout_ms % 1000 * 1000000 };

	fflush(stdout);
	ppoll(fds, count, timeout_ms < 0 ? NULL : &timeout, &while_waiting);
	/* With input ready, that call leaves a signal pending. */
	ppoll(NULL, 0, &(struct timespec){}, &while_waiting);
	if (caught)
		exit(1);
}

void wait_lock(int fd, int operation)
{
	sigprocmask(SIG_SETMASK, &while_waiting, NULL);
	while (!caught && flock(fd, operation) && errno == EINTR)
		;
	sigprocmask(SIG_BLOCK, &held, NULL);
	if (caught)
		exit(1);
}

void defer_stop(bool defer)
{
	sigset_t stop;

	sigemptyset(&stop);
	sigaddset(&stop, SIGTSTP);
	sigprocmask(defer ? SIG_BLOCK : SIG_UNBLOCK, &stop, NULL);
}

/* Forwards signals to @child, and exits as it does. */
static void follow_child(pid_t child)
{
	int status;

	while (waitpid(child, &status, WNOHANG) != child) {
		int number = sigwaitinfo(&held, NULL);

		if (number > 0 && number != SIGCHLD)
			kill(child, number);
	}
	caught = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
	exit(WIFEXITED(status) ? WEXITSTATUS(status) : 1);
}

void survive_sigkill(bool reads_terminal)
{
	pid_t parent = getpid(), child;

	hold_signals();
	hold(SIG_PARENT_DIED);
	hold(SIGCHLD);
	child = fork();
	if (child < 0)
		err(1, "cannot fork");
	if (child)
		follow_child(child);

	/*
	 * Out of reach of Ctrl-Z, and of a SIGKILL to the process group. But outside its session,
	 * a reader of the terminal would go on taking the shell's input after Ctrl-Z.
	 */
	signal(SIGTSTP, SIG_IGN);
	if (!reads_terminal)
		setsid();
	signal(SIGCHLD, SIG_DFL);
	prctl(PR_SET_PDEATHSIG, SIG_PARENT_DIED);
	if (getppid() != parent)
		exit(1);
}
