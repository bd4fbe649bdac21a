// SPDX-License-Identifier: GPL-2.0-only
/* poke FILE BYTE: set a file's first byte through a mapping, as part of a shell command. */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>

int main(int argc, char **argv)
{
	char *map;

	if (argc != 3)
		errx(2, "usage: poke FILE BYTE");

	map = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED, open(argv[1], O_RDWR), 0);
	if (map == MAP_FAILED)
		err(1, "%s", argv[1]);
	*map = atoi(argv[2]);

	return 0;
}
