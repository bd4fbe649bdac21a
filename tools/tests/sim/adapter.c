// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C controller with a Raspberry Pi's limits: it cannot reverse the direction
 * bit. What it can do, it passes on to a bit-banged bus.
 */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include "module.h"

struct sim_adapter {
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct i2c_adapter *wires;
	u32 functionality;
};

static int sim_adapter_pass_on(struct i2c_adapter *wires, struct i2c_msg msg)
{
	unsigned int hold_ms = READ_ONCE(sim_host.hold_ms), delay_us = READ_ONCE(sim_host.delay_us);
	int ret;

	if (hold_ms) {
		msleep(hold_ms);
		return -ETIMEDOUT;
	}
	if (delay_us)
		usleep_range(delay_us, delay_us + 1);

	msg.flags &= ~I2C_M_REV_DIR_ADDR;
	ret = __i2c_transfer(wires, &msg, 1);

	/* i2c-algo-bit gives -ENXIO for an address that gets no acknowledge, and -EIO for data. */
	if (ret == -ENXIO || ret == -EIO)
		return READ_ONCE(sim_host.nack_error) ?: ret;

	return ret;
}

static int sim_adapter_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_adapter *sim = container_of(adapter, struct sim_adapter, adapter);
	u64 began_at = sim_now();
	int ret;

	if (count != 1)
		return -EOPNOTSUPP;

	spin_lock(&sim_lock);
	sim_host.transfers++;
	sim_host.transfer_began_at = began_at;
	spin_unlock(&sim_lock);

	ret = sim_adapter_pass_on(sim->wires, msgs[0]);

	spin_lock(&sim_lock);
	sim_host.transfers_ns += sim_now() - began_at;
	sim_host.transfer_began_at = 0;
	spin_unlock(&sim_lock);

	return ret;
}

static u32 sim_adapter_functionality(struct i2c_adapter *adapter)
{
	return container_of(adapter, struct sim_adapter, adapter)->functionality;
}

static const struct i2c_algorithm sim_adapter_algorithm = {
	.master_xfer = sim_adapter_xfer,
	.functionality = sim_adapter_functionality,
};

static void sim_adapter_put(void *wires)
{
	i2c_put_adapter(wires);
}

static int sim_adapter_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *parent;
	struct sim_adapter *sim;
	u32 max_write_len = 0;
	int ret;

	sim = devm_kzalloc(dev, sizeof(*sim), GFP_KERNEL);
	if (!sim)
		return -ENOMEM;

	parent = of_parse_phandle(dev->of_node, "i2c-parent", 0);
	sim->wires = of_get_i2c_adapter_by_node(parent);
	of_node_put(parent);
	if (!sim->wires)
		return -EPROBE_DEFER;

	ret = devm_add_action_or_reset(dev, sim_adapter_put, sim->wires);
	if (ret)
		return ret;

	sim->functionality = I2C_FUNC_SMBUS_EMUL;
	if (!device_property_read_bool(dev, "smbus-only"))
		sim->functionality |= I2C_FUNC_I2C;
	if (device_property_read_bool(dev, "claim-mangling"))
		sim->functionality |= I2C_FUNC_PROTOCOL_MANGLING;
	device_property_read_u32(dev, "max-write-len", &max_write_len);
	sim->quirks.max_write_len = max_write_len;

	strscpy(sim->adapter.name, dev_name(dev), sizeof(sim->adapter.name));
	sim->adapter.owner = THIS_MODULE;
	sim->adapter.algo = &sim_adapter_algorithm;
	sim->adapter.quirks = &sim->quirks;
	sim->adapter.dev.parent = dev;
	device_set_node(&sim->adapter.dev, dev_fwnode(dev));

	return devm_i2c_add_adapter(dev, &sim->adapter);
}

static const struct of_device_id sim_adapter_ids[] = {
	{ .compatible = "titan-auxdisplay,sim-i2c" },
	{}
};

struct platform_driver sim_adapter_driver = {
	.driver = {
		.name = "titan-sim-i2c",
		.of_match_table = sim_adapter_ids,
	},
	.probe = sim_adapter_probe,
};
