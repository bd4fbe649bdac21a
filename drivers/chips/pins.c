// SPDX-License-Identifier: GPL-2.0-only
/*
 * Claiming GPIO pins, with errors that name the property and the cause.
 */
#include <linux/device.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>

#include "../titan.h"
#include "pins.h"

/* Log why gpiolib refused a pin, and return @error. */
int titan_pin_error(struct device *dev, const char *id, int error)
{
	const char *why = "cannot get the pin";

	if (error == -ENOENT)
		why = "an entry is empty; allowed: <&controller pin flags>, with none left out";
	else if (error == -EBUSY)
		why = "the pin is in use by something else";
	else if (error == -EPROBE_DEFER)
		why = "the GPIO controller is not there yet, or has no such pin";

	return dev_err_probe(dev, error, "%s-gpios: %s\n", id, why);
}
EXPORT_SYMBOL_GPL(titan_pin_error);

static int titan_check_pin_count(struct device *dev, const char *id, int max)
{
	int count = gpiod_count(dev, id);
	char name[32];

	snprintf(name, sizeof(name), "%s-gpios", id);
	if (count < 1)
		return titan_prop_err(TITAN_PROP(dev, name),
				      "missing or malformed; allowed: <&controller pin flags>\n");
	if (count > max)
		return titan_prop_err(TITAN_PROP(dev, name), "%d pins; allowed: at most %d\n",
				      count, max);

	return 0;
}

/* Return 1 to @max pins, or an error pointer after logging the cause. */
struct gpio_descs *devm_titan_get_pins(struct device *dev, const char *id, int max,
				       enum gpiod_flags flags)
{
	struct gpio_descs *pins;
	int ret;

	ret = titan_check_pin_count(dev, id, max);
	if (ret)
		return ERR_PTR(ret);

	pins = devm_gpiod_get_array(dev, id, flags);
	if (IS_ERR(pins))
		titan_pin_error(dev, id, PTR_ERR(pins));

	return pins;
}
EXPORT_SYMBOL_GPL(devm_titan_get_pins);

struct gpio_desc *devm_titan_get_pin(struct device *dev, const char *id, enum gpiod_flags flags)
{
	struct gpio_descs *pins = devm_titan_get_pins(dev, id, 1, flags);

	return IS_ERR(pins) ? ERR_CAST(pins) : pins->desc[0];
}
EXPORT_SYMBOL_GPL(devm_titan_get_pin);
