# SPDX-License-Identifier: GPL-2.0-only
"""What "titanctl doctor" says when a line does not suit the device tree."""

import io
import re
import subprocess
import tarfile
import tempfile
from pathlib import Path

from harness import BUILD, TOP, dtparam, on_kernels, overlay
from pi import CONFIG, PiCase

PI_3, PI_4, PI_5 = "bcm2837-rpi-3-b", "bcm2711-rpi-4-b", "bcm2712-rpi-5-b"
SPI = "dtoverlay=tm1638-led-key-spi"


class Buses(PiCase):
    """The guest's tree has a Pi 4's alias i2c3 and disabled mux, and like a Zero's no i2c4."""

    def test_the_number_of_an_i2c_gpio_bus(self):
        self.boot_partition()
        for number, which in (3, "is /i2c-3 and not the bus of i2c-gpio"), (12, "i2c-gpio does not create"):
            self.put(CONFIG, f"dtoverlay=i2c-gpio,bus={number}\ndtoverlay=tm1680,bus={number}")
            self.finds(f"line 2 of {CONFIG}: bus={number} means the alias i2c{number}, which {which}",
                       f"Write: bus=/i2c@{number:x}\n")

    def test_the_path_that_it_suggests_works(self):
        self.boot_partition("dtoverlay=i2c-gpio\ndtparam=bus=4\ndtoverlay=tm1680,bus=4")
        self.attach_i2c(2, 23, 24)
        self.apply(overlay('i2c@4 { compatible = "i2c-gpio"; reg = <4>; gpios = <&gpio 23 6>, <&gpio 24 6>;'
                           "#address-cells = <1>; #size-cells = <0>; };"))
        self.finds(f"line 3 of {CONFIG}: bus=4 means the alias i2c4, which i2c-gpio does not create", "bus=/i2c@4\n")
        self.put(CONFIG, "dtoverlay=i2c-gpio,bus=4\ndtoverlay=tm1680,bus=/i2c@4")
        self.config("dtoverlay=tm1680,bus=/i2c@4")
        self.panel()
        self.assertIn("is valid, and its panel is there", self.sh("titanctl doctor"))

    def test_no_such_bus(self):
        self.boot_partition("dtoverlay=tm1629-spi,bus=5")
        self.finds(f"line 1 of {CONFIG}: bus=5 means the alias spi5, which this device tree lacks",
                   "The aliases are: spi0 spi1\n")
        self.put(CONFIG, "dtoverlay=tm1650,bus=/i2c@7")
        self.finds(f"line 1 of {CONFIG}: bus=/i2c@7: the device tree has no such node", "above this one")

    def test_below_a_disabled_mux(self):
        self.boot_partition("dtoverlay=tm1680,bus=0")
        self.config("dtoverlay=tm1680,bus=0")
        self.finds("its bus, /i2c0mux/i2c@0, is below /i2c0mux, which is disabled", "Add dtparam=i2c_vc=on")


@on_kernels("plain")
class Debian(PiCase):
    """Debian's own trees, mounted over the guest's. No device comes of them."""

    def boot(self, board, config, change=""):
        """Like the firmware, skip an overlay that does not apply. Return doctor's report on the tree."""
        stock = subprocess.check_output([TOP / "tools/tests/qemu/stock.sh", "6.12", "arm64"], text=True).strip()
        with tempfile.TemporaryDirectory() as directory:
            tree, extra = Path(directory, "tree"), Path(directory, "overlay")
            tree.write_bytes(Path(stock, f"dtbs/broadcom/{board}.dtb").read_bytes())
            for blob in dtparam.all_from_config(config, BUILD / "dts"):
                extra.write_bytes(blob)
                subprocess.run(["fdtoverlay", "-i", tree, "-o", tree, extra], capture_output=True)
            root = dtparam.fdt.parse(tree.read_bytes())
        archive = io.BytesIO()
        with tarfile.open(fileobj=archive, mode="w:gz", format=tarfile.GNU_FORMAT) as tar:
            for path, node in root.walk():
                for name, value in node.properties.items():
                    info = tarfile.TarInfo(f"devicetree/base{path}/{name}")
                    info.size = len(value.data)
                    tar.addfile(info, io.BytesIO(value.data))
        self.boot_partition(config)
        self.put("/boot/tree.tgz", archive.getvalue())
        self.put("/boot/run", "set -e; mount -t tmpfs none /sys/firmware; tar -C /sys/firmware -xzf /boot/tree.tgz\n"
                              f"cd /sys/firmware/devicetree/base; {change}\ntitanctl doctor")
        output = self.run_sh("unshare -m sh /boot/run")[1].replace(CONFIG, "@")
        return [cause for cause in re.findall("PROBLEM  (.*)", output) if not cause.endswith("has no driver")], output

    def names(self, cause, fix, *arguments):
        causes, output = self.boot(*arguments)
        self.assertEqual(causes, [cause], output)
        self.assertIn(fix, output)

    def test_spi_needs_its_overlay_first(self):
        for board, config in (PI_3, SPI), (PI_4, f"{SPI}\ndtoverlay=titan-spi0"):
            self.names("line 1 of @ needs the label spi0, which this mainline device tree lacks",
                       "Put dtoverlay=titan-spi0 on a line above it", board, config)

    def test_what_works(self):
        causes, output = self.boot(PI_4, f"dtoverlay=titan-spi0\n{SPI}\ndtoverlay=tm1650,bus=1,label=b")
        self.assertEqual((causes, output.count("is valid, and its panel is there")), ([], 2), output)

    def test_spi_pins_that_are_not_muxed(self):
        self.names("the pins of its SPI controller, /soc/spi@7e215080, are not muxed to it", "pinctrl-0",
                   PI_3, f"dtoverlay=titan-spi0\n{SPI},bus=/soc/spi@7e215080")
        self.names("the pins of its SPI controller, /soc/spi@7e204000, are not muxed to it", "titan-spi0 above",
                   PI_4, f"dtoverlay=titan-spi0\n{SPI}", "rm soc/spi@7e204000/pinctrl-0")

    def test_there_are_no_bus_aliases(self):
        self.names("line 1 of @: bus=3 means the alias i2c3, which this device tree lacks",
                   "Write: bus=/soc/i2c@7e205600\n", PI_4, "dtoverlay=tm1680,bus=3")

    def test_pi_5(self):
        cause = "line 1 of @ needs the label gpio, which this device tree lacks"
        self.names(cause, "no overlay can work. Use Raspberry Pi's kernel.", PI_5, "dtoverlay=tm1637")
        self.names(cause, "with &rp1_gpio for &gpio", PI_5, "dtoverlay=tm1637", ">__symbols__/rp1_gpio")
