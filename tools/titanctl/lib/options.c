// SPDX-License-Identifier: GPL-2.0-only
/* Option parsing shared by the commands. */
#include <err.h>

#include "options.h"
#include "util.h"

static char **operands;
static int num_operands;

static void reject(char **argv, const char *word)
{
	errx(2, "%s does not take %s; see \"titanctl %s --help\"", argv[0], shell_quote(word),
	     argv[0]);
}

int next_option(int argc, char **argv, const struct option *options)
{
	operands = operands ?: arena_calloc(argc + 1, sizeof(*operands));
	for (;;) {
		char *word = argv[optind];
		/* "-" returns operands in place, even with POSIXLY_CORRECT. */
		int option = getopt_long(argc, argv, "-:", options ?: &(struct option){}, NULL);

		if (option == 1) {
			operands[num_operands++] = word;
			continue;
		}
		if (option == '?')
			reject(argv, word);
		if (option == ':' || (optarg == argv[optind - 1] && starts_with(optarg, "--")))
			errx(2, "%s needs a value; see \"titanctl %s --help\"", word, argv[0]);
		return option;
	}
}

char **get_operands(char **argv, int max)
{
	while (argv[optind])
		operands[num_operands++] = argv[optind++];
	if (num_operands > max)
		reject(argv, operands[max]);
	return operands;
}
