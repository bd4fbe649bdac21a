# SPDX-License-Identifier: GPL-2.0-only
"""What overlays.md says of Debian's own device trees."""

import subprocess
import tempfile
import unittest
from pathlib import Path

import raspi
from harness import BUILD, dtparam

PI_3_AND_4 = ["bcm2837-rpi-3-b", "bcm2837-rpi-zero-2-w", "bcm2711-rpi-4-b"]
GPIO, SPI0, I2C1 = "/soc/gpio@7e200000", "/soc/spi@7e204000", "/soc/i2c@7e804000"


class DebianTrees(unittest.TestCase):
    def setUp(self):
        self.trees = Path(raspi.run(raspi.SCRIPTS / "stock.sh", "6.12", "arm64")) / "dtbs/broadcom"
        self.merged = Path(self.enterContext(tempfile.TemporaryDirectory())) / "dtb"

    def nodes(self, tree, *lines):
        raspi.merge(self.trees / f"{tree}.dtb", "".join(f"dtoverlay={line}\n" for line in lines),
                    BUILD / "dts", self.merged)
        return {path: {name: value.data for name, value in node.properties.items()}
                for path, node in dtparam.fdt.parse(self.merged.read_bytes()).walk()}

    def check_bus(self, nodes, bus, panel, pins):
        self.assertIn(f"{bus}/{panel}", nodes)
        self.assertEqual((nodes[bus]["status"], nodes[bus]["pinctrl-names"]), (b"okay\0", b"default\0"))
        (group,) = [node for node in nodes.values() if node.get("phandle") == nodes[bus]["pinctrl-0"]]
        self.assertEqual((group["brcm,pins"], group["brcm,function"]),
                         (dtparam.fdt.cells(*pins), dtparam.fdt.cells(4)))

    def test_i2c_bus_1(self):
        for tree in PI_3_AND_4:
            for line, panel in [("tm1680", "display@73"), ("tm1680,bus=1,com16", "display@73"),
                                ("tm1650,bus=1", "display@24"), (f"tm1650,bus={I2C1}", "display@24")]:
                with self.subTest(f"{tree} {line}"):
                    self.check_bus(self.nodes(tree, line), I2C1, panel, [2, 3])

    def test_spi_after_titan_spi0(self):
        for tree in PI_3_AND_4:
            for line, panel in [("tm1638-led-key-spi", "display@0"), ("tm1629-spi,bus=0,cs=1", "display@1")]:
                with self.subTest(f"{tree} {line}"):
                    nodes = self.nodes(tree, "titan-spi0", line)
                    self.check_bus(nodes, SPI0, panel, [9, 10, 11])
                    gpio = int.from_bytes(nodes[GPIO]["phandle"], "big")
                    self.assertEqual(nodes[SPI0]["cs-gpios"], dtparam.fdt.cells(gpio, 8, 1, gpio, 7, 1))

    def test_the_pi_5_has_no_controller_for_its_header(self):
        self.assertNotIn("rp1", subprocess.check_output(["dtc", "-q", self.trees / "bcm2712-rpi-5-b.dtb"],
                                                        text=True))
