# SPDX-License-Identifier: GPL-2.0-only
"""What all two-wire chips do alike. test_tm1637.py and test_tm1650.py have the rest."""

import errno

from core import test_lifecycle
from harness import Case, Panel, children, compile_dts, digits, keymap, overlay

# Each chip's grids and segments
TM1637_FAMILY = {"tm1637": (6, 0xff), "tm1651": (4, 0x7f), "tm1640": (16, 0xff)}
TM1650_FAMILY = {"tm1650": (4, 0xff), "fd650": (4, 0xff), "fd655": (5, 0x7f), "fd6551": (5, 0x7f)}
CHIPS = TM1637_FAMILY | TM1650_FAMILY
ANSWERING = [model for model in CHIPS if model != "tm1640"]
# A chip of each driver
BOTH = ("tm1637", "tm1650")

FOUR = digits(range(4), range(7))
SHOWN = [0x06, 0x5b, 0x4f, 0x66]
ONE_KEY = keymap((0, 0, 0x100))
QUICK_KEYS = "poll-interval = <1>; debounce-delay-ms = <0>;"


def tm1637_node(model, body, gpio="gpio", flags=None):
    if flags is None:
        flags = 0 if model == "tm1640" else 22
    return (f'display {{ compatible = "titanmec,{model}"; clk-gpios = <&{gpio} 27 {flags}>;'
            f"dio-gpios = <&{gpio} 22 {flags}>; {body} }};")


def tm1650_node(model, body, address=0x24):
    vendor = {"tm1650": "titanmec", "aip650": "wxicore"}.get(model, "fdhisi")
    return ("#address-cells = <1>; #size-cells = <0>;"
            f'display@{address:x} {{ compatible = "{vendor},{model}"; reg = <{address}>; {body} }};')


def digit_node(position, leds):
    pairs = ", ".join(f"<{grid} {segment}>" for grid, segment in leds)
    return f"digit@{position} {{ reg = <{position}>; segments = {pairs}; }};"


def driver_and_device(model):
    if model in TM1637_FAMILY:
        return "/sys/bus/platform/drivers/tm1637", "display"
    return "/sys/bus/i2c/drivers/tm1650", "1-0024"


class TwoWireCase(Case):
    def wire(self, model):
        self.sim(f"attach {model} 27 22" if model in TM1637_FAMILY else f"attach {model} 2 3")

    def bind(self, model, body=FOUR):
        if model in TM1637_FAMILY:
            self.apply(overlay(tm1637_node(model, body)))
        else:
            self.apply(overlay(tm1650_node(model, body), "i2c1"))

    def start(self, model, body=FOUR):
        self.wire(model)
        self.bind(model, body)
        return self.quiet(self.panel())

    def start_on_a_supply(self, model, body=FOUR):
        self.wire(model)
        self.sim("supply 0 5")
        body += "vdd-supply = <&vdd>;"
        if model in TM1637_FAMILY:
            self.apply(overlay(test_lifecycle.SUPPLY + tm1637_node(model, body)))
        else:
            self.apply(compile_dts(f"/dts-v1/; /plugin/; &{{/}} {{ {test_lifecycle.SUPPLY} }};"
                                   f"&i2c1 {{ {tm1650_node(model, body)} }};"))
        return self.quiet(self.panel())

    def shown(self):
        """The first four grids, or None if the chip is off."""
        return self.lit()[:4] if self.settings("on") == (1,) else None

    def tap(self, keypad, code, **pins):
        self.press(**pins)
        self.assertEqual(keypad.next(), (code, 1), pins)
        self.release(**pins)
        self.assertEqual(keypad.next(), (code, 0), pins)

    def not_bound(self, blob, line):
        self.apply(blob)
        self.assertRegex(self.dmesg()[0], line)
        self.assertFalse(Panel(self.guest, "display").has())


class Files(TwoWireCase):
    def test_every_led_and_no_other(self):
        for model, (grids, segments) in self.each(CHIPS.items()):
            panel = self.start(model, "")
            self.assertEqual((self.lit(), self.settings("on")), ([0] * grids, (1,)), model)
            self.assertEqual([int(word, 16) for word in panel.read("frame_mask").split()],
                             [segments] * grids)
            for frame in ([segments] * grids, [(0x53 + 29 * g) & segments for g in range(grids)]):
                panel.write("frame", " ".join(f"{word:x}" for word in frame))
                self.assertEqual(self.lit(), frame, model)
                self.assertEqual([int(word, 16) for word in panel.read("frame").split()], frame)
            self.refused(errno.EINVAL, panel.write, "frame", f"{segments + 1:x}" + " 0" * (grids - 1))
            self.assertEqual(panel.read("status"), "write-only\n" if model == "tm1640" else "ok\n")

    def test_text_and_segments(self):
        for model in self.each(CHIPS):
            panel = self.start(model)
            panel.write("message", "1234\n")
            self.assertEqual((self.shown(), panel.read("message"), panel.read("num_chars")),
                             (SHOWN, "1234\n", "4\n"), model)
            panel.write("message", "12")
            panel.write("align", "right")
            self.assertEqual(self.shown(), [0, 0, 0x06, 0x5b])
            table = self.guest.get(f"{panel.path}/map_seg7")
            panel.write("map_seg7", table[:ord("1")] + b"\x30" + table[ord("2"):])
            self.assertEqual(self.shown(), [0, 0, 0x30, 0x5b])
            panel.write("segments", "1 2 40 7f")
            self.assertEqual(self.shown(), [0x01, 0x02, 0x40, 0x7f])

    def test_scrolling(self):
        for model in self.each(BOTH):
            panel = self.start(model)
            panel.write("scroll_step_ms", "50")
            panel.write("message", "12341")
            self.goes_through(self.shown, [SHOWN, [0x5b, 0x4f, 0x66, 0x06], [0x4f, 0x66, 0x06, 0x06]])

    def test_wiring_forms(self):
        scattered = children("digits", 1, digit_node(0, [(3, bar) for bar in range(7)]),
                             digit_node(1, [(bar % 2, 6 - bar) for bar in range(7)]))
        for model in BOTH:
            for body, text, lit in self.each([
                    (digits([3, 2, 1, 0]), "1.234", [0x66, 0x4f, 0x5b, 0x86]),
                    (digits(range(4), [5, 7, 2, 3, 4, 6, 1, 0]), "17.", [0x84, 0xa5, 0, 0]),
                    (FOUR + "rotation = <180>;", "1", [0, 0, 0, 0x30]),
                    (scattered, "17", [0x50, 0x20, 0, 0x06])]):
                self.start(model, body).write("message", text)
                self.assertEqual(self.shown(), lit, (model, body))

    def test_a_matrix(self):
        for model in self.each(BOTH):
            panel = self.start(model, "titanmec,matrix-size = <8 4>;")
            panel.write("frame", "01 03 80 f0" + " 0" * (CHIPS[model][0] - 4))
            self.assertEqual(panel.read("pixels").split(),
                             ["#.......", "##......", ".......#", "....####"])
            self.assertEqual(self.shown(), [0x01, 0x03, 0x80, 0xf0])

    def test_a_single_led_lies_over_the_text(self):
        for model in self.each(BOTH):
            led = 'led@1,7 { reg = <1 7>; color = <1>; function = "status"; };'
            self.start(model, FOUR + children("leds", 2, led)).write("message", "1234")
            for brightness, second in [("1", 0xdb), ("0", 0x5b)]:
                Panel(self.guest, "display:red:status").write("brightness", brightness)
                self.until(self.shown, [0x06, second, 0x4f, 0x66])


class Life(TwoWireCase):
    def test_unbind_blanks_and_bind_starts_again(self):
        for model in self.each(CHIPS):
            driver, device = driver_and_device(model)
            self.start(model).write("message", "1234")
            self.put(f"{driver}/unbind", device)
            self.assertEqual((self.lit()[:4], self.shown()), ([0] * 4, None), model)
            self.put(f"{driver}/bind", device)
            self.panel().write("message", "1234")
            self.assertEqual(self.shown(), SHOWN, model)

    def test_retained_text_stays(self):
        for model in self.each(BOTH):
            self.start(model, FOUR + "retain-state-shutdown;").write("message", "1234")
            self.remove()
            self.assertEqual(self.shown(), SHOWN)

    def test_suspend_switches_off(self):
        for model, off in self.each([("tm1637", "80"), ("tm1650", "48 00")]):
            self.start(model).write("message", "1234")
            self.sent()
            self.suspend()
            self.assertIn(off, self.sent())
            self.assertEqual(self.shown(), SHOWN)

    def test_resume_restores_a_chip_whose_supply_was_cut(self):
        for model in self.each(CHIPS):
            panel = self.start_on_a_supply(model, FOUR + "default-brightness = <2>;")
            panel.write("message", "1234")
            self.suspend()
            self.assertEqual((self.shown(), self.settings("duty"), panel.counter("bus_errors")),
                             (SHOWN, (1,), 0), model)

    def test_a_reset_or_scrambled_chip_is_repaired(self):
        for model in self.each(("tm1637", "tm1640", "tm1650", "fd655")):
            panel = self.start(model, FOUR + "default-brightness = <2>;")
            panel.write("message", "1234")
            panel.write("refresh_ms", "20")
            for fault in ("reset", "scramble"):
                self.sim(f"{fault} 0")
                self.until(lambda: (self.shown(), self.settings("duty")), (SHOWN, (1,)))
            # A chip that is upset inside a frame leaves a byte unacknowledged.
            self.dmesg()

    def test_repair_does_not_flicker(self):
        for model in self.each(("tm1637", "tm1640", "tm1650", "fd655")):
            panel = self.start(model)
            panel.write("message", "1234")
            changes = self.settings("changes")
            panel.write("refresh_ms", "5")
            self.polls(panel, 20)
            self.assertEqual(self.settings("changes"), changes, model)

    def test_the_counters_agree_with_the_wire(self):
        # The first byte of a TM1650's frame is an I2C address, which is not counted.
        for model, uncounted in self.each([("tm1637", 0), ("tm1650", 1)]):
            panel = self.start(model, FOUR + ONE_KEY)
            panel.write("message", "1234")
            keypad = self.keypad()
            self.polls(panel, 2)
            keypad.file.close()
            sent = self.sent()
            self.assertEqual((panel.counter("transactions"), panel.counter("bytes")),
                             (len(sent), len(" ".join(sent).split()) - uncounted * len(sent)))


class Shutdown(TwoWireCase):
    setUp, power_off = test_lifecycle.Shutdown.setUp, test_lifecycle.Shutdown.power_off

    def test_blank_and_off(self):
        for model in BOTH:
            self.wire(model)
            self.bind(model, digits(range(4)) + f'label = "{model}"; titanmec,boot-message = "1";')
        console = self.power_off(2)
        for chip in range(2):
            self.assertRegex(console, rf"chip={chip} .* on=0 .* lit=0,0,0,0\b")


class Absent(TwoWireCase):
    def is_missed_once_and_found_again(self, panel):
        self.refused(errno.ENXIO, panel.write, "message", "4321")
        self.refused(errno.ENXIO, panel.write, "message", "1234")
        self.assertEqual(panel.read("status"), "no-answer\n")
        self.sim("reset 0")
        self.sim("unplug 0 0")
        self.until(self.shown, SHOWN)
        self.assertEqual(panel.read("status"), "ok\n")
        log = self.dmesg()
        self.assertEqual(len(log), 1, log)
        self.assertRegex(log[0], "chip 0 does not answer: check its power and wires")

    def test_unplugged_in_use(self):
        for model in self.each(ANSWERING):
            panel = self.start(model)
            self.sim("unplug 0 1")
            self.is_missed_once_and_found_again(panel)

    def test_absent_at_boot(self):
        for model in self.each(BOTH):
            self.wire(model)
            self.sim("unplug 0 1")
            self.bind(model, FOUR + ONE_KEY)
            self.is_missed_once_and_found_again(self.panel())
            self.tap(self.keypad(), 0x100, k=1, ks=1)

    def test_a_held_key_is_released_when_the_chip_goes(self):
        for model in self.each(BOTH):
            self.start(model, FOUR + ONE_KEY)
            keypad = self.keypad()
            self.press(k=1, ks=1)
            self.assertEqual(keypad.next(), (0x100, 1))
            self.sim("unplug 0 1")
            self.assertEqual(keypad.next(), (0x100, 0))
            self.remove()
            self.assertRegex(self.dmesg()[0], "does not answer|bus error")

    def test_any_byte_that_is_not_acknowledged_fails_the_write(self):
        for model, count in self.each([("tm1637", 5), ("tm1650", 8)]):
            panel = self.start(model)
            for acknowledged in range(count):
                panel.write("message", "\n")
                self.sim(f"nack 0 {acknowledged} 1000000")
                with self.assertRaises(OSError, msg=(model, acknowledged)):
                    panel.write("message", "1234")
                self.sim("nack 0 0 0")
                self.until(self.shown, SHOWN)
            self.assertRegex(self.dmesg()[0], "does not answer")


class Allocations(TwoWireCase):
    """The nodes are bare, since test_lifecycle.py fails what the core allocates for keys and LEDs."""

    slow = True

    def fail_each(self, model):
        test_lifecycle.Allocations.fail_each(self, *driver_and_device(model), self.start(model, ""))

    def test_tm1637_probe_survives_each_allocation_failing(self):
        self.fail_each("tm1637")

    def test_tm1650_probe_survives_each_allocation_failing(self):
        self.fail_each("tm1650")
