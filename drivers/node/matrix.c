// SPDX-License-Identifier: GPL-2.0-only
/*
 * A node's pixel matrix.
 */
#include <linux/bitops.h>
#include <linux/minmax.h>

#include "parts.h"

static bool titan_size_fits(const struct titan_lines *lines, u32 grids, u32 segments)
{
	const struct titan_mode *modes = lines->chips->modes;
	unsigned int i;

	for_each_set_bit(i, &lines->modes, lines->chips->num_modes)
		if (grids <= modes[i].grids && !(GENMASK(segments - 1, 0) & ~modes[i].segments))
			return true;

	return false;
}

static int titan_use_size(struct titan_lines *lines, const struct titan_prop *prop,
			  const u32 *size, bool swap_xy)
{
	u32 grids = size[!swap_xy], segments = size[swap_xy];
	const char *hint = "";
	int ret;

	if (titan_size_fits(lines, segments, grids))
		hint = swap_xy ? "; it would fit without swapxy" : "; it would fit with swapxy";

	ret = titan_lines_use(lines, prop, TITAN_GRID, grids - 1, hint);
	while (!ret && segments--)
		ret = titan_lines_use(lines, prop, TITAN_SEGMENT, segments, hint);

	return ret;
}

static int titan_read_block_rotation(struct device *dev, struct titan_matrix *matrix)
{
	const struct titan_prop *prop = TITAN_PROP(dev, TITAN_BLOCK_ROTATION);
	u32 degrees = 0;
	int ret;

	ret = titan_prop_cells(prop, &degrees, 1, 1);
	if (ret < 0)
		return ret;
	if (degrees >= 360 || degrees % 90)
		return titan_prop_err(prop, "%u; allowed: 0, 90, 180 or 270\n", degrees);
	if (degrees && (matrix->tile_width | matrix->tile_height) % TITAN_BLOCK_SIZE)
		return titan_prop_err(prop, "the size is <%u %u>; allowed: whole blocks of 8 x 8\n",
				      matrix->tile_width, matrix->tile_height);

	matrix->block_rotation = degrees;

	return 0;
}

int titan_read_matrix(struct titan_lines *lines, struct titan_matrix *matrix)
{
	const struct titan_prop *prop = TITAN_PROP(lines->dev, TITAN_MATRIX_SIZE);
	u32 size[2];
	int ret;

	ret = titan_prop_flag(TITAN_PROP(lines->dev, TITAN_SWAP_XY), &matrix->swap_xy);
	if (ret)
		return ret;

	ret = titan_prop_flag(TITAN_PROP(lines->dev, TITAN_FLIP_X), &matrix->flip_x);
	if (ret)
		return ret;

	ret = titan_prop_flag(TITAN_PROP(lines->dev, TITAN_FLIP_Y), &matrix->flip_y);
	if (ret)
		return ret;

	ret = titan_prop_cells(prop, size, 2, 2);
	if (ret <= 0)
		return ret;
	if (!size[0] || !size[1] || max(size[0], size[1]) > TITAN_MAX_SEGMENTS)
		return titan_prop_err(prop, "<%u %u>; allowed: 1 to %u each way, for one chip\n",
				      size[0], size[1], TITAN_MAX_SEGMENTS);

	ret = titan_use_size(lines, prop, size, matrix->swap_xy);
	if (ret)
		return ret;

	matrix->tile_width = size[0];
	matrix->tile_height = size[1];
	matrix->grid_stride = lines->chips->grid_stride;
	matrix->width = size[0] * lines->chips->count;
	matrix->height = size[1];

	return titan_read_block_rotation(lines->dev, matrix);
}
