# SPDX-License-Identifier: GPL-2.0-only
"""Debian's kernel, device tree and controller drivers on QEMU's Raspberry Pi 3, with a shell."""

import re
import shutil
import subprocess
import threading
from pathlib import Path
from typing import Any, Sequence

from harness import TOP, dtparam

SCRIPTS = TOP / "tools/tests/qemu"
MODULES = ["spi-bcm2835", "i2c-bcm2835", "matrix-keymap", "evdev"]
# Modules are loaded only as udev loads them, by the aliases of the devices that are there.
#
# The flash chip is always selected, so after one read command it puts its contents on MISO for
# ever. That command must be the first, and goes through spidev.
INIT = r"""#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/bin
mkdir -p /sys /dev /proc
mount -t sysfs sys /sys
mount -t devtmpfs dev /dev
mount -t proc proc /proc
dmesg -n 1 && dmesg -c >/dev/null
coldplug() { modprobe -qa $(sed -n 's/^MODALIAS=//p' "$@" </dev/null | tr ' ' _); }

coldplug /sys/bus/platform/devices/*.spi/uevent
cd /sys/bus/spi
echo spidev >devices/spi0.0/driver_override
echo spi0.0 >drivers/spidev/bind
printf '\3\0\0\0' >/dev/spidev0.0
echo spi0.0 >drivers/spidev/unbind
echo >devices/spi0.0/driver_override

coldplug /sys/bus/platform/devices/*/uevent
coldplug /sys/bus/spi/devices/*/uevent /sys/bus/i2c/devices/*/uevent
coldplug /sys/class/input/*/uevent
cd /sys/class/leds
stty -echo
while echo "status $?."; read -r command; do eval "$command"; done
"""


def run(*command: str | Path, **options: Any) -> str:
    output: str = subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, **options).stdout
    return output.strip()


def merge(tree: Path, config: str, overlays: Path, merged: Path) -> None:
    """Apply lines of config.txt to a device tree."""
    shutil.copy(tree, merged)
    for blob in dtparam.all_from_config(config, overlays):
        merged.with_suffix(".dtbo").write_bytes(blob)
        run("fdtoverlay", "-i", merged, "-o", merged, merged.with_suffix(".dtbo"))


class RaspberryPi:
    """@config must put a panel on spi0.0. Every byte that MISO carries is @miso."""

    def __init__(self, folder: Path, config: str, miso: int, options: Sequence[str | Path] = (),
                 arguments: str = "", programs: Sequence[Path] = ()) -> None:
        run("bash", "-ec", '. "$0"; need cpio device-tree-compiler kmod', SCRIPTS / "lib.sh")
        stock = Path(run(SCRIPTS / "stock.sh", "6.12", "arm64"))
        built = Path(run(SCRIPTS / "build.sh", stock / "build"))
        merge(stock / "dtbs/broadcom/bcm2837-rpi-3-b.dtb", config, built / "dts", folder / "dtb")
        self.pack(folder, stock, built, programs)
        (folder / "flash").write_bytes(bytes([miso]) * (1 << 20))
        self.qemu = subprocess.Popen(
            ["setpriv", "--pdeathsig", "KILL", run(SCRIPTS / "qemu10.sh"), "-M", "raspi3b",
             "-display", "none", "-audio", "none", "-no-reboot", "-serial", "null", "-serial", "stdio",
             "-kernel", stock / "Image", "-dtb", "dtb", "-initrd", "initramfs",
             "-append", f"console=ttyS1 quiet panic=-1 cryptomgr.notests {arguments}",
             "-drive", "if=none,id=flash,format=raw,file=flash", "-device", "m25p80,bus=spi,drive=flash",
             *options],
            cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True, errors="replace")
        self.deadline = threading.Timer(600, self.qemu.kill)
        self.deadline.start()

    @staticmethod
    def pack(folder: Path, stock: Path, built: Path, programs: Sequence[Path]) -> None:
        root, release = folder / "root", (stock / "release").read_text().strip()
        modules = root / "lib/modules" / release
        modules.mkdir(parents=True)
        (root / "bin").mkdir()
        for program in [Path(run(SCRIPTS / "busybox.sh", "arm64")), *programs]:
            shutil.copy(program, root / "bin")
        for path in [*built.glob("drivers/*.ko"), *stock.glob("modules/modules.[bo]*"),
                     *(path for path in stock.glob("modules/kernel/drivers/**/*.ko*")
                       if path.name.partition(".")[0] in MODULES)]:
            shutil.copy(path, modules)
        run("/sbin/depmod", "-b", root, release)
        (root / "init").write_text(INIT)
        (root / "init").chmod(0o755)
        run("cpio", "--quiet", "-oH", "newc", "-O", folder / "initramfs", cwd=root,
            input="\n".join(str(path.relative_to(root)) for path in root.rglob("*")))

    def __enter__(self) -> "RaspberryPi":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deadline.cancel()
        self.qemu.kill()
        self.qemu.communicate()

    def wait(self) -> str:
        """What the boot or the last command printed. It must succeed."""
        assert self.qemu.stdout
        console = ""
        for line in self.qemu.stdout:
            console += line
            if re.search(r"status \d+\.", line):
                break
        assert console.endswith("status 0.\n"), console
        return console.removesuffix("status 0.\n")

    def sh(self, command: str) -> str:
        print(command, file=self.qemu.stdin, flush=True)
        return self.wait()
