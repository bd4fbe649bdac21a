// SPDX-License-Identifier: GPL-2.0-only
/* titanctl doctor: check each step from config.txt to the LEDs, in dependency order. */
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"
#include "lib/boot.h"
#include "lib/dt.h"
#include "lib/options.h"
#include "lib/util.h"
#include "doctor.h"

static const char *wiring_advice(const struct panel *panel)
{
	if (is_built_in(panel->node))
		return "Check its power, and that the device tree is the one for this board.";
	if (driven_by(panel->chip, "tm1680"))
		return "Check its power, ground, SDA and SCL, and its A0 and A1 pins.";
	if (panel->bus == ON_SPI && dt_has(panel->node, "spi-3wire"))
		return "Check its power and ground, and that STB goes to chip select, CLK to SCLK\n"
		       "and DIO to MOSI.";
	if (panel->bus == ON_SPI)
		return "Check its power and ground, and that STB goes to chip select, CLK to SCLK,\n"
		       "and DIO to MISO and through a 1 k resistor to MOSI.";
	if (panel->bus == ON_I2C)
		return "Check its power and ground, and that DIO goes to SDA and CLK to SCL.";
	return format("Check its power and ground, and that %s go to the pins above\n"
		      "(GPIO numbers, not header positions).%s",
		      driven_by(panel->chip, "tm1629") ? "STB, CLK and DIO" : "CLK and DIO",
		      streq(chip_name(panel->chip), "tm1629") ? " A TM1629 needs DOUT wired too." : "");
}

/* Chips count from 0, as in the kernel's log. */
static void check_chips(const struct panel *panel)
{
	char *status = must_read(panel->dir, "status"), *word;

	for (int chip = 0; (word = strsep(&status, " \n")); chip++) {
		if (streq(word, "ok"))
			report_ok(format("chip %d answers", chip));
		else if (streq(word, "write-only"))
			report("unknown",
			       format("chip %d is write-only; check it by eye with: titanctl test %s",
				      chip, shell_quote(panel->name)));
		else
			problem(format("chip %d does not answer", chip), wiring_advice(panel));
	}
}

/* A text that stands still, and uses only marks that the panel has. */
static const char *sample_text(const struct panel *panel)
{
	int size = atoi(must_read(panel->dir, "num_chars"));
	uint32_t *masks, dot = BIT(exists(format("%s/map_seg14", panel->dir)) ? 14 : 7);

	if (!exists(format("%s/segments_mask", panel->dir)))
		return format("%.*s", size ?: 1, "Hello");
	size = read_words(panel, "segments_mask", &masks);
	for (int i = 1; i < size - 2; i++)
		if (masks[i] & dot << 1)
			return "12:34";
	return size >= 4 && masks[1] & dot ? "12.34" : format("%.*s", size, "1234");
}

static void check_content(const struct panel *panel)
{
	const char *frame = must_read(panel->dir, "frame");
	const char *trigger = read_attr(panel->dir, "trigger");

	/* A trigger may set 0 on purpose. */
	if (streq(must_read(panel->dir, "brightness"), "0") &&
	    (!trigger || strstr(trigger, "[none]")))
		problem("the brightness is 0",
			format("Run: echo %s > %s", must_read(panel->dir, "max_brightness"),
			       shell_quote(format("%s/brightness", panel->dir))));
	if (frame[strspn(frame, "0 \n")])
		return;
	if (exists(format("%s/message", panel->dir)))
		report("note", format("it is blank; try: echo %s > %s", sample_text(panel),
				      shell_quote(format("%s/message", panel->dir))));
	else
		report("note", format("it is blank and has no digits; try: titanctl map %s",
				      shell_quote(panel->name)));
}

static void check_node(const char *node, const struct panel *panel)
{
	const struct chip *chip = node_chip(node);

	heading(format("%s (%s, node %s)", panel ? panel->name : dt_name(node), chip_name(chip),
		       dt_path(node)));
	if (!chip->module) {
		problem(format("no module drives %s", chip->compatible),
			"The manual's chips.md lists those that are supported.");
		return;
	}
	if (!check_enabled(node))
		return;
	if (node_bus(node) == ON_SPI)
		check_spi_pins(dt_parent(node));
	if (!check_module(chip->module, node_bus(node)))
		return;
	if (!panel) {
		explain_no_panel(node);
		return;
	}
	report_ok(format("the driver is bound: %s", panel->dir));
	/* A controller's cs-gpios are those of all its devices, and its other pins are fixed. */
	if (panel->bus != ON_SPI || dt_has(dt_parent(node), "sck-gpios"))
		check_pins(panel->bus == ON_GPIO ? node : dt_parent(node), true);
	if (dt_has(node, "titanmec,grid") || dt_has(node, "titanmec,segment-mapping"))
		problem("its wiring is in the older form, titanmec,grid, which the driver ignores",
			format("To convert it, run: titanctl map %s", shell_quote(panel->name)));
	check_chips(panel);
	check_permissions(panel);
	check_content(panel);
	note_keypad_readers(panel);
}

static int run(int argc, char **argv)
{
	const struct panel *panels = find_panels(), *panel;
	const char **nodes = dt_nodes_with("compatible");
	int count = 0, problems;

	next_option(argc, argv, NULL);
	get_operands(argv, 0);
	/* If another panel works, a disabled node is taken to be intentional. */
	for (const char **node = nodes; *node; node++)
		if (node_chip(*node) && (!panels || dt_enabled(*node)))
			nodes[count++] = *node;
	nodes[count] = NULL;
	check_config(nodes);
	for (const char **node = nodes; *node; node++) {
		for (panel = panels; panel && !streq(panel->node, *node);)
			panel = panel->next;
		check_node(*node, panel);
	}
	problems = count_problems();
	if (problems)
		printf("%d problem%s found.\n", problems, problems > 1 ? "s" : "");
	else
		printf("No problem found.\n");
	return !!problems;
}

const struct command doctor_command = {
	.name = "doctor",
	.summary = "Find out why a panel is dark, and how to fix it",
	.run = run,
};
