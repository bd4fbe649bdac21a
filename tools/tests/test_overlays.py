# SPDX-License-Identifier: GPL-2.0-only
"""Every parameter of the shipped overlays, applied by the Pi's rules and seen on simulated chips."""

import re
import unittest

from harness import BUILD, Case, Panel, dtbo, dtparam

ONE_TO_EIGHT = [0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f]
# The same with a grid for each bar: from the first segment line on, and from the eighth back
ANODE = [0xf6, 0xcf, 0xfd, 0xb6, 0xa2, 0xb8, 0xbe, 0x00]
QYF = [0x6f, 0xf3, 0xbf, 0x6d, 0x45, 0x1d, 0x7d, 0x00]
F = [0x1f, 0x01, 0x01, 0x07, 0x01, 0x01, 0x01, 0x00]
MACRO1 = 0x290
FAST = ",poll=1,debounce=0"
STROBES = "".join(f",stb{n}={n + 2}" for n in range(2, 9))
CODES = "".join(f",key{n}={0x2bf + n}" for n in range(1, 33))


def row(*ks_pins, chip=0):
    return lambda *k_pins: [(chip, k, ks) for k in k_pins for ks in ks_pins or range(1, 9)]


def s1_to_s8(chip=0):
    return row(1, 3, 5, 7, 2, 4, 6, 8, chip=chip)(3)


def numbered(pins, first=MACRO1):
    return dict(zip(pins, range(first, first + len(pins))))


def board(parameters, chips, text, *lit, keys=None, label="display", **settings):
    """The parameters, the chips to attach, and what the first ones show for the text."""
    return parameters, chips, text, lit, keys or {}, label, settings


def three_wire(model, shown, eight, key_pins, lines):
    """What all four three-wire overlays take. @shown is "12345678", and @eight is "8."."""
    chip, chips = [f"{model} 17 27 22"], [f"{model} {pin} 27 22" for pin in (17, *range(4, 11))]
    first_key, blank = key_pins[0], [0] * 8
    return [
        board("", chip, "12345678", shown, keys={first_key: MACRO1}, duty=7),
        board(",stb=5,clk=6,dio=13,dout=19,clock=1000000,label=front,brightness=2,max_brightness=3"
              ",text=12345678,retain,repeat,keymap=02:07:01:00", [f"{model} 5 6 13 19"], None, shown,
              keys={(0, 3 if model == "tm1638" else 2, 8): 0x100}, label="front", duty=1),
        board(",nokeys,rotate=180", chip, "       1", lines["turned"]),
        board(",digits=01,segments=07:06:05:04:03:02:01", chip, "1", lines["moved"]),
        board(STROBES + FAST + CODES, chips, "12345678" + " " * 48 + "8.", shown, *[blank] * 6, eight,
              keys=numbered(key_pins, 0x2c0)),
    ]


def tm1680(pins, straps):
    """What both TM1680 overlays take."""
    chip = [f"tm1680 {pins} {straps}"]
    return [
        board("", chip, "F", F, duty=15, mode=0xa0, clock=0x98),
        board(",addr=0x72,com16,pmos,extclock,label=sign,text=F,brightness=3,max_brightness=9,retain",
              [f"tm1680 {pins} {straps - 2}"], None, [0] * 4 + F + [0] * 4, label="sign", duty=2,
              mode=0xac, clock=0x9c),
        board(",width=8,height=7,flipx,flipy", chip, "F", [0x80, 0x80, 0x80, 0xe0, 0x80, 0x80, 0xf8, 0]),
        board(",com16,width=16,height=8,swapxy", chip, "F", [0x7f, 0x09, 0x09, 0x01, 0x01] + [0] * 11),
        board(",rotate=180", chip, "F", [0] + [1 << 31] * 3 + [7 << 29] + [1 << 31] * 2 + [31 << 27]),
        board(",digits=03:01,segments=10:11:12:13:14:15:16", chip, "12", [0, 0x5b0000, 0, 0x60000] + [0] * 4),
        board(",anode", chip, "12345678", ANODE),
        board(",strap=0,strap2=1,strap3=2,strap4=3,width=6", [f"tm1680 {pins} {n}" for n in range(4)],
              "F  F", F, [0] * 8, [0] * 8, F, clock=0x9a),
    ]


def flag(model, shown, key_pins=()):
    return board(f",{model}{FAST}", [f"{model} 17 27 22"], "12345678"[:len(shown)], shown,
                 keys=numbered(key_pins))


CATHODE = {"turned": [0x30] + [0] * 7, "moved": [0, 0x60] + [0] * 6}
LED_KEY = three_wire("tm1638", ONE_TO_EIGHT, [0xff] + [0] * 7,
                     [pin for chip in range(4) for pin in s1_to_s8(chip)], CATHODE)
BOARDS = {
    "tm1638-led-key": LED_KEY,
    "tm1638-lkm": LED_KEY + [board(",swapcolors", ["tm1638 17 27 22"], "12345678", ONE_TO_EIGHT)],
    "tm1638-qyf": three_wire("tm1638", QYF, [0x80] * 8, row()(1, 2) + row(chip=1)(1, 2),
                             {"turned": [0, 0, 0, 0, 0x80, 0x80, 0, 0],
                              "moved": [0, 0, 0, 0, 0, 2, 2, 0]}),
    "tm1629": three_wire("tm1629", ONE_TO_EIGHT, [0xff] + [0] * 7, row()(0, 1, 2, 3), CATHODE) + [
        flag("tm1629", ONE_TO_EIGHT, row()(0)), flag("tm1629a", ONE_TO_EIGHT),
        flag("tm1629b", ONE_TO_EIGHT, row()(0, 1)), flag("tm1629c", ONE_TO_EIGHT, row()(0)),
        flag("tm1629d", ONE_TO_EIGHT, row()(0)), flag("tm1638", ONE_TO_EIGHT, row()(1, 2, 3)),
        flag("tm1628", ONE_TO_EIGHT[:7], row(*range(1, 11))(1, 2)),
        flag("tm1668", ONE_TO_EIGHT[:7], row()(1)), flag("tm1620", ONE_TO_EIGHT[:6]),
        flag("tm1618", [0x06, 0x101b, 0x100f, 0x1806], row(1, 2, 3, 4, 5)(2)),
        board(",anode", ["tm1629 17 27 22"], "12345678", ANODE),
        board(",anode,tm1628", ["tm1628 17 27 22"], "12345678", ANODE[:7]),
        board(",digits=01:00,grids=5,tm1628", ["tm1628 17 27 22"], "12", [0x5b, 0x06, 0, 0, 0]),
        board(",width=8,height=7,flipx,flipy,tm1638", ["tm1638 17 27 22"], "F",
              [0x80, 0x80, 0x80, 0xe0, 0x80, 0x80, 0xf8, 0]),
        board(",width=8,swapxy", ["tm1629 17 27 22"], "F", [0x7f, 0x09, 0x09, 0x01, 0x01, 0, 0, 0]),
    ],
    "tm1680": tm1680("2 3", 2) + [board(",bus=1", ["tm1680 2 3 2"], "F", F)],
    "tm1680-gpio": tm1680("23 24", 3) + [board(",sda=5,scl=6,delay=2", ["tm1680 5 6 3"], "F", F)],
}


class Overlays(Case):
    def boot(self, name, parameters="", chips=("tm1638 17 27 22",), label="display"):
        for chip in chips:
            self.sim(f"attach {chip}")
        self.config(f"dtoverlay={name}" + parameters.replace(",", "\ndtparam="))
        return self.quiet(self.panel(label))

    def check_boards(self, name):
        for parameters, chips, text, lit, keys, label, settings in self.each(BOARDS[name]):
            panel = self.boot(name, parameters, chips, label)
            if text:
                panel.write("message", text)
            self.assertEqual(tuple(self.lit(chip) for chip in range(len(lit))), lit, parameters)
            self.assertEqual(self.settings(*settings), tuple(settings.values()), parameters)
            devices = self.get("/proc/bus/input/devices")
            self.assertFalse("nokeys" in parameters and label in devices)
            self.assertEqual("EV=100013" in devices, "repeat" in parameters)
            if match := re.search(r"max_brightness=(\d+)", parameters):
                self.assertEqual(panel.read("max_brightness"), f"{match[1]}\n")
            if keys:
                self.check_keys(self.keypad(label), keys)
            self.remove()
            self.assertEqual(self.settings("on"), ("retain" in parameters,))

    def check_keys(self, keypad, keys):
        for (chip, k, ks), code in keys.items():
            self.press(chip, k=k, ks=ks)
            while (event := keypad.next())[1] != 1:
                pass
            self.assertEqual(event[0], code)
            self.release(chip, k=k, ks=ks)

    def test_lamps(self):
        for name, parameters, lamp, chip, lit in self.each([
                ("tm1638-led-key", "", "red:indicator-1", 0, [0x100] + [0] * 7),
                ("tm1638-led-key", ",stb2=4", "red:indicator-16", 1, [0] * 7 + [0x100]),
                ("tm1638-lkm", "", "green:indicator-2", 0, [0, 0x200] + [0] * 6),
                ("tm1638-lkm", ",swapcolors", "green:indicator-2", 0, [0, 0x100] + [0] * 6)]):
            self.boot(name, parameters, ["tm1638 17 27 22", "tm1638 4 27 22"])
            Panel(self.guest, f"display:{lamp}").write("brightness", "1")
            self.until(lambda: self.lit(chip), lit)

    def test_the_files_work_without_the_firmware(self):
        for name, chip, lit in self.each([
                ("tm1629", "tm1629 17 27 22", ONE_TO_EIGHT), ("tm1638-qyf", "tm1638 17 27 22", QYF),
                ("tm1638-led-key", "tm1638 17 27 22", ONE_TO_EIGHT),
                ("tm1638-lkm", "tm1638 17 27 22", ONE_TO_EIGHT),
                ("tm1680", "tm1680 2 3 2", F), ("tm1680-gpio", "tm1680 23 24 3", F)]):
            self.sim(f"attach {chip}")
            self.apply(dtbo(name))
            self.panel().write("message", "F" if lit == F else "12345678")
            self.assertEqual(self.lit(), lit)
            self.assertNotIn("kbd", self.get("/proc/bus/input/devices"))

    def test_clock_reaches_the_wire(self):
        self.boot("tm1638-qyf", ",clock=2000")
        self.assertGreaterEqual(self.settings("min_half_ns")[0], 250000)


for overlay in BOARDS:
    setattr(Overlays, f"test_{overlay.replace('-', '_')}",
            lambda self, name=overlay: self.check_boards(name))


class Completeness(unittest.TestCase):
    def test_every_parameter_of_every_overlay_is_tried(self):
        self.assertEqual({path.stem for path in (BUILD / "dts").glob("*.dtbo")}, set(BOARDS))
        for name, boards in BOARDS.items():
            tried = set(re.findall(r",(\w+)", "".join(each[0] for each in boards)))
            self.assertEqual(set(dtparam.Overlay(dtbo(name)).parameters), tried, name)
