# SPDX-License-Identifier: GPL-2.0-only
"""Each released config.txt line gives the nodes that it gave."""

import re
import unittest

from harness import BUILD, dtparam
from release.fixtures import released, with_parameters

PANEL = ["", "label=front", r"text=a\x2cb", "brightness=2", "max_brightness=3", "rotate=180", "retain",
         "retain=off"]
STROBES = " ".join(f"stb{n}={n + 2}" for n in range(2, 9))
CODES = {count: " ".join(f"key{n + 1}={101 + n}" for n in range(count)) for count in (8, 16, 28, 32)}
THREE_WIRE = PANEL + [
    "stb=5", "stb2=4", "stb2=4 stb3=5", STROBES, "clk=6 dio=13", "dout=19", "clock=100000",
    "digits=03:02:01:00", "segments=07060504030201", "poll=20 debounce=40", "repeat", "nokeys", "nokeys=on",
    "nokeys stb2=4", "stb2=4 nokeys", "keymap=02:07:01:00", "keymap=02:07:01:00 stb2=4", "key1=103",
    f"{STROBES} {CODES[32]}", f"{CODES[32]} {STROBES}"]
MATRIX = ["width=8", "height=7", "width=8 height=7 swapxy", "width=8 flipx", "width=8 flipy"]
CHIPS = "tm1629 tm1629a tm1629b tm1629c tm1629d tm1638 tm1628 tm1668 tm1620 tm1618".split()
TM1680 = PANEL + MATRIX + [
    "addr=0x72", "addr=114", "addr=0x73", "strap=0", "strap=1 strap2=0 strap3=2 strap4=3", "strap=3", "com16",
    "com16=off", "com16 width=16", "width=16 com16", "pmos", "extclock", "digits=03:01",
    "segments=10:11:12:13:14:15:16", "anode", "com16 anode digits=03:01"]
LINES_1_0 = {
    "tm1629": THREE_WIRE + MATRIX + ["anode", "anode=off", "tm1628 grids=5"] + [
        line.format(chip) for chip in CHIPS for line in ("{}", "{}=on anode", "anode {}", "key2=28 {}")] + [
        "tm1638 width=8", "width=8 tm1638", "digits=01:00 tm1628", "tm1628 digits=01:00", "nokeys tm1638"],
    "tm1638-led-key": THREE_WIRE,
    "tm1638-lkm": THREE_WIRE + ["swapcolors", f"swapcolors {STROBES}", "stb2=4 swapcolors=on"],
    "tm1638-qyf": THREE_WIRE,
    "tm1680": TM1680 + ["bus=0", "bus=1", "bus=10", "bus=i2c11", "bus=/soc/i2c@7e804000"],
    "tm1680-gpio": TM1680 + ["sda=5 scl=6", "delay=2"],
}
COLON = ["colon=0107", "colon=02070307"]
KEYPAD = ["poll=20 debounce=40", "repeat", "nokeys", "keymap=01:07:01:00"]
DIGITS = PANEL + COLON + ["digits=03:02:01:00", "segments=07060504030201", "clk=6 dio=13"]
ON_SPI = DIGITS[:-1] + KEYPAD + ["cs=0", "cs=1", "cs=0x1", "cs=3", "cs=1 cs=0", "bus=0", "bus=1 cs=2",
                                 "bus=/soc/spi@7e204000", "clock=500000", "threewire"]
LINES_1_1 = {name: lines + COLON for name, lines in LINES_1_0.items()} | {
    "tm1629-spi": ON_SPI + MATRIX + CHIPS + [CODES[32], "fd620", "anode", "tm1628 grids=5", "width=8 nofb"],
    "tm1638-led-key-spi": ON_SPI + [CODES[8]],
    "tm1638-lkm-spi": ON_SPI + [CODES[8], "swapcolors"],
    "tm1638-qyf-spi": ON_SPI + [CODES[16]],
    "tm1637": DIGITS + KEYPAD + [CODES[16], "clock=5000", "dots", "six", "tm1651",
                                 "dots colon=0107", "dots digits=000102030405"],
    "tm1640": DIGITS + MATRIX + ["clock=5000", "anode", "width=8 nofb"],
    "tm1650": DIGITS + KEYPAD + [CODES[28], "sda=5 scl=6 delay=2", "bus=1", "bus=3",
                                 "bus=/soc/i2c@7e804000", "fd655", "fd6551"],
}
LINES_1_1["tm1629"] += ["fd620", "width=8 nofb"]
LINES_1_1["tm1680"] += ["nofb"]
LINES_1_1["tm1680-gpio"] += ["nofb"]


def nodes(dtbo):
    """What an overlay gives each of its targets, however that is split into fragments."""
    targets = {}
    for fragment in dtparam.fdt.load(dtbo).children:
        fragment.properties.pop("phandle", None)
        target = str(fragment.properties)
        # bus=1 was the alias i2c1 and is now the label, which on a Pi is the same node.
        if fragment.properties == {"target-path": dtparam.Value(b"i2c1\0")}:
            target = str({"target": dtparam.Value(b"\xff" * 4, {0: "i2c1"})})
        for path, node in fragment.children[0].walk():
            for name, value in node.properties.items():
                if name != "phandle":
                    given = (value.data.hex(), value.references)
                    assert targets.setdefault(target, {}).setdefault(f"{path}:{name}", given) == given
    return targets


class Parameters(unittest.TestCase):
    maxDiff = None

    def check_lines(self, version, lines):
        for name, dtbo in released(version).items():
            self.assertEqual(set(re.findall(r"(?:^| )(\w+)", " ".join(lines[name]))),
                             set(dtparam.Overlay(dtbo).parameters))
            today = (BUILD / f"dts/{name}.dtbo").read_bytes()
            for line in lines[name]:
                with self.subTest(f"{name} {line}"):
                    self.assertEqual(nodes(with_parameters(today, line)), nodes(with_parameters(dtbo, line)))

    def test_1_0(self):
        self.check_lines("1.0", LINES_1_0)

    def test_1_1(self):
        self.check_lines("1.1", LINES_1_1)
