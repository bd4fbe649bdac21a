/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIP_H
#define CHIP_H

enum bus { ON_GPIO, ON_SPI, ON_I2C };

/* The chips of one module. */
struct family {
	const char *module;	/* also the name of its drivers */
	enum bus bus;		/* a three-wire chip may be on SPI instead */
};

extern const struct family three_wire, tm1637_family, tm1650_family, tm1680_family;

/* Of one chip. The rows of chip c start at 4c. */
struct key_matrix {
	int rows, columns;
};

struct chip {
	const char *compatible;
	const struct family *family;	/* NULL if no module drives it */
	struct key_matrix keys;
	const char *clone_of;
};

const struct chip *find_chip(const char *compatible);
const struct chip *chip_named(const char *name);
const struct chip *node_chip(const char *node);
const char *chip_name(const struct chip *chip);
enum bus node_bus(const char *node);
const char *bus_name(enum bus bus);

#endif
