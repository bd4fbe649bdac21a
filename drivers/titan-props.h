/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TITAN_PROPS_H
#define TITAN_PROPS_H

#include <linux/compiler.h>
#include <linux/types.h>

struct device;
struct fwnode_handle;

/**
 * struct titan_prop - names a property
 * @dev: the panel's device
 * @child: the node that has the property, or NULL for the panel's own
 * @name: the property's name
 */
struct titan_prop {
	struct device *dev;
	struct fwnode_handle *child;
	const char *name;
};

#define TITAN_PROP(dev, name)			(&(struct titan_prop){ dev, NULL, name })
#define TITAN_CHILD_PROP(dev, child, name)	(&(struct titan_prop){ dev, child, name })

__printf(2, 3) int titan_prop_err(const struct titan_prop *prop, const char *fmt, ...);
bool titan_prop_present(const struct titan_prop *prop);
int titan_prop_flag(const struct titan_prop *prop, bool *flag);
int titan_prop_string(const struct titan_prop *prop, const char **string);
int titan_prop_bytes(const struct titan_prop *prop, u8 *bytes, int min, int max);
int titan_prop_cells(const struct titan_prop *prop, u32 *cells, int min, int max);
int titan_prop_u32(const struct titan_prop *prop, u32 *value, u32 min, u32 max);

#endif
