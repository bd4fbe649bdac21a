// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lines that create the same node. The firmware merges them, so one panel vanishes.
 * A node is named after its first pin or its bus's, and after its address on a bus.
 */
#include <stdlib.h>

#include "lib/util.h"
#include "doctor.h"
#include "request.h"
#include "value.h"

static void find_place(struct request *request)
{
	const char *bus = NULL, *pin_node = request->overlay->pin_node;

	request->address = request->overlay->address;
	for (const struct arg *arg = request->args; arg; arg = arg->next) {
		const struct parameter *parameter = arg->parameter;

		if (!arg->value)
			continue;
		if (parameter->node_names)
			pin_node = look_up(parameter->node_names, arg->value);
		if (parameter->addresses)
			request->address = strtoul(look_up(parameter->addresses, arg->value), NULL, 0);
		if (parameter->bus_paths)
			bus = look_up(parameter->bus_paths, arg->value);
	}
	request->parent = bus ?: pin_node ?: request->overlay->bus;
}

static void report_merge(const struct request *first, const struct request *second)
{
	static const struct kind {
		const char *prefix, *shared, *fix;
	} kinds[] = {
		{ "display-clk", "CLK pin", "CLK: move that wire and set clk=" },
		{ "display-stb", "STB pin", "pins: move the wires and set stb=, clk= and dio=" },
		{ "i2c-sda", "SDA pin", "pins: move the wires and set sda= and scl=" },
		{ "spi", "chip select", "chip select: move STB and set cs=" },
		{ "i2c", "bus and address", "address or bus" },
		{ "/", "bus and address", "address or bus" },
		{ "", "node name", "node name in its overlay" },
	};
	const struct kind *kind = kinds;

	while (!starts_with(first->parent, kind->prefix))
		kind++;
	problem(format("%s has the same %s as %s, so the two merge into one panel",
		       locate(second->line), kind->shared, locate(first->line)),
		format("Each module needs its own %s.\n"
		       "It also needs its own label=. With only one module, remove a line.", kind->fix));
}

/* Marks both requests as faulty: neither can be expected to match the running tree. */
void check_merges(struct request *requests)
{
	for (struct request *second = requests; second; second = second->next) {
		if (second->faulty || second->conditional)
			continue;
		find_place(second);
		for (struct request *first = requests; first != second; first = first->next) {
			if (streq(first->parent, second->parent) && first->address == second->address) {
				report_merge(first, second);
				first->faulty = second->faulty = true;
				break;
			}
		}
	}
}
