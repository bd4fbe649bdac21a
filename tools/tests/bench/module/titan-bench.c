// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parts of the benchmark that must be in the kernel: the baseline, and a trigger.
 */
#include <linux/device.h>
#include <linux/leds.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/sysfs.h>

#define BENCH_GRIDS	8
#define BENCH_TOGGLES	10000

static struct led_trigger bench_trigger = { .name = "burst" };

/* Send each of eight bytes to its grid, as a command of its own. */
static ssize_t grids_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	u8 *command = dev_get_drvdata(dev);
	unsigned int grid;
	int ret = count == BENCH_GRIDS ? 0 : -EINVAL;

	for (grid = 0; grid < BENCH_GRIDS && !ret; grid++) {
		command[0] = 0xc0 + 2 * grid;
		command[1] = buf[grid];
		ret = spi_write(to_spi_device(dev), command, 3);
	}

	return ret ?: count;
}
static DEVICE_ATTR_WO(grids);

/* Off, on, and so on, ending lit. */
static ssize_t burst_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	unsigned int i;

	for (i = 0; i < BENCH_TOGGLES; i++)
		led_trigger_event(&bench_trigger, i % 2);

	return count;
}
static DEVICE_ATTR_WO(burst);

static struct attribute *bench_attrs[] = { &dev_attr_grids.attr, &dev_attr_burst.attr, NULL };
ATTRIBUTE_GROUPS(bench);

static int bench_probe(struct spi_device *spi)
{
	u8 *command = devm_kzalloc(&spi->dev, 3, GFP_KERNEL);

	if (!command)
		return -ENOMEM;
	spi_set_drvdata(spi, command);

	return devm_led_trigger_register(&spi->dev, &bench_trigger);
}

static const struct spi_device_id bench_ids[] = { { .name = "baseline" }, {} };

static struct spi_driver bench_driver = {
	.driver = {
		.name = "titan-bench",
		.dev_groups = bench_groups,
	},
	.id_table = bench_ids,
	.probe = bench_probe,
};
module_spi_driver(bench_driver);

MODULE_DESCRIPTION("Baseline for the benchmark of the Titan Micro LED drivers");
MODULE_LICENSE("GPL");
