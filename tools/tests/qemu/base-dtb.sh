#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# base-dtb.sh arm64|armhf OUT.dtb: QEMU's virt machine (2 CPUs, 1 GiB) with the simulated pins
# under the labels that a Raspberry Pi has, so that the shipped overlays apply unchanged. It also
# has the nodes of a Pi's tree that get in their way: spidev, and I2C aliases of disabled buses.
set -euo pipefail

case ${1:-} in
arm64) qemu=(qemu-system-aarch64 -cpu cortex-a53) ;;
armhf) qemu=(qemu-system-arm -cpu cortex-a7) ;;
*) echo "usage: base-dtb.sh arm64|armhf OUT.dtb" >&2 && exit 1 ;;
esac

log=$("${qemu[@]}" -M "virt,dumpdtb=${2//,/,,}" -smp 2 -m 1024 -nodefaults -display none 2>&1) ||
	{ echo "$log" >&2 && exit 1; }
virt=$(dtc -q -I dtb -O dts "$2")
dtc -q -@ -I dts -O dtb -o "$2" <<END
$virt
/ {
	aliases {
		i2c0 = &i2c0;
		i2c1 = &i2c1;
		i2c3 = &i2c3;
		i2c10 = &i2c10;
		spi0 = &spi0;
		spi1 = &spi1;
	};

	gpio: sim {
		compatible = "titan-auxdisplay,sim";
		gpio-controller;
		#gpio-cells = <2>;
	};

	i2c1: i2c_arm: i2c {
		compatible = "i2c-gpio";
		sda-gpios = <&gpio 2 6>;
		scl-gpios = <&gpio 3 6>;
		i2c-gpio,delay-us = <2>;
		#address-cells = <1>;
		#size-cells = <0>;
	};

	i2c3: i2c-3 {
		compatible = "i2c-gpio";
		sda-gpios = <&gpio 4 6>;
		scl-gpios = <&gpio 5 6>;
		#address-cells = <1>;
		#size-cells = <0>;
		status = "disabled";
	};

	i2c0mux: i2c0mux {
		compatible = "i2c-mux-pinctrl";
		#address-cells = <1>;
		#size-cells = <0>;
		status = "disabled";

		i2c0: i2c_vc: i2c@0 { reg = <0>; #address-cells = <1>; #size-cells = <0>; };
		i2c10: i2c@1 { reg = <1>; #address-cells = <1>; #size-cells = <0>; };
	};

	spi0: spi: spi-0 {
		compatible = "titan-auxdisplay,sim-spi";
		model = "pi4";
		pins = <11 10 9>;
		cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
		#address-cells = <1>;
		#size-cells = <0>;
		status = "disabled";

		spidev0: spidev@0 { compatible = "spidev"; reg = <0>; spi-max-frequency = <125000000>; };
		spidev1: spidev@1 { compatible = "spidev"; reg = <1>; spi-max-frequency = <125000000>; };
	};

	spi1: spi-1 {
		compatible = "titan-auxdisplay,sim-spi";
		model = "spi1";
		pins = <21 20 19>;
		cs-gpios = <&gpio 18 1>;
		#address-cells = <1>;
		#size-cells = <0>;
		status = "disabled";
	};
};

pl061: &{/pl061@9030000} { };
END
