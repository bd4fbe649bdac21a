// SPDX-License-Identifier: GPL-2.0-only
/* The files behind the pages file=PATH and temp=PATH. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/magic.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <time.h>
#include <unistd.h>

#include "lib/panel.h"
#include "lib/util.h"
#include "files.h"

#define SENSOR_PERIOD_S		2
#define SENSOR_TIMEOUT_MS	15000	/* after which the reading before a hung read is dropped */
#define FIRST_READ_MS		100

struct contents {
	char text[1024];
	int error;
	int64_t read_at;
};

struct page_file {
	const char *path;
	const struct file_options *options;
	int logged_error;
	bool logged_format;

	/* A DS18B20 takes 750 ms to read, so a sensor has a thread. */
	bool started;
	pthread_mutex_t lock;	/* covers @latest */
	struct contents latest;
};

struct page_file *new_page_file(const char *path, const struct file_options *options)
{
	struct page_file *file = arena_calloc(1, sizeof(*file));

	file->path = path;
	file->options = options;
	pthread_mutex_init(&file->lock, NULL);
	return file;
}

/* Files in sysfs and procfs are made at each read, whatever their time says. */
static bool is_too_old(int fd, int max_age_ms)
{
	struct timespec now;
	struct statfs system;
	struct stat file;

	if (!max_age_ms || fstat(fd, &file) || fstatfs(fd, &system) ||
	    system.f_type == SYSFS_MAGIC || system.f_type == PROC_SUPER_MAGIC)
		return false;
	clock_gettime(CLOCK_REALTIME, &now);
	return ((int64_t)now.tv_sec - file.st_mtim.tv_sec) * 1000 +
	       (now.tv_nsec - file.st_mtim.tv_nsec) / 1000000 > max_age_ms;
}

/* The path may be a pattern, since a sensor's holds its serial number. Must not use the arena. */
static struct contents read_contents(const struct page_file *file)
{
	const int flags = O_RDONLY | O_NONBLOCK | O_NOCTTY;
	int fd = open(file->path, flags), error = errno;
	struct contents contents = {};
	glob_t matches;

	if (fd < 0 && !glob(file->path, 0, NULL, &matches)) {
		fd = open(matches.gl_pathv[0], flags);
		error = errno;
		globfree(&matches);
	}
	if (fd < 0) {
		contents.error = error;
	} else {
		if (!is_too_old(fd, file->options->max_age_ms) &&
		    read(fd, contents.text, sizeof(contents.text) - 1) < 0)
			contents.error = errno;
		close(fd);
	}
	contents.read_at = monotonic_ms();
	return contents;
}

static void log_error(struct page_file *file, int error)
{
	bool hint = file->options->in_service && !starts_with(file->path, "/sys/");

	if (!error || error == file->logged_error)
		return;
	file->logged_error = error;
	warnx("cannot read %s: %s; its page is skipped meanwhile%s", file->path, strerror(error),
	      !hint ? "" :
	      error == EACCES && starts_with(file->path, RUN_DIR) ? ". The video group must be able to read it" :
	      starts_with(file->path, RUN_DIR) ? "" :
	      ". The service cannot see /tmp or home directories: use " RUN_DIR "/");
}

const char *read_first_line(struct page_file *file)
{
	struct contents contents = read_contents(file);
	char *line = contents.text + (starts_with(contents.text, "\ufeff") ? 3 : 0);

	log_error(file, contents.error);
	line = trim(format("%.*s", (int)strcspn(line, "\r\n"), line));
	return *line ? line : NULL;
}

static void *poll_sensor(void *data)
{
	struct page_file *file = data;

	for (;; sleep(SENSOR_PERIOD_S)) {
		struct contents contents = read_contents(file);

		pthread_mutex_lock(&file->lock);
		file->latest = contents;
		pthread_mutex_unlock(&file->lock);
	}
	return NULL;
}

static struct contents latest_contents(struct page_file *file)
{
	struct contents contents;

	pthread_mutex_lock(&file->lock);
	contents = file->latest;
	pthread_mutex_unlock(&file->lock);
	return contents;
}

/* The thread inherits the blocked signals. A quick sensor gets time for its first reading. */
static void start_sensor(struct page_file *file)
{
	pthread_t thread;

	errno = pthread_create(&thread, NULL, poll_sensor, file);
	if (errno)
		err(1, "cannot start a thread for %s", file->path);
	file->started = true;
	for (int ms = 0; ms < FIRST_READ_MS && !latest_contents(file).read_at; ms += 5)
		usleep(5000);
}

bool read_sensor(struct page_file *file, double *degrees)
{
	struct contents contents;
	char *text, *end;

	if (!file->started)
		start_sensor(file);
	contents = latest_contents(file);
	log_error(file, contents.error);
	text = trim(contents.text);
	if (!*text || monotonic_ms() - contents.read_at > SENSOR_TIMEOUT_MS)
		return false;
	/* A DS18B20's w1_slave has the checksum's verdict, and then "t=" and the reading. */
	if (strstr(text, "crc=")) {
		text = strstr(text, "YES") ? strstr(text, "t=") : NULL;
		if (!text)
			return false;
		text += 2;
	}
	*degrees = strtol(text, &end, 10) / 1000.0;
	if (end != text && !*end)
		return true;
	if (!file->logged_format)
		warnx("%s does not hold millidegrees, such as 21500; try the page file=%s",
		      file->path, file->path);
	file->logged_format = true;
	return false;
}
