// SPDX-License-Identifier: GPL-2.0-only
/* Why a node has no device, or its device no panel. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/util.h"
#include "doctor.h"

static const char *find_device(const char *node)
{
	for (enum bus bus = ON_GPIO; bus <= ON_I2C; bus++) {
		char **device = list_dir(format("/sys/bus/%s/devices", bus_name(bus)));

		for (; *device; device++)
			if (dt_is_node_of(node, *device))
				return *device;
	}
	return NULL;
}

/* The name of the driver that is bound to a device, or NULL. */
static const char *driver_of(const char *device)
{
	const char *driver = device ? real_path(format("%s/driver", device)) : NULL;

	return driver ? base_name(driver) : NULL;
}

static void explain_no_bus(const char *bus, enum bus kind)
{
	const char *compatible = dt_string(bus, "compatible");
	const char *fix = format("See why with: sudo dmesg | grep -i %s", bus_name(kind));

	if (streq(compatible, "spi-gpio") || streq(compatible, "i2c-gpio"))
		fix = format("Run: sudo modprobe %s\n%s", compatible, fix);
	if (check_pins(bus, false))
		problem(format("its %s bus, %s, has no driver", kind == ON_SPI ? "SPI" : "I2C",
			       dt_path(bus)), fix);
}

static void explain_no_spi_device(const char *node)
{
	uint32_t select = dt_cell(node, "reg", 0);

	for (char **other = list_dir(dt_parent(node)); *other; other++) {
		if (!streq(*other, node) && dt_has(*other, "reg") && dt_enabled(*other) &&
		    dt_cell(*other, "reg", 0) == select) {
			problem(format("chip select %u is taken by %s", select, dt_path(*other)),
				"Disable that node, or give the panel another chip select.");
			return;
		}
	}
	problem(format("its SPI controller refused the node, which is on chip select %u", select),
		dt_has(node, "spi-lsb-first") || dt_has(node, "spi-3wire") ?
		"The controller may lack spi-lsb-first, which the driver does not need, or\n"
		"spi-3wire. See which with: sudo dmesg | grep -i spi" :
		"See why with: sudo dmesg | grep -i spi");
}

static void explain_no_device(const char *node)
{
	enum bus bus = node_bus(node);

	if (bus == ON_GPIO)
		problem("the kernel made no device for the node",
			"Put the node directly under / in the overlay, and reboot.");
	else if (!driver_of(find_device(dt_parent(node))))
		explain_no_bus(dt_parent(node), bus);
	else if (bus == ON_SPI)
		explain_no_spi_device(node);
	else
		problem(format("address %#x is taken on its bus, or not valid", dt_cell(node, "reg", 0)),
			driven_by(node_chip(node), "tm1680") ?
			"Remove the other device's overlay, or change the A1 pin and addr=." :
			"The chip's addresses are fixed. Give it a bus of its own.");
}

/*
 * The last probe error of a device, as "CODE: message", where the code is a name or a number.
 * It is "" if there is none, and NULL if the log cannot be read.
 */
static const char *probe_error(const char *driver, const char *device)
{
	const char *prefix = format(";%s %s: error -", driver, device), *error = "";
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	char record[8192];
	ssize_t size;

	if (fd < 0)
		return NULL;
	/* EPIPE only says that older records were overwritten. */
	while ((size = read(fd, record, sizeof(record) - 1)) > 0 || (size && errno == EPIPE)) {
		const char *text;

		record[size > 0 ? size : 0] = '\0';
		text = strchr(record, ';');
		if (text && starts_with(text, prefix)) {
			text += strlen(prefix);
			error = format("%.*s", (int)strcspn(text, "\n"), text);
		}
	}
	close(fd);
	return error;
}

/* A GPIO controller or regulator that the node needs and that has no driver, or NULL. */
static const char *missing_supplier(const char *node)
{
	static const char * const properties[] = {
		"stb-gpios", "clk-gpios", "dio-gpios", "dout-gpios", "vdd-supply"
	};

	for (int i = 0; i < ARRAY_SIZE(properties); i++) {
		const char *supplier = dt_by_phandle(dt_cell(node, properties[i], 0));
		const char *device = supplier ? find_device(supplier) : NULL;

		if (supplier && (!dt_enabled(supplier) || (device && !driver_of(device))))
			return supplier;
	}
	return NULL;
}

static void explain_unbound(const char *node, const char *driver, const char *device)
{
	const char *error = probe_error(driver, device), *supplier = missing_supplier(node);
	const char *words = error && strchr(error, ' ') ? strchr(error, ' ') + 1 : error;
	const char *retry = format("echo %s | sudo tee /sys/bus/%s/drivers/%s/bind",
				   shell_quote(device), bus_name(node_bus(node)), driver);

	if (supplier)
		problem(format("it is waiting for %s, which has no driver", dt_path(supplier)),
			"Enable that device, or load its module.");
	else if (!error)
		problem("the driver is not bound, and only root can read the kernel log",
			"Run: sudo titanctl doctor");
	else if (!*error)
		problem("the driver is not bound to it, and the log has no error",
			format("Run: %s", retry));
	else if (starts_with(error, "EINVAL:") || starts_with(error, format("%d:", EINVAL)))
		problem(format("the driver refused the overlay: %s", words),
			!is_built_in(node) ?
			format("Correct that parameter in %s, or that property in\n"
			       "your own overlay, %s.", user_config_file(), reboot_advice()) :
			"Correct that property in the device tree, and reboot.");
	else
		problem(format("the driver's last error: %s", words),
			format("Fix that, then run: %s", retry));
}

void explain_no_panel(const char *node)
{
	const char *device = find_device(node), *driver = driver_of(device);
	const char *module = node_chip(node)->module;

	if (!device)
		explain_no_device(node);
	else if (driver && !streq(driver, module))
		problem(format("another driver, %s, is bound to it", driver),
			format("To use %s instead, blacklist that one's module in /etc/modprobe.d,\n"
			       "and reboot.", module));
	else if (check_pins(node, false))
		explain_unbound(node, module, base_name(device));
}
