/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OPTIONS_H
#define OPTIONS_H

#include <getopt.h>

/* These exit with status 2 on wrong usage. argv[0] is the command's name. */

/* getopt_long() for long options, which may follow operands. @options may be NULL. */
int next_option(int argc, char **argv, const struct option *options);
/* Call once next_option() has returned -1. Returns up to @max operands, padded with NULL. */
char **get_operands(char **argv, int max);

#endif
