/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FUZZ_H
#define FUZZ_H

/* Reads @rounds damaged copies of each file, and prints how many were accepted and refused. */
void fuzz(unsigned int seed, int rounds, char **paths);

#endif
