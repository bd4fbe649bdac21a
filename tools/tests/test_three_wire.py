# SPDX-License-Identifier: GPL-2.0-only
"""Every three-wire chip, from sysfs to its RAM and from its keys to evdev."""

import errno

from harness import Case, digits, keymap, overlay, three_wire_node

ONE_TO_EIGHT = [0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f]
# The grids and segments of the mode with the most grids, the K pins, and the number of KS pins
CHIPS = {
    "tm1629": (8, 0xffff, [0, 1, 2, 3], 8),
    "tm1629a": (8, 0xffff, [], 0),
    "tm1629b": (8, 0x3fff, [0, 1], 8),
    "tm1629c": (8, 0x7fff, [0], 8),
    "tm1629d": (8, 0x0fff, [0, 1, 2, 3], 8),
    "tm1638": (8, 0x03ff, [1, 2, 3], 8),
    "tm1628": (7, 0x03ff, [1, 2], 10),
    "tm1668": (7, 0x03ff, [1, 2], 10),
    "tm1620": (6, 0x00ff, [], 0),
    "tm1618": (7, 0x001f, [2], 5),
}


class EveryChip(Case):
    def each_chip(self):
        return self.each((model, *facts) for model, facts in CHIPS.items())

    def test_every_led_and_no_other(self):
        for model, grids, segments, _, _ in self.each_chip():
            panel = self.three_wire(model, "")
            self.assertEqual((self.lit(), self.settings("on", "duty")), ([0] * grids, (1, 7)))
            self.assertEqual(panel.read("frame_mask").split(), [f"{segments:04x}"] * grids)
            for frame in ([segments] * grids, [(0x1111 << g | g) & segments for g in range(grids)]):
                panel.write("frame", " ".join(f"{word:x}" for word in frame))
                self.assertEqual(self.lit(), frame, model)
            self.refused(errno.EINVAL, panel.write, "frame", f"{segments + 1:x}" + " 0" * (grids - 1))

    def test_text(self):
        for model, _, _, _, _ in self.each_chip():
            lines = [0, 1, 2, 3, 4, 11, 12, 13] if model == "tm1618" else range(8)
            self.three_wire(model, digits(range(4), lines)).write("message", "12.34\n")
            self.assertEqual(self.lit()[:4], [0x06, 0x301b, 0x100f, 0x1806] if model == "tm1618" else
                             [0x06, 0xdb, 0x4f, 0x66], model)

    def test_every_key_has_its_own_code(self):
        for model, _, _, pins, columns in self.each_chip():
            keys = [(row, column, 0x2c0 + 10 * row + column)
                    for row in range(len(pins)) for column in range(columns)]
            body = "poll-interval = <1>; debounce-delay-ms = <0>;" + (keymap(*keys) if keys else "")
            panel = self.three_wire(model, body)
            self.assertEqual(panel.read("status"), "ok\n" if keys else "write-only\n")
            self.assertEqual('"display"' in self.get("/proc/bus/input/devices"), bool(keys))
            keypad = keys and self.keypad()
            for row, column, code in keys:
                self.press(k=pins[row], ks=column + 1)
                self.assertEqual(keypad.next(), (code, 1), model)
                self.release(k=pins[row], ks=column + 1)
                self.assertEqual(keypad.next(), (code, 0), model)

    def test_start_writes_all_ram_before_the_display_goes_on(self):
        modes = {"tm1628": ["03"], "tm1668": ["03"], "tm1620": ["02"], "tm1618": ["03"]}
        for model, grids, _, _, _ in self.each_chip():
            self.three_wire(model, "")
            start = modes.get(model, []) + ["40", "c0" + " 00 00" * grids, "8f"]
            self.assertEqual(self.sent()[:len(start)], start, model)


class Datasheet(Case):
    def test_zero_on_common_cathode(self):
        self.three_wire("tm1629").write("message", "0\n")
        self.assertEqual(self.state()["ram"], "3f" + "00" * 15)

    def test_zero_on_common_anode(self):
        self.three_wire("tm1629", digits() + "titanmec,common-anode;").write("message", "0\n")
        self.assertEqual(self.state()["ram"], "010001000100010001000100" + "00" * 4)

    def test_a_clone_binds_through_its_fallback(self):
        self.attach("tm1628")
        node = three_wire_node("tm1628", digits(range(4)))
        self.apply(overlay(node.replace('"titanmec', '"princeton,pt6964", "titanmec')))
        self.panel().write("message", "1234")
        self.assertEqual(self.lit(), [0x06, 0x5b, 0x4f, 0x66, 0, 0, 0])


class Modes(Case):
    def test_the_mode_follows_from_the_wiring(self):
        for model, last, command, lit in self.each([
                ("tm1628", 9, "03", [0x27f] + [0] * 6), ("tm1628", 11, "02", [0x87f] + [0] * 5),
                ("tm1628", 12, "01", [0x107f] + [0] * 4), ("tm1668", 13, "00", [0x207f, 0, 0, 0]),
                ("tm1620", 12, "01", [0x107f] + [0] * 4), ("tm1620", 13, "00", [0x207f, 0, 0, 0])]):
            self.three_wire(model, digits([0], [*range(7), last])).write("message", "8.")
            self.assertEqual((self.sent()[0], self.lit()), (command, lit))

    def test_all_seven_digits_light(self):
        self.three_wire("tm1628", digits(range(7))).write("message", "1234567")
        self.assertEqual(self.lit(), ONE_TO_EIGHT[:7])

    def test_a_mode_can_be_asked_for(self):
        panel = self.three_wire("tm1628", "titanmec,grids = <5>;")
        self.assertEqual(self.sent()[0], "01")
        self.assertEqual(panel.read("frame_mask"), "1bff 1bff 1bff 1bff 1bff\n")


class Bus(Case):
    def test_only_what_changed_is_sent(self):
        panel = self.three_wire()
        panel.write("message", "12345678")
        self.sent()
        for text, sent in [("12345678", []), ("12340678", ["c8 3f"]),
                           ("02340670", ["c0 3f", "ce 3f"]), ("11340670", ["c0 06 00 06"]),
                           ("88888888", ["c0" + " 7f 00" * 7 + " 7f"])]:
            panel.write("message", text)
            self.assertEqual(self.sent(), sent, text)

    def test_write_mode_is_set_again_after_a_key_read(self):
        panel = self.three_wire()
        self.sent()
        panel.read("status")
        panel.write("message", "1")
        self.assertEqual(self.sent(), ["42 00", "40", "c0 06"])

    def test_separate_dout(self):
        self.attach("tm1629", dout=23)
        body = digits() + keymap((3, 7, 0x101)) + "dout-gpios = <&gpio 23 16>;"
        self.apply(overlay(three_wire_node("tm1629", body)))
        panel, keypad = self.panel(), self.keypad()
        self.press(k=3, ks=8)
        self.assertEqual(keypad.next(), (0x101, 1))
        panel.write("message", "12345678")
        self.assertEqual(self.lit(), ONE_TO_EIGHT)

    def test_eight_chips_share_clk_and_dio(self):
        body = digits([0, 1]) + keymap((0, 0, 0x100), (30, 7, 0x101))
        panel = self.three_wire("tm1638", body, range(4, 12))
        panel.write("message", "1213141516171811")
        self.assertEqual([self.lit(chip)[:2] for chip in range(8)],
                         [[0x06, second] for second in ONE_TO_EIGHT[1:] + [0x06]])
        self.traffic()
        panel.write("message", "1213141516101811")
        self.assertEqual(self.traffic(), [(5, "c2 3f")])
        keypad = self.keypad()
        self.press(7, k=3, ks=8)
        self.assertEqual(keypad.next(), (0x101, 1))

    def test_a_sleeping_gpio_controller(self):
        self.attach("tm1638")
        self.apply(overlay('slow: expander { compatible = "titan-auxdisplay,sim"; can-sleep;'
                           "gpio-controller; #gpio-cells = <2>; };" +
                           three_wire_node("tm1638", digits() + keymap((0, 0, 0x100)), gpio="slow")))
        self.panel().write("message", "12345678")
        self.assertEqual(self.lit(), ONE_TO_EIGHT)
        keypad = self.keypad()
        self.press(k=1, ks=1)
        self.assertEqual(keypad.next(), (0x100, 1))

    def test_posted_writes(self):
        self.sim("posted 1")
        body = digits() + keymap((2, 7, 0x100)) + "clock-frequency = <1000000>;"
        self.three_wire("tm1638", body).write("message", "12345678")
        self.assertEqual(self.lit(), ONE_TO_EIGHT)
        keypad = self.keypad()
        self.press(k=3, ks=8)
        self.assertEqual(keypad.next(), (0x100, 1))

    def test_a_slow_clock_sleeps_and_is_never_faster_than_asked(self):
        panel = self.three_wire("tm1638", digits() + "clock-frequency = <1000>;")
        before = self.sleeps()
        panel.write("message", "12345678")
        # Of 256 half periods, some may be over before the guest gets to sleep.
        self.assertGreater(self.sleeps() - before, 128)
        self.assertEqual(self.lit(), ONE_TO_EIGHT)
        self.assertGreaterEqual(self.settings("min_half_ns")[0], 500000)

    def sleeps(self):
        return int(self.get("/proc/self/status").split("\nvoluntary_ctxt_switches:")[1].split()[0])
