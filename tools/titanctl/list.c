// SPDX-License-Identifier: GPL-2.0-only
/* titanctl list */
#include <err.h>
#include <string.h>

#include "commands.h"
#include "panel.h"
#include "util.h"

static const char *describe_size(const struct panel *panel)
{
	struct picture picture = read_picture(panel);
	const char *size;

	if (picture.pixels) {
		size_t width = strcspn(picture.pixels, "\n");

		size = format("%zu x %zu pixels", width, (strlen(picture.pixels) + 1) / (width + 1));
	} else if (picture.num_digits) {
		size = format("%d digit%s of %d segments", picture.num_digits,
			      picture.num_digits > 1 ? "s" : "", picture.num_segments);
	} else {
		size = format("%d grids of %d segments, no characters", panel->num_grids,
			      __builtin_popcount(panel->mask));
	}
	if (!picture.num_lamps)
		return size;
	return format("%s, %d LED%s", size, picture.num_lamps, picture.num_lamps > 1 ? "s" : "");
}

int list_command(const struct arguments *arguments __attribute__((unused)))
{
	const struct panel *panel = find_panels();

	if (!panel)
		errx(1, "there is no panel; \"titanctl doctor\" says why");
	for (; panel; panel = panel->next) {
		printf("%s\n", panel->name);
		printf("  chip         %s\n", panel_describe_chips(panel));
		printf("  size         %s\n", describe_size(panel));
		printf("  folder       %s\n", panel->folder);
		printf("  keys         %s\n", panel->event ?: "none");
		printf("  framebuffer  %s\n", panel->framebuffer ?: "none");
	}
	return 0;
}
