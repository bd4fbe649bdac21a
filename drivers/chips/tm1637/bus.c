// SPDX-License-Identifier: GPL-2.0-only
/*
 * The TM1637's two-wire bus, bit-banged. It has I2C's START, STOP and acknowledge,
 * but no address, and bytes go lowest bit first.
 *
 * Only minimum times matter, so this can sleep or be preempted anywhere.
 *
 * Boards put anything from nothing to 10 nF on the wires, so a rise takes from
 * nanoseconds to 120 us. Every edge is therefore read back until it shows, and
 * the chip's minimum times count from there. That also covers a posted write, as
 * on a Raspberry Pi 5, since a read cannot pass it.
 */
#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "../../compat.h"
#include "../pins.h"
#include "bus.h"

/*
 * The limit for reading keys. Its half period of 2 us covers every other minimum
 * time, and writing at twice the rate would save less than the GPIO calls take.
 */
#define TM1637_READ_HZ		250000

/*
 * A host may see a wire as high from a third of the supply, and the chip only from
 * 0.7 of it. A resistor takes three times as long to charge the wire that far.
 */
#define TM1637_RISE_FACTOR	3

/* A wire is read every microsecond at first, and then between sleeps. */
#define TM1637_QUICK_STEP_NS	1000
#define TM1637_QUICK_NS		4000
#define TM1637_SLOW_STEP_NS	12000
#define TM1637_TIMEOUT_NS	1000000

/* Timing a slow rise takes several sleeps, so one measurement serves for this many more. */
#define TM1637_UNTIMED_RISES	255

/*
 * A wire may rise at any moment of the GPIO calls that release and read it, so their time must
 * count as rise time. On a quick wire that makes for waits which are too short to sleep through.
 */
#define TM1637_MAX_SPIN_NS	100000

/* A chip can hold DIO low for a key byte and the acknowledge on either side of it. */
#define TM1637_MAX_HELD_CLOCKS	10

/* Always -EIO: an I2C expander's own -ENXIO would be taken for a missing chip. */
static void tm1637_check(struct tm1637_bus *bus, int ret)
{
	if (ret < 0 && !bus->error)
		bus->error = -EIO;
}

static void tm1637_wait(struct tm1637_bus *bus, unsigned int ns)
{
	if (!bus->error)
		titan_wait(ns);
}

static void tm1637_set(struct tm1637_bus *bus, struct tm1637_wire *wire, bool high)
{
	wire->high = high;
	if (!bus->error)
		tm1637_check(bus, titan_gpio_set(wire->pin, high));
}

static bool tm1637_get(struct tm1637_bus *bus, struct tm1637_wire *wire)
{
	int ret;

	if (bus->error)
		return false;

	ret = gpiod_get_value_cansleep(wire->pin);
	tm1637_check(bus, ret);

	return ret > 0;
}

/*
 * Wait until a wire has the level that it was given, and return the sum of the delays.
 * That sum also bounds the wait: by the clock, being preempted would look like a stuck wire.
 */
static unsigned int tm1637_wait_level(struct tm1637_bus *bus, struct tm1637_wire *wire)
{
	unsigned int step_ns, waited_ns = 0;

	while (tm1637_get(bus, wire) != wire->high && !bus->error) {
		if (waited_ns >= TM1637_TIMEOUT_NS) {
			bus->error = -ETIMEDOUT;
			break;
		}
		step_ns = waited_ns < TM1637_QUICK_NS ? TM1637_QUICK_STEP_NS : TM1637_SLOW_STEP_NS;
		titan_wait(step_ns);
		waited_ns += step_ns;
	}

	return waited_ns;
}

static void tm1637_lower(struct tm1637_bus *bus, struct tm1637_wire *wire)
{
	tm1637_set(bus, wire, false);
	tm1637_wait_level(bus, wire);
}

/* This sleeps without slack, since the rise time has a wide margin already. */
static void tm1637_wait_rise(struct tm1637_bus *bus, struct tm1637_wire *wire, unsigned int ns)
{
	unsigned int us = DIV_ROUND_UP(ns, NSEC_PER_USEC);

	if (bus->error)
		return;

	if (wire->slow || ns > TM1637_MAX_SPIN_NS)
		usleep_range(us, us);
	else
		ndelay(ns);
}

/* The clock is read first, so that being preempted can only make a rise seem slower. */
static void tm1637_raise_timed(struct tm1637_bus *bus, struct tm1637_wire *wire)
{
	unsigned int seen_ns, last_ns = wire->rise_ns;
	bool was_slow = wire->slow;
	ktime_t start = ktime_get();
	s64 took_ns;

	tm1637_set(bus, wire, true);
	seen_ns = tm1637_wait_level(bus, wire);
	took_ns = ktime_to_ns(ktime_sub(ktime_get(), start));
	wire->slow = seen_ns > TM1637_QUICK_NS;
	/* The delays are the better measure if the clock is coarse. */
	seen_ns = max_t(s64, seen_ns, min_t(s64, took_ns, TM1637_TIMEOUT_NS));

	wire->rise_ns = TM1637_RISE_FACTOR * seen_ns;
	tm1637_wait_rise(bus, wire, wire->rise_ns - seen_ns);

	/* Do not reuse a timeout, or a time that preemption has inflated. */
	if (!bus->error && wire->slow && was_slow && wire->rise_ns <= 2 * last_ns)
		wire->untimed = TM1637_UNTIMED_RISES;
}

static void tm1637_release(struct tm1637_bus *bus, struct tm1637_wire *wire)
{
	tm1637_set(bus, wire, true);
	/* A wait must not begin while the write is still posted. */
	tm1637_get(bus, wire);
}

static void tm1637_raise(struct tm1637_bus *bus, struct tm1637_wire *wire)
{
	if (!wire->untimed) {
		tm1637_raise_timed(bus, wire);
		return;
	}

	wire->untimed--;
	tm1637_release(bus, wire);
	tm1637_wait_rise(bus, wire, wire->rise_ns);
	if (tm1637_wait_level(bus, wire))
		wire->untimed = 0;
}

/* Bring a wire to a level, as the chip sees it, and hold it for so many quarter periods. */
static void tm1637_move(struct tm1637_bus *bus, struct tm1637_wire *wire, bool high,
			unsigned int quarters)
{
	if (high && !wire->high)
		tm1637_raise(bus, wire);
	else if (!high && wire->high)
		tm1637_lower(bus, wire);

	tm1637_wait(bus, quarters * bus->quarter_ns);
}

static void tm1637_put_bit(struct tm1637_bus *bus, bool bit)
{
	tm1637_move(bus, &bus->clk, false, 1);
	tm1637_move(bus, &bus->dio, bit, 1);
	tm1637_move(bus, &bus->clk, true, 2);
}

/*
 * Polling cannot tell the chip's 0 from a 1 that is still rising, so DIO gets as long as its
 * last rise took, unless it was high for the bit before. Every command has a 1 in it to time.
 */
static bool tm1637_get_bit(struct tm1637_bus *bus, bool was_high)
{
	tm1637_move(bus, &bus->clk, false, 1);
	if (!bus->dio.high)
		tm1637_release(bus, &bus->dio);
	if (!was_high)
		tm1637_wait_rise(bus, &bus->dio, bus->dio.rise_ns);
	tm1637_wait(bus, bus->quarter_ns);
	tm1637_move(bus, &bus->clk, true, 2);

	return tm1637_get(bus, &bus->dio);
}

static bool tm1637_get_ack(struct tm1637_bus *bus, u8 byte)
{
	if (tm1637_get_bit(bus, byte & BIT(BITS_PER_BYTE - 1)))
		return false;

	/* Take DIO over while it is low, so that its next rise can be timed. */
	tm1637_set(bus, &bus->dio, false);

	return true;
}

/* Return false if the byte should have been acknowledged and was not. */
static bool tm1637_put_byte(struct tm1637_bus *bus, u8 byte)
{
	unsigned int i;

	for (i = 0; i < BITS_PER_BYTE; i++)
		tm1637_put_bit(bus, byte & BIT(i));

	return !bus->acks || tm1637_get_ack(bus, byte);
}

static void tm1637_stop(struct tm1637_bus *bus)
{
	tm1637_put_bit(bus, false);
	tm1637_move(bus, &bus->dio, true, 2);
	bus->idle = !bus->error;
}

/* A chip that was left inside a frame may be holding DIO low. Each try clocks it on by one bit. */
static void tm1637_recover(struct tm1637_bus *bus)
{
	unsigned int i;

	for (i = 0; i <= TM1637_MAX_HELD_CLOCKS && !bus->idle; i++) {
		/* Clocking does not cure a GPIO controller's error. */
		if (i && bus->error != -ETIMEDOUT)
			break;
		bus->error = 0;
		/* Neither level is known, so have both written. */
		bus->clk.high = true;
		bus->dio.high = true;
		tm1637_stop(bus);
	}
}

static void tm1637_start(struct tm1637_bus *bus)
{
	tm1637_recover(bus);
	tm1637_move(bus, &bus->dio, false, 2);
}

static int tm1637_finish(struct tm1637_bus *bus, bool acked)
{
	tm1637_stop(bus);
	if (!bus->error && acked)
		return 0;

	/* The board may have been changed for a slower one. */
	bus->clk.untimed = 0;
	bus->dio.untimed = 0;

	return bus->error ?: -ENXIO;
}

/*
 * Send one frame. Return 0, -ENXIO if a byte was not acknowledged, -ETIMEDOUT if a wire is
 * stuck, or -EIO if the GPIO controller fails.
 */
int tm1637_bus_write(struct tm1637_bus *bus, u8 command, const u8 *data, unsigned int len)
{
	unsigned int i;
	bool acked;

	tm1637_start(bus);
	acked = tm1637_put_byte(bus, command);
	for (i = 0; i < len && acked; i++)
		acked = tm1637_put_byte(bus, data[i]);

	return tm1637_finish(bus, acked);
}

/* Return the byte, or an error as for tm1637_bus_write(). */
int tm1637_bus_read(struct tm1637_bus *bus, u8 command)
{
	unsigned int i;
	u8 byte = 0;
	int ret;

	tm1637_start(bus);
	if (!tm1637_put_byte(bus, command))
		return tm1637_finish(bus, false);

	for (i = 0; i < BITS_PER_BYTE; i++)
		byte |= tm1637_get_bit(bus, i && byte & BIT(i - 1)) << i;

	/* Unlike an I2C device, the chip acknowledges the byte that it has sent. */
	ret = tm1637_finish(bus, tm1637_get_ack(bus, byte));
	if (ret)
		return ret;

	return byte;
}

/*
 * Hold both wires low until the next frame. Even a released wire would feed an unpowered chip,
 * through the host's pull-up.
 */
void tm1637_bus_park(struct tm1637_bus *bus)
{
	bus->idle = false;
	bus->error = 0;
	tm1637_lower(bus, &bus->clk);
	tm1637_lower(bus, &bus->dio);
}

/* @bus is zeroed, except for its pins and acks. The pins may be at any level. */
void tm1637_bus_init(struct tm1637_bus *bus, u32 hz)
{
	bus->quarter_ns = DIV_ROUND_UP(NSEC_PER_SEC / 4, min_t(u32, hz, TM1637_READ_HZ));
}
