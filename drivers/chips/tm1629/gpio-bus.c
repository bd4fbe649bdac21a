// SPDX-License-Identifier: GPL-2.0-only
/*
 * The three-wire bus, bit-banged. Bytes go lowest bit first; the chip samples
 * on CLK's rising edge and changes its output on the falling one.
 *
 * Only minimum times matter, so this can sleep or be preempted anywhere.
 *
 * A GPIO write may be posted, as on a Raspberry Pi 5, and then reaches its pin
 * late and close behind the one before. A read cannot pass it. So every edge is
 * read back, and the chips' minimum times count from there. The half period
 * that the user asked for counts from the write, so GPIO calls are part of it.
 *
 * A controller that sleeps is behind a bus such as I2C. Its writes are done when
 * they return and its reads are slow, so it is not read back.
 */
#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "../../compat.h"
#include "../pins.h"
#include "gpio-bus.h"

#define TM1629_TICK_TRIES	100

static struct tm1629_gpio *to_tm1629_gpio(struct tm1629_bus *bus)
{
	return container_of(bus, struct tm1629_gpio, bus);
}

/* Always -EIO: an I2C expander's own -ENXIO would be taken for a missing chip. */
static void tm1629_check(struct tm1629_gpio *gpio, int ret)
{
	if (ret < 0)
		gpio->error = -EIO;
}

/* Return when earlier writes have reached their pins. */
static void tm1629_read_back(struct tm1629_gpio *gpio, struct gpio_desc *pin)
{
	tm1629_check(gpio, gpiod_get_value_cansleep(pin));
}

/* One half period: move CLK, then DIO, and hold both for @min_ns at the least. */
static void tm1629_phase(struct tm1629_gpio *gpio, bool clk, bool dio, unsigned int min_ns)
{
	bool timed = gpio->half_ns > min_ns;
	ktime_t written;
	s64 passed_ns;

	if (gpio->error)
		return;

	tm1629_check(gpio, titan_gpio_set(gpio->clk, clk));
	written = timed ? ktime_get() : 0;
	if (dio != gpio->dio_high && !gpio->error)
		tm1629_check(gpio, titan_gpio_set(gpio->dio, dio));
	gpio->dio_high = dio;
	if (gpio->posted)
		tm1629_read_back(gpio, gpio->clk);

	if (timed) {
		passed_ns = ktime_to_ns(ktime_sub(ktime_get(), written)) - gpio->tick_ns;
		min_ns = clamp_t(s64, gpio->half_ns - passed_ns, min_ns, gpio->half_ns);
	}
	titan_wait(min_ns);
}

/* @last_ns is how long CLK stays high after the last bit. */
static void tm1629_put_byte(struct tm1629_gpio *gpio, u8 byte, unsigned int last_ns)
{
	unsigned int i;

	for (i = 0; i < BITS_PER_BYTE; i++) {
		tm1629_phase(gpio, 0, byte & BIT(i), TM1629_CLK_NS);
		tm1629_phase(gpio, 1, byte & BIT(i), i < 7 ? TM1629_CLK_NS : last_ns);
	}
}

/* A read phase is long enough to come before STB's rise. */
static u8 tm1629_get_byte(struct tm1629_gpio *gpio)
{
	unsigned int i;
	u8 byte = 0;
	int bit;

	for (i = 0; i < BITS_PER_BYTE && !gpio->error; i++) {
		tm1629_phase(gpio, 0, gpio->dio_high, TM1629_READ_NS);
		tm1629_phase(gpio, 1, gpio->dio_high, TM1629_READ_NS);
		bit = gpiod_get_value_cansleep(gpio->dout ?: gpio->dio);
		tm1629_check(gpio, bit);
		byte |= (bit > 0) << i;
	}

	return byte;
}

/*
 * Before Linux 6.15, gpiod_set_value_cansleep() has no result. Without a read-back,
 * only gpiod_direction_output() can tell that a controller has stopped answering.
 */
static void tm1629_set_sync(struct tm1629_gpio *gpio, struct gpio_desc *pin, bool value)
{
	if (gpiod_cansleep(pin)) {
		tm1629_check(gpio, gpiod_direction_output(pin, value));
	} else {
		tm1629_check(gpio, titan_gpio_set(pin, value));
		tm1629_read_back(gpio, pin);
	}
}

static void tm1629_deselect(struct tm1629_gpio *gpio, unsigned int chip)
{
	tm1629_set_sync(gpio, gpio->stb[chip], 0);
	/* Wires that need a slow clock need a slow strobe too. */
	titan_wait(max_t(unsigned int, gpio->half_ns, TM1629_STB_HIGH_NS));
}

/* Low cannot clash with a chip's open-drain output. */
static void tm1629_drive_dio_low(struct tm1629_gpio *gpio)
{
	tm1629_check(gpio, gpiod_direction_output(gpio->dio, 0));
	gpio->dio_high = false;
}

/* From any state. The strobes come first, so that no chip takes CLK's rise for a bit. */
static void tm1629_go_idle(struct tm1629_gpio *gpio)
{
	unsigned int i;

	gpio->error = 0;
	for (i = 0; i < gpio->bus.num_chips; i++)
		tm1629_deselect(gpio, i);
	tm1629_drive_dio_low(gpio);
	tm1629_phase(gpio, 1, 0, TM1629_CLK_NS);
}

static void tm1629_select(struct tm1629_gpio *gpio, unsigned int chip)
{
	if (gpio->error)
		tm1629_go_idle(gpio);
	if (!gpio->error)
		tm1629_check(gpio, titan_gpio_set(gpio->stb[chip], 1));
}

/* An error is kept, so the next transfer tries again. */
static void tm1629_gpio_start(struct tm1629_bus *bus)
{
	struct tm1629_gpio *gpio = to_tm1629_gpio(bus);

	if (gpio->parked)
		tm1629_go_idle(gpio);
	gpio->parked = false;
}

/* A chip whose supply stays on is then selected, but without a rise of CLK it takes no bit. */
static void tm1629_gpio_park(struct tm1629_bus *bus)
{
	struct tm1629_gpio *gpio = to_tm1629_gpio(bus);
	unsigned int i;

	tm1629_drive_dio_low(gpio);
	tm1629_set_sync(gpio, gpio->clk, 0);
	for (i = 0; i < bus->num_chips; i++)
		tm1629_set_sync(gpio, gpio->stb[i], 1);
	gpio->parked = true;
}

static int tm1629_gpio_write(struct tm1629_bus *bus, unsigned int chip, u8 command,
			     const u8 *data, unsigned int len)
{
	struct tm1629_gpio *gpio = to_tm1629_gpio(bus);
	unsigned int i;

	tm1629_select(gpio, chip);
	for (i = 0; i <= len; i++)
		tm1629_put_byte(gpio, i ? data[i - 1] : command,
				i < len ? TM1629_CLK_NS : TM1629_CLK_TO_STB_NS);
	tm1629_deselect(gpio, chip);

	return gpio->error;
}

static int tm1629_gpio_read(struct tm1629_bus *bus, unsigned int chip, u8 command, u8 *data,
			    unsigned int len, unsigned int max_len)
{
	struct tm1629_gpio *gpio = to_tm1629_gpio(bus);
	u8 ones = U8_MAX;
	unsigned int i;

	tm1629_select(gpio, chip);
	tm1629_put_byte(gpio, command, TM1629_CLK_NS);

	/* Behind a one-way level shifter, high is how DIO releases the line. */
	if (gpio->dout)
		tm1629_check(gpio, titan_gpio_set(gpio->dio, 1));
	else
		tm1629_check(gpio, gpiod_direction_input(gpio->dio));
	gpio->dio_high = true;
	titan_wait(TM1629_TURN_NS - TM1629_CLK_NS);

	for (i = 0; i < len || (i < max_len && ones == U8_MAX); i++) {
		data[i] = tm1629_get_byte(gpio);
		ones &= data[i];
	}
	tm1629_deselect(gpio, chip);
	if (!gpio->dout)
		tm1629_drive_dio_low(gpio);

	return gpio->error ?: i;
}

static const struct tm1629_bus_ops tm1629_gpio_ops = {
	.start = tm1629_gpio_start,
	.park = tm1629_gpio_park,
	.write = tm1629_gpio_write,
	.read = tm1629_gpio_read,
};

/* ktime_get() can overstate a duration by its resolution. A clock that never ticks is unused. */
static unsigned int tm1629_measure_tick(void)
{
	ktime_t now, before = ktime_get();
	s64 tick_ns = INT_MAX;
	unsigned int i;

	for (i = 0; i < TM1629_TICK_TRIES; i++, before = now) {
		now = ktime_get();
		if (now != before)
			tick_ns = min(tick_ns, ktime_to_ns(ktime_sub(now, before)));
	}

	return tick_ns;
}

/* The pins must be all low if the bus is parked, else STB and CLK high and DIO low. */
void tm1629_gpio_init(struct tm1629_gpio *gpio, u32 hz)
{
	gpio->bus.ops = &tm1629_gpio_ops;
	gpio->half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, hz);
	gpio->tick_ns = tm1629_measure_tick();
	gpio->posted = !gpiod_cansleep(gpio->clk);

	/* A strobe may have been low until it was claimed. */
	if (!gpio->parked)
		tm1629_deselect(gpio, gpio->bus.num_chips - 1);
}
