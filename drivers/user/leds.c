// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel in the LED class: its brightness and blinking, and its single LEDs.
 *
 * Triggers call in from any context, so the callbacks only record the new state.
 */
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/preempt.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <uapi/linux/uleds.h>

#include "../node/node.h"
#include "../state/link.h"
#include "leds.h"

#define TITAN_DEFAULT_BLINK_MS	500

struct titan_single_led {
	struct led_classdev cdev;
	const struct titan_node_led *node;
	struct titan_link *link;
};

static void titan_led_unregister(void *data)
{
	struct led_classdev *cdev = data;

	/*
	 * led_classdev_unregister() removes the trigger before the files (6.1 to 7.3),
	 * so a write between the two would leave a trigger running on freed memory.
	 */
	mutex_lock(&cdev->led_access);
	led_sysfs_disable(cdev);
	mutex_unlock(&cdev->led_access);
	led_classdev_unregister(cdev);
}

static int titan_led_register(struct device *dev, struct led_classdev *cdev,
			      struct led_init_data *init_data)
{
	int ret = led_classdev_register_ext(dev, cdev, init_data);

	if (ret)
		return dev_err_probe(dev, ret, "cannot register an LED\n");

	return devm_add_action_or_reset(dev, titan_led_unregister, cdev);
}

/*
 * The LED core does not tell a driver who is calling. But brightness_store() calls
 * from a user's task with led_access held and trigger_lock free, and no trigger does.
 * A concurrent read of the LED's files can fool this, which causes one wrong level.
 */
static bool titan_from_trigger(struct led_classdev *cdev)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(cdev->trigger) &&
	       (!in_task() || current->flags & PF_KTHREAD || !mutex_is_locked(&cdev->led_access) ||
		rwsem_is_locked(&cdev->trigger_lock));
#else
	return false;
#endif
}

/*
 * The last level that a user has set. During software blinking, led_set_brightness() does
 * not call the driver but only leaves the level there, unchecked, for the next flash.
 */
static unsigned int titan_user_level(struct led_classdev *cdev)
{
	return min_not_zero((unsigned int)READ_ONCE(cdev->new_blink_brightness),
			    cdev->max_brightness);
}

static ssize_t user_brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", titan_user_level(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(user_brightness);

static struct attribute *titan_led_attrs[] = { &dev_attr_user_brightness.attr, NULL };
static const struct attribute_group titan_led_group = { .attrs = titan_led_attrs };

static void titan_level_set(struct led_classdev *cdev, enum led_brightness level)
{
	struct titan_link *link = container_of(cdev, struct titan_main_led, cdev)->link;
	bool triggered = titan_from_trigger(cdev);

	if (triggered) {
		level = min_t(unsigned int, level, titan_user_level(cdev));
		cdev->brightness = level;
	} else if (level) {
		cdev->new_blink_brightness = level;
	}
	/* Blinking triggers use this level. */
	cdev->blink_brightness = titan_user_level(cdev);

	titan_picture_set_level(link->picture, level);
	titan_link_update_soon(link, !triggered);
}

static int titan_blink_set(struct led_classdev *cdev, unsigned long *on_ms, unsigned long *off_ms)
{
	struct titan_link *link = container_of(cdev, struct titan_main_led, cdev)->link;
	unsigned int blink = link->chips->num_blinks;

	if (!*on_ms && !*off_ms) {
		*on_ms = TITAN_DEFAULT_BLINK_MS;
		*off_ms = TITAN_DEFAULT_BLINK_MS;
	}
	while (blink && (*on_ms != link->chips->blink_ms[blink] || *off_ms != *on_ms))
		blink--;

	if (blink) {
		cdev->brightness = titan_user_level(cdev);
		titan_picture_set_level(link->picture, cdev->brightness);
	}
	titan_picture_set_blink(link->picture, blink);
	titan_link_update_soon(link, false);

	/* After an error, the LED core blinks in software. */
	return blink ? 0 : -EINVAL;
}

static void titan_single_show(struct titan_single_led *single, bool on)
{
	titan_picture_set_led(single->link->picture, single->node->led[0], on);
	if (single->node->led[1] != TITAN_NO_LED)
		titan_picture_set_led(single->link->picture, single->node->led[1], on);
}

static void titan_single_set(struct led_classdev *cdev, enum led_brightness on)
{
	struct titan_single_led *single = container_of(cdev, struct titan_single_led, cdev);

	titan_single_show(single, on);
	titan_link_update_soon(single->link, !titan_from_trigger(cdev));
}

static int titan_register_single(struct titan_main_led *led, struct device *dev,
				 const struct titan_node_led *node)
{
	char unnamed[sizeof(":led-4294967295-4294967295")], name[LED_MAX_NAME_SIZE];
	struct led_init_data init_data = {
		.fwnode = node->fwnode,
		.devicename = dev_name(led->cdev.dev),
		.devname_mandatory = true,
		.default_label = unnamed,
	};
	struct titan_single_led *single;

	/* Depending on its version, led_compose_name() refuses a long name or cuts it short. */
	snprintf(unnamed, sizeof(unnamed), ":led-%u-%u", node->at[0], node->at[1]);
	if (led_compose_name(dev, &init_data, name) || strlen(name) >= sizeof(name) - 1)
		return titan_prop_err(TITAN_CHILD_PROP(dev, node->fwnode, "label or function"),
				      "too long; allowed: %zu bytes for the LED's whole name\n",
				      sizeof(name) - 2);

	single = devm_kzalloc(dev, sizeof(*single), GFP_KERNEL);
	if (!single)
		return -ENOMEM;

	single->node = node;
	single->link = led->link;
	single->cdev.max_brightness = 1;
	single->cdev.brightness = node->on;
	single->cdev.brightness_set = titan_single_set;
	titan_single_show(single, node->on);

	return titan_led_register(dev, &single->cdev, &init_data);
}

/* Register the panel's own LED, with the sysfs @group, and its single LEDs. */
int devm_titan_leds_register(struct titan_main_led *led, struct device *dev,
			     const struct titan_node *node, struct titan_link *link,
			     const struct attribute_group *group)
{
	struct led_classdev *cdev = &led->cdev;
	unsigned int i;
	int ret;

	led->link = link;
	cdev->name = node->label;
	cdev->default_trigger = node->trigger;
	cdev->brightness = node->level;
	cdev->blink_brightness = node->level;
	cdev->new_blink_brightness = node->level;
	cdev->max_brightness = node->max_level;
	cdev->brightness_set = titan_level_set;
	cdev->blink_set = link->chips->num_blinks ? titan_blink_set : NULL;
	led->groups[0] = group;
	led->groups[1] = &titan_led_group;
	cdev->groups = led->groups;
	titan_picture_set_level(link->picture, node->level);

	ret = titan_led_register(dev, cdev, NULL);
	if (ret)
		return ret;

	for (i = 0; i < node->num_leds; i++) {
		ret = titan_register_single(led, dev, &node->leds[i]);
		if (ret)
			return ret;
	}

	return 0;
}
