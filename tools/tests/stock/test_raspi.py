# SPDX-License-Identifier: GPL-2.0-only
"""The bytes on a Raspberry Pi 3's pins, with none of our simulator in between.

Debian's kernel drives QSCRIPTS's model of the Pi's GPIO block, QSCRIPTS logs the register writes,
and sigrok's SPI decoder reads the pin levels that follow from them.
"""

import lzma
import os
import re
import shutil
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[1] / "qemu"
PINS = STB, CLK, DIO = 17, 27, 22
GPFSEL0, GPFSEL5, GPSET0, GPCLR0 = 0x00, 0x14, 0x1c, 0x28
WRITE = re.compile(r"addr 0x(\w+) value 0x(\w+) size 4 name 'bcm2835_gpio'")

INIT = """#!/busybox sh
/busybox --install -s /
export PATH=/
mkdir /sys
mount -t sysfs sys /sys
for module in {modules}; do insmod /$module; done
cd /sys/class/leds/display && echo 0 >refresh_ms
while echo "status $?."; read -r command; do eval "$command"; done
"""


def run(*command, **options):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE,
                          **options).stdout.strip()


class Pins:
    """Follows QSCRIPTS's log. A sample has STB, CLK and DIO in bits 0 to 2; an input floats high."""

    def __init__(self, log):
        self.log = log
        self.latch = 0
        self.functions = [0] * 6

    def sample(self):
        levels = (self.latch >> pin & 1 if self.functions[pin // 10] >> pin % 10 * 3 & 7 == 1 else 1
                  for pin in PINS)
        return sum(level << bit for bit, level in enumerate(levels))

    def new_samples(self):
        samples = [self.sample()]
        for address, value in WRITE.findall(self.log.read()):
            register, value = int(address, 16) & 0xfff, int(value, 16)
            if GPFSEL0 <= register <= GPFSEL5:
                self.functions[register // 4] = value
            elif register == GPSET0:
                self.latch |= value
            elif register == GPCLR0:
                self.latch &= ~value
            samples.append(self.sample())
        return bytes(samples + samples[-1:])


class RaspberryPi(unittest.TestCase):
    slow = True

    def setUp(self):
        run("bash", "-ec", '. "$0"; need qemu-system-arm sigrok-cli cpio device-tree-compiler',
            SCRIPTS / "lib.sh")
        self.dir = Path(self.enterContext(tempfile.TemporaryDirectory()))
        stock = Path(run(SCRIPTS / "stock.sh", "6.12", "arm64"))
        built = Path(run(SCRIPTS / "build.sh", stock / "build"))
        run("fdtoverlay", "-i", stock / "dtbs/broadcom/bcm2837-rpi-3-b.dtb", "-o", self.dir / "dtb",
            built / "dts/tm1638-led-key.dtbo")
        self.pack([*stock.glob("modules/kernel/drivers/input/matrix-keymap.ko*"),
                   built / "drivers/titan-core.ko", built / "drivers/tm1629.ko"])
        self.boot(stock / "Image")

    def pack(self, modules):
        root = self.dir / "root"
        root.mkdir()
        shutil.copy(run(SCRIPTS / "busybox.sh", "arm64"), root / "busybox")
        for module in modules:
            data = module.read_bytes()
            (root / module.stem).write_bytes(lzma.decompress(data) if module.suffix == ".xz" else data)
        (root / "init").write_text(INIT.format(modules=" ".join(path.stem for path in modules)))
        (root / "init").chmod(0o755)
        run("cpio", "--quiet", "-oH", "newc", "-O", self.dir / "initramfs", cwd=root,
            input="\n".join(os.listdir(root)))

    def boot(self, image):
        log = self.dir / "writes"
        log.touch()
        self.pins = Pins(self.enterContext(log.open()))
        self.qemu = self.enterContext(subprocess.Popen(
            ["qemu-system-aarch64", "-M", "raspi3b", "-display", "none", "-no-reboot",
             "-serial", "null", "-serial", "stdio", "-kernel", image, "-dtb", self.dir / "dtb",
             "-initrd", self.dir / "initramfs",
             "-append", "console=ttyS1 quiet panic=-1 cryptomgr.notests",
             "-trace", "memory_region_ops_write", "-D", log],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, errors="replace"))
        self.addCleanup(self.qemu.kill)
        deadline = threading.Timer(600, self.qemu.kill)
        deadline.start()
        self.addCleanup(deadline.cancel)

    def transfers(self, command=None):
        """What is on the wire until the command, or the boot, ends: a string for each strobe."""
        if command:
            print(command, file=self.qemu.stdin, flush=True)
        console = ""
        for line in self.qemu.stdout:
            console += line
            if re.search(r"status \d+\.", line):
                break
        self.assertIn("status 0.", console)
        (self.dir / "samples").write_bytes(self.pins.new_samples())
        decoded = run("sigrok-cli", "-I", "binary:numchannels=3:samplerate=1000000",
                      "-i", self.dir / "samples", "-A", "spi=mosi-transfer",
                      "-P", "spi:cs=0:clk=1:mosi=2:cpol=1:cpha=1:bitorder=lsb-first")
        return [line.removeprefix("spi-1:").strip() for line in decoded.splitlines()]

    def test_bytes_on_the_pins(self):
        # Probe ends with a key read, for which the driver lets go of DIO.
        self.assertEqual(self.transfers()[:4], ["40", "C0" + " 00" * 16, "8F", "42 FF"])
        self.assertEqual(self.transfers("echo 12.345678 >message"),
                         ["40", "C0 06 00 DB 00 4F 00 66 00 6D 00 7D 00 07 00 7F"])
        self.assertEqual(self.transfers("echo 12.345678 >message"), [])
        self.assertEqual(self.transfers("echo 12.340678 >message"), ["C8 3F"])
        # Unlike a write to brightness, one to message returns only when all is sent.
        self.assertEqual(self.transfers("echo 1 >brightness; echo 12.340678 >message"), ["88"])
