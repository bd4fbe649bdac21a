// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller with the abilities of one of the Raspberry Pi's, on the simulated wires.
 *
 * A transfer sleeps for as long as its bits take. The chips are then shown each edge, with the
 * time at which it came.
 */
#include <linux/cache.h>
#include <linux/hrtimer.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "module.h"

enum { SIM_SCLK, SIM_MOSI, SIM_MISO, SIM_SPI_PINS };

struct sim_spi_model {
	const char *name;
	u32 mode_bits;
	u32 min_hz;
	bool late_polarity;	/* the clock goes to its idle level only after chip select */
	bool needs_rx;		/* its transmit-only mode is unreliable */
};

struct sim_spi {
	const struct sim_spi_model *model;
	u32 pins[SIM_SPI_PINS];
	bool no_wires;
};

static const struct sim_spi_model sim_spi_models[] = {
	{ "pi4", SPI_CPOL | SPI_CPHA | SPI_3WIRE, 3815 },	/* bcm2835 */
	{ "pi5", SPI_CPOL | SPI_CPHA, 3052, true, true },	/* DesignWare */
	{ "spi1", SPI_CPOL, 30518 },				/* bcm2835aux */
};

static void sim_spi_set(struct sim_spi *sim, unsigned int pin, bool high, u64 when)
{
	enum sim_drive drive = high ? SIM_HIGH : SIM_LOW;

	if (sim_board.pins[sim->pins[pin]].drive != drive)
		sim_drive_at(&sim_board, sim->pins[pin], drive, when);
}

static bool sim_spi_can_map(const void *buffer)
{
	return !buffer || (virt_addr_valid(buffer) && !object_is_on_stack(buffer));
}

/* DMA into a buffer destroys the rest of its cache line, which must be the message's own. */
static bool sim_spi_owns_line(const struct spi_message *message, const void *rx)
{
	const void *line = PTR_ALIGN_DOWN(rx, L1_CACHE_BYTES);
	const struct spi_transfer *xfer;

	list_for_each_entry(xfer, &message->transfers, transfer_list)
		if ((unsigned long)(line - xfer->tx_buf) < PAGE_SIZE ||
		    (unsigned long)(line - xfer->rx_buf) < PAGE_SIZE)
			return true;

	return false;
}

static int sim_spi_prepare(struct spi_controller *controller, struct spi_message *message)
{
	struct sim_spi *sim = spi_controller_get_devdata(controller);
	const struct spi_transfer *xfer;

	if (sim->no_wires)
		return 0;

	spin_lock(&sim_lock);
	list_for_each_entry(xfer, &message->transfers, transfer_list)
		if (!sim_spi_can_map(xfer->tx_buf) || !sim_spi_can_map(xfer->rx_buf) ||
		    (xfer->rx_buf && !sim_spi_owns_line(message, xfer->rx_buf)))
			sim_breach(&sim_board, "an SPI buffer is unfit for DMA");
	list_for_each_entry(xfer, &message->transfers, transfer_list)
		if (sim->model->needs_rx && !xfer->rx_buf)
			sim_breach(&sim_board, "a transfer without a receive buffer may end early");
	if (!sim->model->late_polarity)
		sim_drive(&sim_board, sim->pins[SIM_SCLK],
			  message->spi->mode & SPI_CPOL ? SIM_HIGH : SIM_LOW);
	spin_unlock(&sim_lock);

	return 0;
}

static void sim_spi_shift(struct sim_spi *sim, u32 mode, struct spi_transfer *xfer, u64 when,
			  u32 half_ns)
{
	bool idle = mode & SPI_CPOL, late = mode & SPI_CPHA;
	bool turned = mode & SPI_3WIRE && xfer->rx_buf;
	unsigned int input = sim->pins[turned ? SIM_MOSI : SIM_MISO], i;
	const u8 *tx = xfer->tx_buf;
	u8 *rx = xfer->rx_buf;

	sim_spi_set(sim, SIM_SCLK, idle, when);
	if (turned)
		sim_drive_at(&sim_board, input, SIM_FLOAT, when);

	/* A bit is put out, and sampled half a period later. CPHA delays both by as much. */
	when += late * half_ns;
	for (i = 0; i < 8 * xfer->len; i++, when += 2 * half_ns) {
		sim_spi_set(sim, SIM_SCLK, idle != late, when);
		if (!turned)
			sim_spi_set(sim, SIM_MOSI, tx && tx[i / 8] & 0x80 >> i % 8, when);
		sim_spi_set(sim, SIM_SCLK, idle == late, when + half_ns);
		if (!rx)
			continue;
		rx[i / 8] <<= 1;
		rx[i / 8] |= sim_sense_at(&sim_board, input, when + half_ns);
	}
	sim_spi_set(sim, SIM_SCLK, idle, when);
}

/* What comes back through the resistor from a chip with no key down, without the model's work. */
static void sim_spi_echo(struct spi_transfer *xfer)
{
	const u8 *tx = xfer->tx_buf;
	u8 *rx = xfer->rx_buf;
	unsigned int i;

	for (i = 0; rx && i < xfer->len; i++)
		rx[i] = tx && tx[i] != 0xff ? tx[i] : 0;
}

static int sim_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *xfer)
{
	struct sim_spi *sim = spi_controller_get_devdata(controller);
	u32 half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, xfer->speed_hz);
	bool fails = false;
	u64 began_at, now;
	ktime_t end;

	if (!sim->no_wires) {
		spin_lock(&sim_lock);
		fails = sim_call_fails() || (sim_host.spi_reads_fail && !xfer->tx_buf);
		/* The write that starts the controller cannot pass those to the GPIO pins. */
		sim_flush(&sim_board);
		spin_unlock(&sim_lock);
	}
	if (fails)
		return -EIO;

	xfer->effective_speed_hz = NSEC_PER_SEC / 2 / half_ns;
	began_at = sim_now();
	end = began_at + 16ULL * xfer->len * half_ns;
	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));

	if (sim->no_wires) {
		sim_spi_echo(xfer);
		return 0;
	}

	spin_lock(&sim_lock);
	now = sim_board.now;
	sim_spi_shift(sim, spi->mode, xfer, began_at, half_ns);
	sim_board.now = max(sim_board.now, now);
	spin_unlock(&sim_lock);

	return 0;
}

static void sim_spi_rest(struct sim_spi *sim, enum sim_drive drive)
{
	spin_lock(&sim_lock);
	sim_drive(&sim_board, sim->pins[SIM_SCLK], drive);
	sim_drive(&sim_board, sim->pins[SIM_MOSI], drive);
	spin_unlock(&sim_lock);
}

static void sim_spi_let_go(void *sim)
{
	sim_spi_rest(sim, SIM_FLOAT);
}

static int sim_spi_describe(struct device *dev, struct sim_spi *sim)
{
	const char *name;
	unsigned int i;

	if (device_property_read_string(dev, "model", &name) ||
	    device_property_read_u32_array(dev, "pins", sim->pins, SIM_SPI_PINS) ||
	    max3(sim->pins[SIM_SCLK], sim->pins[SIM_MOSI], sim->pins[SIM_MISO]) >= SIM_PINS)
		return -EINVAL;

	sim->no_wires = device_property_read_bool(dev, "no-wires");
	for (i = 0; i < ARRAY_SIZE(sim_spi_models); i++)
		if (!strcmp(sim_spi_models[i].name, name))
			sim->model = &sim_spi_models[i];

	return sim->model ? 0 : -EINVAL;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller;
	struct device *dev = &pdev->dev;
	struct sim_spi *sim;
	int ret;

	/* This is devm_spi_alloc_host(), which Linux 6.1 knows by another name. */
	controller = __devm_spi_alloc_controller(dev, sizeof(*sim), false);
	if (!controller)
		return -ENOMEM;

	sim = spi_controller_get_devdata(controller);
	ret = sim_spi_describe(dev, sim);
	if (ret)
		return ret;

	sim_spi_rest(sim, SIM_LOW);
	ret = devm_add_action_or_reset(dev, sim_spi_let_go, sim);
	if (ret)
		return ret;

	device_set_node(&controller->dev, dev_fwnode(dev));
	controller->mode_bits = sim->model->mode_bits;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->min_speed_hz = sim->model->min_hz;
	controller->max_speed_hz = 100000000;
	controller->use_gpio_descriptors = true;
	controller->prepare_message = sim_spi_prepare;
	controller->transfer_one = sim_spi_transfer;

	return devm_spi_register_controller(dev, controller);
}

static const struct of_device_id sim_spi_ids[] = {
	{ .compatible = "titan-auxdisplay,sim-spi" },
	{}
};

struct platform_driver sim_spi_driver = {
	.driver = {
		.name = "titan-sim-spi",
		.of_match_table = sim_spi_ids,
	},
	.probe = sim_spi_probe,
};
