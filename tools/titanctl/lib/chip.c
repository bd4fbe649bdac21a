// SPDX-License-Identifier: GPL-2.0-only
/* What sysfs does not tell about a chip. */
#include <string.h>

#include "chip.h"
#include "dt.h"
#include "util.h"

const struct family three_wire = { "tm1629", ON_GPIO };
const struct family tm1637_family = { "tm1637", ON_GPIO };
const struct family tm1650_family = { "tm1650", ON_I2C };
const struct family tm1680_family = { "tm1680", ON_I2C };

static const struct chip chips[] = {
	{ "titanmec,tm1629", &three_wire, { 4, 8 }, NULL },
	{ "titanmec,tm1629a", &three_wire, {}, NULL },
	{ "titanmec,tm1629b", &three_wire, { 2, 8 }, NULL },
	{ "titanmec,tm1629c", &three_wire, { 1, 8 }, NULL },
	{ "titanmec,tm1629d", &three_wire, { 4, 8 }, NULL },
	{ "titanmec,tm1638", &three_wire, { 3, 8 }, NULL },
	{ "titanmec,tm1628", &three_wire, { 2, 10 }, NULL },
	{ "fdhisi,fd628", &three_wire, { 2, 10 }, "tm1628" },
	{ "princeton,pt6964", &three_wire, { 2, 10 }, "tm1628" },
	{ "wxicore,aip1628", &three_wire, { 2, 10 }, "tm1628" },
	{ "titanmec,tm1668", &three_wire, { 2, 10 }, NULL },
	{ "titanmec,tm1620", &three_wire, {}, NULL },
	{ "fdhisi,fd620", &three_wire, { 1, 7 }, NULL },
	{ "titanmec,tm1618", &three_wire, { 1, 5 }, NULL },
	{ "wxicore,aip1618", &three_wire, { 1, 5 }, "tm1618" },
	{ "titanmec,tm1637", &tm1637_family, { 2, 8 }, NULL },
	{ "titanmec,tm1651", &tm1637_family, { 1, 7 }, NULL },
	{ "titanmec,tm1640", &tm1637_family, {}, NULL },
	{ "titanmec,tm1650", &tm1650_family, { 4, 7 }, NULL },
	{ "fdhisi,fd650", &tm1650_family, { 4, 7 }, "tm1650" },
	{ "wxicore,aip650", &tm1650_family, { 4, 7 }, "tm1650" },
	{ "fdhisi,fd655", &tm1650_family, {}, NULL },
	{ "fdhisi,fd6551", &tm1650_family, {}, NULL },
	{ "winrise,hbs658", NULL, {}, NULL },
	{ "titanmec,tm1680", &tm1680_family, {}, NULL },
};

const struct chip *find_chip(const char *compatible)
{
	for (int i = 0; i < ARRAY_SIZE(chips); i++)
		if (streq(chips[i].compatible, compatible))
			return &chips[i];
	return NULL;
}

const struct chip *chip_named(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(chips); i++)
		if (streq(chip_name(&chips[i]), name))
			return &chips[i];
	return NULL;
}

/* The chip that a node describes, or NULL if it is no LED controller of this kind. */
const struct chip *node_chip(const char *node)
{
	const char **names = dt_strings(node, "compatible");

	for (const char **name = names; *name; name++)
		if (find_chip(*name))
			return find_chip(*name);
	for (const char **name = names; *name; name++) {
		if (starts_with(*name, "titanmec,")) {
			struct chip *unknown = arena_calloc(1, sizeof(*unknown));

			unknown->compatible = *name;
			return unknown;
		}
	}
	return NULL;
}

/* Without the vendor, such as "tm1638". */
const char *chip_name(const struct chip *chip)
{
	return strchr(chip->compatible, ',') + 1;
}

/* @node must be that of a chip with a family. */
enum bus node_bus(const char *node)
{
	const struct family *family = node_chip(node)->family;

	if (family == &three_wire && dt_has(node, "reg") && !dt_has(node, "stb-gpios"))
		return ON_SPI;
	return family->bus;
}

/* As under /sys/bus. */
const char *bus_name(enum bus bus)
{
	return (const char *[]){ "platform", "spi", "i2c" }[bus];
}
