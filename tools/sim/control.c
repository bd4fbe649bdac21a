// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands that set the board up and do things to it. README.md lists them.
 */
#include <linux/kernel.h>
#include <linux/kstrtox.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/version.h>
#if KERNEL_VERSION(6, 4, 0) <= LINUX_VERSION_CODE
#include <linux/hex.h>
#endif

#include "module.h"

#define SIM_MAX_NUMBERS	4

static int sim_numbers(int argc, char **argv, unsigned int *n)
{
	int i;

	for (i = 0; i < argc; i++)
		if (i == SIM_MAX_NUMBERS || kstrtouint(argv[i], 0, &n[i]))
			return -EINVAL;

	return argc;
}

static bool sim_attach(struct sim_board *board, int argc, char **argv)
{
	unsigned int n[SIM_MAX_NUMBERS];
	int count = sim_numbers(argc - 1, argv + 1, n);

	if (count < 3)
		return false;
	if (!strcmp(argv[0], "tm1680"))
		return sim_add_tm1680(board, n[0], n[1], n[2]);

	return sim_add_three_wire(board, argv[0], n[0], n[1], n[2], n[count - 1]);
}

static bool sim_script(struct sim_chip *chip, int argc, char **argv)
{
	for (; argc; argc--, argv++) {
		u8 *answer = chip->script[chip->scripted];

		if (chip->scripted == SIM_SCRIPT || strlen(*argv) > 2 * SIM_KEY_BYTES)
			return false;
		memset(answer, 0, SIM_KEY_BYTES);
		if (hex2bin(answer, *argv, strlen(*argv) / 2))
			return false;
		chip->scripted++;
	}

	return true;
}

static bool sim_chip_command(struct sim_board *board, struct sim_chip *chip, const char *name,
			     int argc, char **argv)
{
	unsigned int n[SIM_MAX_NUMBERS] = {};
	int count = sim_numbers(argc, argv, n);

	if (!strcmp(name, "reads"))
		return sim_script(chip, argc, argv);
	if (!strcmp(name, "key") && count == 3)
		return sim_set_key(chip, n[0], n[1], n[2]);

	if (!strcmp(name, "unplug") && count == 1) {
		board->excused = true;
		chip->unplugged = n[0];
		sim_end(board, chip);
	} else if (!strcmp(name, "glitch") && count == 2) {
		chip->glitch_until = board->now + (u64)n[0] * NSEC_PER_MSEC;
		chip->glitch = n[1];
	} else if (!strcmp(name, "stray") && count == 1) {
		chip->stray = n[0];
	} else if (!strcmp(name, "noise") && count == 1) {
		chip->noise = n[0];
	} else if ((!strcmp(name, "reset") || !strcmp(name, "scramble")) && count >= 0) {
		chip->upset_scrambles = !strcmp(name, "scramble");
		chip->upset_after = n[0];
		if (!chip->upset_after)
			sim_upset(board, chip, chip->upset_scrambles);
	} else if (!strcmp(name, "nack") && count == 2) {
		chip->nack_after = n[0];
		chip->nacks = n[1];
	} else if (!strcmp(name, "supply") && count == 1 && n[0] < SIM_PINS) {
		chip->supply = n[0];
		chip->unpowered = board->pins[n[0]].drive != SIM_HIGH;
	} else {
		return false;
	}

	return true;
}

static bool sim_command(struct sim_board *board, const char *name, int argc, char **argv)
{
	unsigned int n[SIM_MAX_NUMBERS], chip;
	int count = sim_numbers(argc, argv, n);

	if (!strcmp(name, "attach"))
		return sim_attach(board, argc, argv);

	if (!strcmp(name, "clear") && !count) {
		sim_init(board);
		sim_failure = (struct sim_failure){};
	} else if (!strcmp(name, "strict") && !count) {
		board->excused = false;
	} else if (!strcmp(name, "posted") && count == 1) {
		board->posted = n[0];
	} else if (!strcmp(name, "fail") && count == 2) {
		board->excused = true;
		sim_failure = (struct sim_failure){ n[0], n[1] };
	} else {
		return argc && !kstrtouint(argv[0], 0, &chip) && chip < board->num_chips &&
		       sim_chip_command(board, &board->chips[chip], name, argc - 1, argv + 1);
	}

	return true;
}

int sim_control(int argc, char **argv)
{
	bool done;

	spin_lock(&sim_lock);
	sim_flush(&sim_board);
	done = argc && sim_command(&sim_board, argv[0], argc - 1, argv + 1);
	spin_unlock(&sim_lock);

	return done ? 0 : -EINVAL;
}
