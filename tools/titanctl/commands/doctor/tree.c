// SPDX-License-Identifier: GPL-2.0-only
/* Whether the running device tree has what a panel needs: labels, and a usable bus. */
#include <stdlib.h>
#include <string.h>

#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/util.h"
#include "doctor.h"
#include "request.h"
#include "value.h"

#define ALIASES		DT_ROOT "/aliases"
#define SYMBOLS		DT_ROOT "/__symbols__"
#define SPI0_OVERLAY	"titan-spi0"

static bool loaded_before(const struct request *request, const char *name)
{
	const struct line *line = find_overlay_line(name, NULL);

	while (line && line != request->line)
		line = line->next;
	return line;
}

/*
 * A mainline tree calls spi0 "spi". If it has both labels, the overlay may have come too late.
 * Only Raspberry Pi's trees have __overrides__.
 */
static bool needs_spi0_overlay(void)
{
	if (!dt_has(SYMBOLS, "spi0"))
		return dt_has(SYMBOLS, "spi");
	return !dt_has(DT_ROOT, "__overrides__") && find_overlay_line(SPI0_OVERLAY, NULL);
}

static bool check_spi0(const struct request *request)
{
	const char *what = format("%s needs the label spi0, which this mainline device tree lacks",
				  locate(request->line));

	if (!read_overlay(SPI0_OVERLAY))
		return problem(what, INSTALL "\nThen add dtoverlay=" SPI0_OVERLAY " above that line.");
	return loaded_before(request, SPI0_OVERLAY) ||
	       problem(what, format("Put dtoverlay=" SPI0_OVERLAY " on a line above it, %s.",
				    reboot_advice()));
}

static const char *advise_label(const char *label)
{
	bool pi5 = false;

	for (const char **name = dt_strings(DT_ROOT, "compatible"); *name; name++)
		pi5 |= streq(*name, "brcm,bcm2712");
	if (!pi5 || dt_has(SYMBOLS, "gpio"))
		return format("If an overlay above it adds %s, reboot. Otherwise use Raspberry Pi's\n"
			      "kernel, or an overlay of your own with a label from\n"
			      SYMBOLS ".", label);
	if (dt_has(SYMBOLS, "rp1_gpio"))
		return "This is a mainline tree for the Pi 5. Use Raspberry Pi's kernel, or an\n"
		       "overlay of your own with &rp1_gpio for &gpio: see own-panel.md.";
	return "This mainline tree for the Pi 5 has no RP1, so the header's pins are missing,\n"
	       "and no overlay can work. Use Raspberry Pi's kernel.";
}

/* The firmware resolves all labels before any parameter, and skips the overlay if one fails. */
static bool check_labels(const struct request *request)
{
	for (const struct label *label = request->overlay->labels; label; label = label->next) {
		if (streq(label->name, "spi0") && needs_spi0_overlay())
			return check_spi0(request);
		if (!dt_has(SYMBOLS, label->name))
			return problem(format("%s needs the label %s, which this device tree lacks",
					      locate(request->line), label->name),
				       advise_label(label->name));
	}
	return true;
}

/* dtoverlay=i2c-gpio,bus=N makes /dev/i2c-N at /i2c@N, but not the alias i2cN that bus=N means. */
static bool check_i2c_gpio(const struct arg *arg, const char *alias)
{
	uint32_t number = atoi(arg->value);
	const char *path = format("/i2c@%x", number), *node = format(DT_ROOT "%s", path);
	const char *real = dt_string(ALIASES, alias);
	/* Without bus=, the node is i2c@0 too, but its reg is -1. */
	bool loaded = streq(dt_string(node, "compatible"), "i2c-gpio") &&
		      dt_cell(node, "reg", ~number) == number;

	if (streq(real, path) || (!loaded && !find_overlay_line("i2c-gpio", arg->word)))
		return true;
	return problem(format("%s: %s means the alias %s, which %s", locate(arg->line), arg->word,
			      alias, real ? format("is %s and not the bus of i2c-gpio", real) :
					    "i2c-gpio does not create"),
		       format("Write: bus=%s\nKeep the i2c-gpio line above the panel's, %s.", path,
			      reboot_advice()));
}

static const char *advise_alias(const char *alias)
{
	const char *path = dt_string(SYMBOLS, alias), *list = "";

	if (path)
		return format("Write: bus=%s", path);
	for (char **each = list_dir(ALIASES); *each; each++)
		if (!strncmp(base_name(*each), alias, strlen("i2c")))
			list = format("%s %s", list, base_name(*each));
	return format("If an overlay above it adds that alias, reboot. Otherwise write the path of\n"
		      "the bus's node.%s%s", *list ? " The aliases are:" : "", list);
}

static bool check_bus_parameter(const struct arg *arg)
{
	const char *bus = look_up(arg->parameter->bus_paths, arg->value);
	const char *what = format("%s: %s", locate(arg->line), arg->word);

	if (*bus == '/')
		return exists(format(DT_ROOT "%s", bus)) ||
		       problem(format("%s: the device tree has no such node", what),
			       "Correct the path, or put the overlay that adds the bus above this one.\n"
			       "Then reboot.");
	if (!streq(bus, arg->value) && starts_with(bus, "i2c") && !check_i2c_gpio(arg, bus))
		return false;
	/* The overlays find i2c1 by its label, and check_labels() has covered spi0. */
	return dt_has(ALIASES, bus) || streq(bus, "spi0") || streq(bus, "i2c1") ||
	       problem(format("%s means the alias %s, which this device tree lacks", what, bus),
		       advise_alias(bus));
}

bool check_tree(const struct request *request)
{
	if (!supports_overlays())
		return true;
	if (!check_labels(request))
		return false;
	for (const struct arg *arg = request->args; arg; arg = arg->next)
		if (arg->parameter->bus_paths && arg->value && !check_bus_parameter(arg))
			return false;
	return true;
}

static const char *advise_enabling(const char *node, const char *disabled)
{
	const char *parameter = node_bus(node) == ON_SPI ? "spi" : "i2c_arm";

	if (is_built_in(node))
		return "Set its status to okay in the device tree, and reboot.";
	if (streq(base_name(disabled), "i2c0mux"))
		return format("Add dtparam=i2c_vc=on to %s, %s.\n"
			      "If the panel is on the header's SDA and SCL, write bus=1 instead.",
			      user_config_file(), reboot_advice());
	return format("Enable it in %s (the header's: dtparam=%s=on),\n%s.", user_config_file(),
		      parameter, reboot_advice());
}

/* A disabled node hides all that is below it, whatever their own status. */
bool check_enabled(const char *node)
{
	const char *bus = dt_parent(node);

	if (!dt_enabled(node))
		return problem("the node is disabled",
			       "Remove its status property from the overlay, and reboot.");
	for (const char *above = bus; strlen(above) > strlen(DT_ROOT); above = dt_parent(above))
		if (!dt_enabled(above))
			return problem(format("its bus, %s, is %s", dt_path(bus),
					      above == bus ? "disabled" :
					      format("below %s, which is disabled", dt_path(above))),
				       advise_enabling(node, above));
	return report_ok("the overlay is loaded");
}

/* The firmware can mux pins too, as in gpio=9-11=a0. */
static bool firmware_muxes_pins(void)
{
	for (const struct line *line = read_config(config_file()); line; line = line->next)
		if (!line->skipped_by && starts_with(line->text, "gpio=") && strstr(line->text, "=a"))
			return true;
	return false;
}

/* Without a pinctrl state, transfers succeed but never reach the pins. */
void check_spi_pins(const char *controller)
{
	bool on_pi = starts_with(dt_string(controller, "compatible") ?: "", "brcm,bcm2835-") ||
		     strstr(controller, "/rp1/spi@");

	if (!on_pi || dt_has(controller, "pinctrl-0") || firmware_muxes_pins())
		return;
	problem(format("the pins of its SPI controller, %s, are not muxed to it", dt_path(controller)),
		dt_is_labelled(controller, "spi") ?
		format("Put dtoverlay=" SPI0_OVERLAY " above the panel's line in %s,\n%s.",
		       user_config_file(), reboot_advice()) :
		"Give the controller a pinctrl-0 in an overlay (on Raspberry Pi OS, a line such as\n"
		"dtoverlay=spi1-1cs does), or use spi0 or an overlay without -spi.");
}
