// SPDX-License-Identifier: GPL-2.0-only
/* Whether something else has a node's pins. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "doctor.h"
#include "dt.h"
#include "util.h"

/* Who has requested the line, or NULL if nobody has or it cannot be told. */
static const char *line_holder(const struct dt_gpio *gpio)
{
	for (char **chip = list_folder("/sys/bus/gpio/devices"); *chip; chip++) {
		struct gpio_v2_line_info info = { .offset = gpio->cells[0] };
		int fd;

		if (!same(resolve(format("%s/of_node", *chip)), gpio->controller))
			continue;
		fd = open(format("/dev/%s", last_part(*chip)), O_RDONLY);
		if (fd < 0)
			continue;
		ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info);
		close(fd);
		if (info.flags & GPIO_V2_LINE_FLAG_USED && *info.consumer)
			return format("%s", info.consumer);
	}
	return NULL;
}

static bool is_within(const char *node, const char *ancestor)
{
	return same(node, ancestor) || starts_with(node, format("%s/", ancestor));
}

/* A Pi up to the 4 lists pins by number, and the 5 by name. */
static bool lists_pin(const char *node, uint32_t pin)
{
	uint32_t *pins;

	for (int i = dt_cells(node, "brcm,pins", &pins); i--;)
		if (pins[i] == pin)
			return true;
	for (const char **name = dt_strings(node, "pins"); *name; name++)
		if (same(*name, format("gpio%u", pin)))
			return true;
	return false;
}

static bool group_has_pin(const char *group, const struct dt_gpio *gpio)
{
	if (!group || !is_within(group, gpio->controller))
		return false;
	for (char **node = dt_nodes(); *node; node++)
		if (is_within(*node, group) && lists_pin(*node, gpio->cells[0]))
			return true;
	return false;
}

/*
 * Another device that switches the pin to SPI, a UART or the like, or NULL. A Pi allows
 * that beside a GPIO request, so the probe succeeds and whoever comes last has the pin.
 */
static const char *muxed_by(const char *self, const struct dt_gpio *gpio)
{
	for (char **node = dt_nodes(); *node; node++) {
		uint32_t *groups;

		for (int i = dt_cells(*node, "pinctrl-0", &groups); i--;)
			if (!same(*node, self) && dt_enabled(*node) &&
			    group_has_pin(dt_by_phandle(groups[i]), gpio))
				return dt_path(*node);
	}
	return NULL;
}

/* While the node is @bound it holds its lines itself. */
bool check_pins(const char *node, bool bound)
{
	static const char * const names[] = { "stb", "clk", "dio", "dout", "sda", "scl" };
	const char *list = "";
	bool ok = true;

	for (int i = 0; i < ARRAY_SIZE(names); i++) {
		struct dt_gpio *gpios;
		int count = dt_gpios(node, format("%s-gpios", names[i]), &gpios);

		for (int n = 0; n < count; n++) {
			const char *name = n ? format("%s%d", names[i], n + 1) : names[i];
			const char *holder = bound ? NULL : line_holder(&gpios[n]);

			holder = holder ?: muxed_by(node, &gpios[n]);
			list = format("%s %s=%u", list, name, gpios[n].cells[0]);
			if (holder)
				ok = problem(format("GPIO %u (%s) is taken by %s", gpios[n].cells[0],
						    name, holder),
					     format("Turn that off, or move the wire and set %s= in config.txt. Reboot.",
						    name));
		}
	}
	if (ok && bound && *list)
		fine(format("it has its pins:%s", list));
	return ok;
}
