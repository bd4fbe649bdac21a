# SPDX-License-Identifier: GPL-2.0-only
"""SPI overlays loaded and unloaded beside spidev, as "dtoverlay" and "dtoverlay -r" do."""

from harness import Case, overlay

# What the Pi's dtparam=spi=on and dtoverlay=spi1-3cs leave in the tree
SPI_ON = overlay('status = "okay";', "spi0")
SPI1_3CS = overlay('status = "okay"; cs-gpios = <&gpio 18 1>, <&gpio 17 1>, <&gpio 16 1>;' + "".join(
    f'spidev1_{cs}: spidev@{cs} {{ compatible = "spidev"; reg = <{cs}>; }};' for cs in range(3)), "spi1")
DEVICES = ["spi0.0", "spi0.1", "spi1.0", "spi1.1", "spi1.2"]


class Spidev(Case):
    def modaliases(self):
        return dict(zip(DEVICES, self.sh(
            f"cd /sys/bus/spi/devices; cat {' '.join(f'{each}/modalias' for each in DEVICES)}").split()))

    def test_a_panel_takes_one_chip_select_and_gives_it_back(self):
        self.apply(SPI_ON)
        self.apply(SPI1_3CS)
        self.sim("resistor 9 10")
        self.sim("resistor 19 20")
        for pins in ("8 11 9", "7 11 9", "18 21 19", "17 21 19", "16 21 19"):
            self.sim(f"attach tm1638 {pins}")
        free = dict.fromkeys(DEVICES, "spi:spidev")
        for line, device in [
                ("tm1638-led-key-spi", "spi0.0"), ("tm1638-lkm-spi,cs=0", "spi0.0"),
                ("tm1638-qyf-spi,cs=1", "spi0.1"), ("tm1629-spi,tm1638,cs=0,cs=1", "spi0.1"),
                ("tm1638-led-key-spi,bus=1", "spi1.0"), ("tm1638-qyf-spi,cs=1,bus=/spi-1", "spi1.1"),
                ("tm1638-qyf-spi,bus=spi1,cs=2", "spi1.2")]:
            self.config(f"dtoverlay={line},text=8")
            self.panel()
            self.assertEqual(self.modaliases(), free | {device: "spi:tm1638"}, line)
            self.until(lambda: any(self.lit(DEVICES.index(device))))
            self.overlays.pop().close()
            self.assertEqual(self.modaliases(), free, line)
