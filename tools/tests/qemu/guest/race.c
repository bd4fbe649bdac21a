// SPDX-License-Identifier: GPL-2.0-only
/*
 * Uses the panels "display" and "matrix" in every way at once, while they come and go.
 * For each byte of input it prints how many writes, keypad opens and mappings have succeeded.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

static const struct {
	const char *file;
	const char *text;	/* NULL to read it, and write that back */
} uses[] = {
	{ "message", "12.34\n" }, { "message", "a text that is long enough to scroll\n" },
	{ "message", "21\xc2\xb0" "C" }, { "message", NULL }, { "scroll_step_ms", "1" },
	{ "scroll_step_ms", "2" }, { "refresh_ms", "1" }, { "refresh_ms", "0" },
	{ "align", "right" }, { "align", "left" }, { "brightness", "0" }, { "brightness", "5" },
	{ "trigger", "timer" }, { "trigger", "heartbeat" }, { "trigger", "none" },
	{ "delay_on", "1" }, { "delay_off", "1" }, { "segments", "1 2 3 4 5 6 7 8" },
	{ "segments", NULL }, { "frame", "1 2 3 4 5 6 7 8" }, { "frame", NULL },
	{ "map_seg7", NULL }, { "status", NULL }, { "pixels", NULL },
	{ "scroll_pause_ms", "3" }, { "scroll_pause_ms", "0" }, { "scroll_rounds", NULL },
	{ "blink", "7f 7f 0 0" }, { "blink", "7f 7f 0 0 0 0 0 0" }, { "blink", NULL },
	{ "message_fits", "1" },
};

static const char * const folders[] = { "display", "display", "matrix", "display::led-0-7" };

static atomic_bool done;
static atomic_long writes, keypads, mappings;

static void *use_files(void *first_seed)
{
	unsigned int seed = (unsigned long)first_seed;
	char path[128], text[4096];

	while (!done) {
		unsigned int use = rand_r(&seed) % COUNT(uses);
		const char *data = uses[use].text;
		int fd, size;

		sprintf(path, "/sys/class/leds/%s/%s", folders[rand_r(&seed) % COUNT(folders)],
			uses[use].file);
		fd = open(path, O_RDWR);
		if (fd < 0)
			fd = open(path, data ? O_WRONLY : O_RDONLY);
		if (fd < 0) {
			usleep(1000);
			continue;
		}
		size = data ? (int)strlen(data) : read(fd, text, sizeof(text));
		for (int left = 1 + rand_r(&seed) % 32; left && size > 0; left--)
			writes += pwrite(fd, data ?: text, size, 0) == size;
		close(fd);
	}
	return NULL;
}

static void *use_poll(void *unused)
{
	char text[16];

	for (; !done; usleep(5000)) {
		struct pollfd files[] = {
			{ open("/sys/class/leds/display/scroll_rounds", O_RDONLY), POLLPRI, 0 },
			{ open("/sys/class/leds/matrix/message", O_RDONLY), POLLPRI, 0 },
		};

		for (int i = 0; i < 10 && pread(files[i % 2].fd, text, sizeof(text), 0) > 0; i++)
			poll(&files[i % 2], 1, 50);
		close(files[0].fd);
		close(files[1].fd);
	}
	return unused;
}

static void *use_keys(void *unused)
{
	struct input_event event;

	for (; !done; usleep(5000)) {
		int fd = open("/dev/input/event0", O_RDONLY | O_NONBLOCK);

		if (fd < 0)
			continue;
		keypads++;
		for (int i = 0; i < 10; i++, usleep(5000)) {
			ioctl(fd, EVIOCSKEYCODE, (unsigned int[]){ i, BTN_0 + i });
			while (read(fd, &event, sizeof(event)) > 0)
				;
		}
		close(fd);
	}
	return unused;
}

static void *use_framebuffer(void *unused)
{
	for (; !done; usleep(5000)) {
		int fd = open("/dev/fb1", O_RDWR);
		volatile char *map = mmap(NULL, 32, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

		for (int i = 0; map != MAP_FAILED && i < 10; i++, usleep(5000)) {
			map[i]++;
			writes += pwrite(fd, "\x55", 1, 31 - i) == 1;
		}
		close(fd);
		if (map == MAP_FAILED)
			continue;
		map[0]++;
		munmap((void *)map, 32);
		mappings++;
	}
	return unused;
}

int main(void)
{
	void *(*jobs[])(void *) = {
		use_files, use_files, use_files, use_poll, use_keys, use_framebuffer,
	};
	pthread_t threads[COUNT(jobs)];

	for (size_t i = 0; i < COUNT(jobs); i++)
		if (pthread_create(&threads[i], NULL, jobs[i], (void *)i))
			errx(1, "cannot start a thread");
	while (getchar() != EOF) {
		printf("%ld %ld %ld\n", writes, keypads, mappings);
		fflush(stdout);
	}
	done = 1;
	for (size_t i = 0; i < COUNT(jobs); i++)
		pthread_join(threads[i], NULL);
	return 0;
}
