// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO controller whose pins are the simulated wires.
 */
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>
#include <linux/timekeeping.h>
#include <linux/version.h>

#include "module.h"

DEFINE_SPINLOCK(sim_lock);
struct sim_board sim_board;
struct sim_host sim_host;

u64 sim_now(void)
{
	return ktime_get_ns();
}

void sim_wait(unsigned int ns)
{
	ndelay(ns);
}

/* The caller holds the lock. */
bool sim_call_fails(void)
{
	if (sim_host.failure.after) {
		sim_host.failure.after--;
		return false;
	}

	return sim_host.failure.count && sim_host.failure.count--;
}

/* Take the lock, and return whether this call is to fail. */
static bool sim_gpio_enter(struct gpio_chip *gc)
	__acquires(&sim_lock)
{
	unsigned int us = max(READ_ONCE(sim_host.slow_us), 1U);

	if (gc->can_sleep)
		usleep_range(us, us + 1);
	spin_lock(&sim_lock);
	if (irqs_disabled())
		sim_breach(&sim_board, "a pin was used with interrupts off");
	if (sim_host.call_ns)
		sim_wait(sim_host.call_ns);

	return sim_call_fails();
}

static int sim_gpio_drive(struct gpio_chip *gc, unsigned int pin, enum sim_drive drive)
{
	bool fails = sim_gpio_enter(gc);

	sim_host.writes++;
	if (!fails)
		sim_drive(&sim_board, pin, drive);
	spin_unlock(&sim_lock);

	return fails ? -EIO : 0;
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	int ret = sim_gpio_enter(gc) ? -EIO : sim_sense(&sim_board, pin);

	if (sim_board.pins[pin].wanted == SIM_FLOAT)
		sim_host.reads++;
	else
		sim_host.read_backs++;
	spin_unlock(&sim_lock);

	return ret;
}

static int sim_gpio_input(struct gpio_chip *gc, unsigned int pin)
{
	return sim_gpio_drive(gc, pin, SIM_FLOAT);
}

static int sim_gpio_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	return sim_gpio_drive(gc, pin, value ? SIM_HIGH : SIM_LOW);
}

static int sim_gpio_get_direction(struct gpio_chip *gc, unsigned int pin)
{
	return READ_ONCE(sim_board.pins[pin].wanted) == SIM_FLOAT ? GPIO_LINE_DIRECTION_IN :
								    GPIO_LINE_DIRECTION_OUT;
}

/* A value set on an input goes nowhere. */
static int sim_gpio_set_checked(struct gpio_chip *gc, unsigned int pin, int value)
{
	if (sim_gpio_get_direction(gc, pin) == GPIO_LINE_DIRECTION_IN)
		return 0;

	return sim_gpio_output(gc, pin, value);
}

#if KERNEL_VERSION(6, 17, 0) <= LINUX_VERSION_CODE
#define sim_gpio_set sim_gpio_set_checked
#else
static void sim_gpio_set(struct gpio_chip *gc, unsigned int pin, int value)
{
	sim_gpio_set_checked(gc, pin, value);
}
#endif

static int sim_gpio_set_config(struct gpio_chip *gc, unsigned int pin, unsigned long config)
{
	if (pinconf_to_config_param(config) != PIN_CONFIG_BIAS_PULL_UP)
		return -ENOTSUPP;

	WRITE_ONCE(sim_board.pins[pin].pull_up, true);

	return 0;
}

static void sim_gpio_free(struct gpio_chip *gc, unsigned int pin)
{
	spin_lock(&sim_lock);
	sim_drive(&sim_board, pin, SIM_FLOAT);
	sim_board.pins[pin].pull_up = false;
	spin_unlock(&sim_lock);
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *gc = devm_kzalloc(&pdev->dev, sizeof(*gc), GFP_KERNEL);

	if (!gc)
		return -ENOMEM;

	gc->label = dev_name(&pdev->dev);
	gc->parent = &pdev->dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = SIM_PINS;
	gc->can_sleep = device_property_read_bool(&pdev->dev, "can-sleep");
	gc->free = sim_gpio_free;
	gc->get = sim_gpio_get;
	gc->set = sim_gpio_set;
	gc->get_direction = sim_gpio_get_direction;
	gc->direction_input = sim_gpio_input;
	gc->direction_output = sim_gpio_output;
	gc->set_config = sim_gpio_set_config;

	return devm_gpiochip_add_data(&pdev->dev, gc, NULL);
}

/* The controller goes down after its users, so this is how they left the chips. */
static void sim_gpio_shutdown(struct platform_device *pdev)
{
	char line[512];
	unsigned int i;

	for (i = 0; i < sim_board.num_chips; i++) {
		sim_describe(i, line, sizeof(line));
		dev_info(&pdev->dev, "at shutdown: %s\n", line);
	}
}

static const struct of_device_id sim_gpio_ids[] = {
	{ .compatible = "titan-auxdisplay,sim" },
	{}
};
MODULE_DEVICE_TABLE(of, sim_gpio_ids);

struct platform_driver sim_gpio_driver = {
	.driver = {
		.name = "titan-sim",
		.of_match_table = sim_gpio_ids,
	},
	.probe = sim_gpio_probe,
	.shutdown = sim_gpio_shutdown,
};
