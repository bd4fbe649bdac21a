# SPDX-License-Identifier: GPL-2.0-only
"""The bytes on a Raspberry Pi 3's pins, with none of our simulator in between.

Debian's kernel drives QEMU's models of the Pi's GPIO, SPI and I2C blocks, and QEMU logs what they
get. sigrok's SPI decoder reads the levels of the bit-banged pins.
"""

import re
import struct
import tempfile
import unittest
from pathlib import Path

import raspi
from harness import ALARM

CONFIG = """
dtoverlay=tm1638-led-key,label=gpio
dtoverlay=titan-spi0
dtoverlay=tm1638-led-key-spi,label=spi
dtoverlay=tm1638-qyf-spi,label=threewire,cs=1,threewire
dtoverlay=tm1680,label=tm1680
dtoverlay=tm1650,label=tm1650,bus=1,nokeys
"""
# QEMU's EDID chip acknowledges whatever it gets.
I2C_CHIPS = [word for address in (0x73, *range(0x24, 0x28), *range(0x34, 0x38))
             for word in ("-device", f"i2c-ddc,bus=i2c-bus.1,address={address}")]
TRACES = ["-trace", "memory_region_ops_write", "-trace", "i2c_event", "-trace", "i2c_send"]
STB_CLK_DIO, CE0, CE1 = (17, 27, 22), 8, 7
GPFSEL0, GPFSEL5, GPSET0, GPCLR0, SPI_FIFO = 0x200000, 0x200014, 0x20001c, 0x200028, 0x204004
OUTPUT, ALT0 = 1, 4
EVENT = re.compile(r"addr 0x(\w+) value 0x(\w+) size 4 name 'bcm2835.(?:gpio|spi)'|"
                   r"i2c_event start\(addr:0x(\w+)|i2c_send send\S* data:0x(\w+)")


class Wires:
    """Follows QEMU's log. read() leaves what has happened since the last call in the lists."""

    def __init__(self, log):
        self.log = log
        self.latch = 0
        self.functions = [0] * 6

    def function(self, pin):
        return self.functions[pin // 10] >> pin % 10 * 3 & 7

    def level(self, pin):
        """An input floats high."""
        return self.latch >> pin & 1 if self.function(pin) == OUTPUT else 1

    def sample(self):
        self.samples.append(sum(self.level(pin) << bit for bit, pin in enumerate(STB_CLK_DIO)))

    def write(self, register, value):
        before = {pin: self.level(pin) for pin in self.spi}
        if GPFSEL0 <= register <= GPFSEL5:
            self.functions[(register - GPFSEL0) // 4] = value
        elif register == GPSET0:
            self.latch |= value
        elif register == GPCLR0:
            self.latch &= ~value
        self.sample()
        for pin, strobes in self.spi.items():
            if before[pin] and not self.level(pin):
                strobes.append(bytearray())
            if register == SPI_FIFO and not self.level(pin):
                # The controller sends the highest bit first, and the chip takes that as the lowest.
                strobes[-1].append(int(f"{value:08b}"[::-1], 2))

    def read(self):
        # A key poll may be under way.
        self.samples, self.spi, self.i2c = bytearray(), {CE0: [bytearray()], CE1: [bytearray()]}, []
        self.sample()
        for register, value, address, data in EVENT.findall(self.log.read()):
            if register:
                self.write(int(register, 16) & 0xffffff, int(value, 16))
            elif address:
                self.i2c.append(bytearray([int(address, 16) << 1]))
            else:
                self.i2c[-1].append(int(data, 16))
        self.sample()


def hexadecimal(transfers):
    return [transfer.hex(" ") for transfer in transfers if transfer]


class RaspberryPi(unittest.TestCase):
    slow = True

    def test_all_buses_in_one_boot(self):
        self.dir = Path(self.enterContext(tempfile.TemporaryDirectory()))
        log = self.dir / "log"
        log.touch()
        self.wires = Wires(self.enterContext(log.open()))
        self.pi = self.enterContext(
            raspi.RaspberryPi(self.dir, CONFIG, 0x80, [*I2C_CHIPS, *TRACES, "-D", log]))
        self.pi.wait()
        self.sh("for panel in gpio spi threewire tm1680 tm1650; do echo 0 >$panel/refresh_ms; done")
        for check in (self.check_probe, self.check_pins, self.check_gpio, self.check_spi, self.check_i2c,
                      self.check_keys, self.check_log):
            with self.subTest(check.__name__):
                check()

    def sh(self, command):
        output = self.pi.sh(command)
        self.wires.read()
        return output

    def on_gpio(self):
        (self.dir / "samples").write_bytes(self.wires.samples)
        decoded = raspi.run("sigrok-cli", "-I", "binary:numchannels=3:samplerate=1000000",
                            "-i", self.dir / "samples", "-A", "spi=mosi-transfer",
                            "-P", "spi:cs=0:clk=1:mosi=2:cpol=1:cpha=1:bitorder=lsb-first")
        return [line.removeprefix("spi-1:").strip().lower() for line in decoded.splitlines()]

    def check_probe(self):
        # It ends with a key read, for which the driver releases DIO or holds MOSI high.
        blank = ["40", "c0" + " 00" * 16, "8f"]
        self.assertEqual(self.on_gpio()[:4], blank + ["42 ff"])
        self.assertEqual(hexadecimal(self.wires.spi[CE0])[1:5], blank + ["42 ff"])
        self.assertEqual(hexadecimal(self.wires.spi[CE1])[:3], blank)
        self.assertEqual(self.sh("cat spi/status threewire/status tm1680/status"), "ok\n" * 3)

    def check_pins(self):
        self.assertEqual({pin: self.wires.function(pin) for pin in (2, 3, 7, 8, 9, 10, 11)},
                         {2: ALT0, 3: ALT0, 7: OUTPUT, 8: OUTPUT, 9: ALT0, 10: ALT0, 11: ALT0})

    def check_three_wire(self, panel, transfers):
        self.sh(f"echo 00000000 >{panel}/message")
        for command, sent in [
                ("echo 12.345678 >message", ["c0 06 00 db 00 4f 00 66 00 6d 00 7d 00 07 00 7f"]),
                ("echo 12.345678 >message", []), ("echo 12.340678 >message", ["c8 3f"]),
                # Unlike a write to brightness, one to message returns only when all is sent.
                ("echo 1 >brightness; echo 12.340678 >message", ["88"])]:
            self.sh(f"(cd {panel}; {command})")
            self.assertEqual(transfers(), sent, command)

    def check_gpio(self):
        self.check_three_wire("gpio", self.on_gpio)

    def check_spi(self):
        self.check_three_wire("spi", lambda: hexadecimal(self.wires.spi[CE0]))
        self.sh("echo 8 >threewire/message")
        self.sh("echo 12345678 >threewire/message")
        self.assertEqual({pin: hexadecimal(strobes) for pin, strobes in self.wires.spi.items()},
                         {CE0: [], CE1: ["c0 6f 00 f3 00 bf 00 6d 00 45 00 1d 00 7d"]})

    def check_i2c(self):
        self.sh("echo 1 0 0 0 2 0 0 0 >tm1680/frame")
        self.assertEqual(hexadecimal(self.wires.i2c), ["e6 00 10 01"])
        self.sh("echo 12.34 >tm1650/message")
        self.assertEqual(hexadecimal(self.wires.i2c), ["68 06", "6a db", "6c 4f", "6e 66"])

    def check_keys(self):
        """The first bit of each key byte is set, which on this board is S1 to S4."""
        dump = self.sh("dd if=/dev/input/$(basename spi/device/input/*/event*) bs=24 count=11 "
                       "status=none | xxd -p")
        events = struct.iter_unpack("<16xHHi", bytes.fromhex(dump))
        self.assertEqual([event[1:] for event in events if event[0] == 1],
                         [(0x290, 1), (0x291, 1), (0x292, 1), (0x293, 1)])

    def check_log(self):
        log = self.sh("dmesg -r")
        self.assertNotRegex(log, ALARM)
        self.assertNotRegex(log, r"<[0-4]>.*\] (tm16\d\d|spi)")
