// SPDX-License-Identifier: GPL-2.0-only
/*
 * Restoring a panel however the program ends.
 *
 * The journal is a list of strings, each with its NUL: the panel's identity, then triples of part,
 * file name and text, then an empty one. A triple without a file name holds "expected".
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "signals.h"
#include "undo.h"
#include "util.h"

#define JOURNAL_MAX	65536
#define UDEV_WAIT_MS	3000

struct record {
	char *dir, *name, *text;
	struct record *next;
};

struct part {
	struct record *records;
	char *expected;		/* NULL to restore it in any state */
};

static const struct panel *panel;
static struct part parts[UNDO_PARTS];
static char *journal_path, *identity;
static int journal = -1;
static bool failed;

static const char *read_state(enum undo_part part)
{
	if (part == UNDO_LEVEL)
		return format("%d", read_level(panel));
	if (part == UNDO_CONTENT)
		return read_content(panel);
	return read_attr(panel->dir, part == UNDO_STEP ? "scroll_step_ms" : "blink") ?: "";
}

static void add(struct part *part, const char *dir, const char *name, const char *text)
{
	struct record *record = must_alloc(calloc(1, sizeof(*record)));

	set_string(&record->dir, dir);
	set_string(&record->name, name);
	set_string(&record->text, text);
	record->next = part->records;
	part->records = record;
}

static void forget(struct part *part)
{
	while (part->records) {
		struct record *record = part->records;

		part->records = record->next;
		free(record->dir);
		free(record->name);
		free(record->text);
		free(record);
	}
	set_string(&part->expected, NULL);
}

/* A trigger's files come back as root's, until udev has given them to the video group. */
static bool write_record(const struct record *record)
{
	int64_t deadline = monotonic_ms() + UDEV_WAIT_MS;

	while (!write_attr(record->dir, record->name, record->text)) {
		if (errno != EACCES || monotonic_ms() > deadline)
			return false;
		usleep(20000);
	}
	return true;
}

static void restore(struct part *part, enum undo_part which)
{
	/* A panel that was bound again has the same path, but is not ours. */
	if (part->records && !panel_is_gone(panel) &&
	    (!part->expected || streq(part->expected, read_state(which)))) {
		for (const struct record *each = part->records; each; each = each->next) {
			if (!write_record(each) && !panel_is_gone(panel)) {
				warn("cannot restore %s/%s", each->dir, each->name);
				failed = true;
			}
		}
	}
	forget(part);
}

static void print_oldest_first(FILE *out, int part, const struct record *record)
{
	if (!record)
		return;
	print_oldest_first(out, part, record->next);
	fprintf(out, "%d%c%s%c%s%c", part, 0, record->name, 0, record->text, 0);
}

/* One write, so that SIGKILL cannot leave half of it. */
static void write_journal(void)
{
	size_t size;
	char *data;
	FILE *out;

	if (journal < 0)
		return;
	out = must_alloc(open_memstream(&data, &size));
	fprintf(out, "%s%c", identity, 0);
	for (int i = 0; i < UNDO_PARTS; i++) {
		print_oldest_first(out, i, parts[i].records);
		if (parts[i].expected)
			fprintf(out, "%d%c%c%s%c", i, 0, 0, parts[i].expected, 0);
	}
	fclose(out);
	if (pwrite(journal, data, size + 1, 0) != (ssize_t)size + 1) {
		warnx("cannot write %s", journal_path);
		unlink(journal_path);
		close(journal);
		journal = -1;
	}
	free(data);
}

void undo_add(enum undo_part part, const char *dir, const char *name, const char *text)
{
	add(&parts[part], dir, name, text);
	write_journal();
}

void undo_if_unchanged(enum undo_part part)
{
	if (parts[part].records)
		set_string(&parts[part].expected, read_state(part));
	write_journal();
}

void undo_always(enum undo_part part)
{
	set_string(&parts[part].expected, NULL);
	write_journal();
}

void undo_now(enum undo_part part)
{
	restore(&parts[part], part);
	write_journal();
}

void undo_forget(enum undo_part part)
{
	forget(&parts[part]);
	write_journal();
}

static void undo_at_exit(void)
{
	for (int i = 0; i < UNDO_PARTS; i++)
		undo_now(i);
	if (journal >= 0)
		unlink(journal_path);
	if (failed) {
		fflush(stdout);
		_exit(1);
	}
}

void undo_init(const struct panel *new_panel)
{
	if (panel)
		return;
	panel = new_panel;
	identity = format("%s %llu", read_attr("/proc/sys/kernel/random", "boot_id") ?: "",
			  (unsigned long long)panel->inode);
	journal_path = access(RUN_DIR, W_OK) ? format("/tmp/.titanctl-%u-%s", geteuid(), panel->name) :
					       format(RUN_DIR "/.undo-%s", panel->name);
	hold_signals();
	atexit(undo_at_exit);
}

/* Its lock tells undo_recover() that we are alive. */
void undo_keep_journal(void)
{
	unlink(journal_path);
	journal = open(journal_path, O_WRONLY | O_CREAT | O_EXCL, 0644);
	if (journal < 0)
		return;
	fchmod(journal, 0644);
	flock(journal, LOCK_EX | LOCK_NB);
	write_journal();
}

bool undo_hand_over(void)
{
	if (journal < 0)
		return false;
	close(journal);
	journal = -1;
	for (int i = 0; i < UNDO_PARTS; i++)
		forget(&parts[i]);
	return true;
}

static const char *next_string(const char *string)
{
	return string + strlen(string) + 1;
}

/* Other users can write the journal, so it may name only files that they can write themselves. */
static void replay(const char *data)
{
	struct part left[UNDO_PARTS] = {};

	for (const char *field = next_string(data); *field >= '0' && *field < '0' + UNDO_PARTS;) {
		struct part *part = &left[*field - '0'];
		const char *name = next_string(field), *text = next_string(name);

		if (!*name)
			set_string(&part->expected, text);
		else if (!strchr(name, '/') && !streq(name, "uevent"))
			add(part, panel->dir, name, text);
		field = next_string(text);
	}
	for (int i = 0; i < UNDO_PARTS; i++)
		restore(&left[i], i);
}

void undo_recover(void)
{
	int fd = open(journal_path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
	struct stat file;

	if (fd < 0)
		return;
	if (!fstat(fd, &file) && S_ISREG(file.st_mode) &&
	    (starts_with(journal_path, RUN_DIR) || file.st_uid == geteuid()) &&
	    !flock(fd, LOCK_EX | LOCK_NB)) {
		/* The spare NULs end a truncated triple, and the list. */
		char *data = arena_calloc(JOURNAL_MAX + 4, 1);

		if (read(fd, data, JOURNAL_MAX) > 0 && streq(data, identity))
			replay(data);
		unlink(journal_path);
	}
	close(fd);
}
