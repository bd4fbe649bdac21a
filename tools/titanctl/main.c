// SPDX-License-Identifier: GPL-2.0-only
/* The command line. */
#include <err.h>
#include <stdio.h>

#include "commands.h"
#include "util.h"

static const char help[] =
	"Usage: titanctl COMMAND\n"
	"See, check and map LED panels on Titan Micro controllers.\n"
	"\n"
	"  list                    each panel with its chip, size and files\n"
	"  show [--watch] [PANEL]  draw what the panel shows; --watch follows it\n"
	"  doctor                  find out why a panel is dark, and what to type\n"
	"  test [--step] [PANEL]   light everything in turn, then report keys;\n"
	"                          --step waits for Enter each time\n"
	"  map [PANEL]             work out unknown wiring by asking what lights up\n"
	"\n"
	"PANEL is a name from \"titanctl list\"; with one panel it can be left out.\n"
	"Exit status: 0 for success, 1 for a failure or a problem found, 2 for wrong usage.\n";

static const struct command {
	const char *name;
	int (*run)(const struct arguments *arguments);
	bool takes_panel;
	const char *option;
} commands[] = {
	{ "list", list_command, false, NULL },
	{ "show", show_command, true, "--watch" },
	{ "doctor", doctor_command, false, NULL },
	{ "test", test_command, true, "--step" },
	{ "map", map_command, true, NULL },
};

static int run(const struct command *command, char **words)
{
	struct arguments arguments = {};
	bool options = true;

	for (; *words; words++) {
		if (options && same(*words, "--"))
			options = false;
		else if (options && same(*words, command->option))
			arguments.flag = true;
		else if (command->takes_panel && !arguments.panel && !(options && **words == '-'))
			arguments.panel = *words;
		else
			errx(2, "%s does not take %s; see \"titanctl --help\"", command->name,
			     shell_word(*words));
	}
	return command->run(&arguments);
}

static int dispatch(int argc, char **argv)
{
	if (argc < 2) {
		fputs(help, stderr);
		return 2;
	}
	for (int i = 1; i < argc && !same(argv[i], "--"); i++) {
		if (same(argv[i], "--help") || same(argv[i], "-h")) {
			fputs(help, stdout);
			return 0;
		}
	}
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		if (same(argv[1], commands[i].name))
			return run(&commands[i], argv + 2);
	errx(2, "there is no command %s; see \"titanctl --help\"", shell_word(argv[1]));
}

int main(int argc, char **argv)
{
	int status = dispatch(argc, argv);

	if (fflush(stdout) || ferror(stdout))
		errx(1, "cannot write the output");
	return status;
}
