# SPDX-License-Identifier: GPL-2.0-only
"""The TM1650's pins as sigrok's I2C decoder reads them, which owes nothing to our model."""

import subprocess
import tempfile

from harness import SIM, VirtualCase, play


class Tm1650(VirtualCase):
    def setUp(self):
        super().setUp()
        self.sim("attach tm1650 22 27")
        self.config("dtoverlay=tm1650")
        self.quiet(self.panel())

    def frames(self, command):
        """What the decoder makes of the pins during a shell command."""
        dump = self.sh(f"echo trace 27 22 >{SIM}/control; {command}; cat {SIM}/trace")
        # A change at the very end of a dump is not decoded.
        end = int(dump.splitlines()[-1].split()[0][1:]) + 10000
        with tempfile.NamedTemporaryFile("w", suffix=".vcd") as file:
            print(f"{dump}#{end}", file=file, flush=True)
            decoded = subprocess.check_output(
                ["sigrok-cli", "-I", "vcd:compress=10000", "-i", file.name, "-P", "i2c:scl=CLK:sda=DIO", "-A",
                 "i2c=start:repeat-start:stop:ack:nack:address-read:address-write:data-read:data-write:warnings"],
                text=True)
        words = [line.removeprefix("i2c-1: ") for line in decoded.splitlines()]
        text = ", ".join(word for word in words if word not in ("Read", "Write"))
        return text.replace("Stop, ", "Stop\n").splitlines()

    def test_text_and_brightness(self):
        self.assertEqual(self.frames("cd /sys/class/leds/display; echo 12.34 >message;"
                                     "echo 2 >brightness; sleep 0.1"), [
            "Start, Address write: 34, ACK, Data write: 06, ACK, Stop",
            "Start, Address write: 35, ACK, Data write: DB, ACK, Stop",
            "Start, Address write: 36, ACK, Data write: 4F, ACK, Stop",
            "Start, Address write: 37, ACK, Data write: 66, ACK, Stop",
            "Start, Address write: 24, ACK, Data write: 21, ACK, Stop"])

    def test_a_key(self):
        """KI2 on DIG3: nothing since power-on, then down, then up."""
        frames = self.frames(f"{{ {play((50, ''), (150, '2.3'), (100, ''))}; }} </dev/input/event0")
        self.assertEqual(list(dict.fromkeys(frames)), [
            f"Start, Address read: 27, ACK, Data read: {code}, ACK, Stop" for code in ("2E", "4E", "0E")])

    def test_an_absent_chip(self):
        self.sim("unplug 0 1")
        self.assertEqual(self.frames("echo 1 2>/dev/null >/sys/class/leds/display/message")[0],
                         "Start, Address write: 34, NACK, Stop")
        self.dmesg()
