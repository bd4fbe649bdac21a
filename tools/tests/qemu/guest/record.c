// SPDX-License-Identifier: GPL-2.0-only
/*
 * record MS [FILE...]: for so long, print the time and the first simulated chip's LEDs whenever
 * they change, and the time and content of a sysfs file whenever it wakes poll().
 * With 0 for MS, sleep until the first wake-up, and print only the first file.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define MAX_FILES 4

static long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The first line, or the error. */
static char *first_line(int fd)
{
	static char text[4096];
	ssize_t size = pread(fd, text, sizeof(text) - 1, 0);

	if (size < 0)
		return strerror(errno);
	text[size] = '\0';
	text[strcspn(text, "\n")] = '\0';
	return text;
}

int main(int argc, char **argv)
{
	int state = open("/sys/kernel/debug/titan-sim/state", O_RDONLY), count = argc - 2;
	struct pollfd files[MAX_FILES];
	long start = now_ms();
	char last[512] = "";

	if (count < 0 || count > MAX_FILES || state < 0)
		errx(1, "usage: record MS [FILE...], with titan-sim loaded");
	for (int i = 0; i < count; i++) {
		files[i] = (struct pollfd){ open(argv[2 + i], O_RDONLY), POLLPRI, 0 };
		if (files[i].fd < 0)
			err(1, "%s", argv[2 + i]);
		first_line(files[i].fd);
	}
	if (count && !atol(argv[1]) && poll(files, count, -1) > 0)
		puts(first_line(files[0].fd));
	while (now_ms() - start < atol(argv[1])) {
		char *lit = strstr(first_line(state), " lit="), words[sizeof(last)];

		if (lit && sscanf(lit, " lit=%511s", words) == 1 && strcmp(words, last))
			printf("%ld lit %s\n", now_ms() - start, strcpy(last, words));
		poll(files, count, 10);
		for (int i = 0; i < count; i++)
			if (files[i].revents & POLLPRI)
				printf("%ld %s %s\n", now_ms() - start, argv[2 + i],
				       first_line(files[i].fd));
	}
	return 0;
}
