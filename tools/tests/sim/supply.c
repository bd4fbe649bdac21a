// SPDX-License-Identifier: GPL-2.0-only
/*
 * A regulator that can fail. Its output is one of the simulated wires.
 */
#include <linux/err.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "module.h"

static int sim_supply_set(struct regulator_dev *rdev, bool on)
{
	bool fails;

	spin_lock(&sim_lock);
	fails = on && (sim_host.supply_fails ||
		       (sim_host.failure.count && !sim_host.failure.after));
	if (!fails)
		sim_drive(&sim_board, (long)rdev_get_drvdata(rdev), on ? SIM_HIGH : SIM_FLOAT);
	spin_unlock(&sim_lock);

	return fails ? -EIO : 0;
}

static int sim_supply_enable(struct regulator_dev *rdev)
{
	return sim_supply_set(rdev, true);
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	return sim_supply_set(rdev, false);
}

static int sim_supply_is_enabled(struct regulator_dev *rdev)
{
	return READ_ONCE(sim_board.pins[(long)rdev_get_drvdata(rdev)].wanted) == SIM_HIGH;
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static const struct regulator_desc sim_supply_desc = {
	.name = "titan-sim",
	.ops = &sim_supply_ops,
	.owner = THIS_MODULE,
};

static int sim_supply_probe(struct platform_device *pdev)
{
	static const struct regulator_init_data switchable = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	struct device *dev = &pdev->dev;
	u32 pin;

	if (device_property_read_u32(dev, "pin", &pin) || pin >= SIM_PINS)
		return -EINVAL;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &sim_supply_desc,
						       &(struct regulator_config){
		.dev = dev, .of_node = dev->of_node, .init_data = &switchable,
		.driver_data = (void *)(long)pin,
	}));
}

static const struct of_device_id sim_supply_ids[] = {
	{ .compatible = "titan-auxdisplay,sim-supply" },
	{}
};

struct platform_driver sim_supply_driver = {
	.driver = {
		.name = "titan-sim-supply",
		.of_match_table = sim_supply_ids,
	},
	.probe = sim_supply_probe,
};
