# SPDX-License-Identifier: GPL-2.0-only
"""A wrong node fails probe with one line that names the property and what is allowed."""

import errno
import re

from harness import (Case, Panel, children, digits, keymap, lines, overlay, three_wire_node,
                     tm1680_node)

SEVEN = "segments = <0 0 0 1 0 2 0 3 0 4 0 5 0 6>;"
OTHER = "segments = <1 0 1 1 1 2 1 3 1 4 1 5 1 6>;"
MATRIX = "titanmec,matrix-size = <8 8>;"
STB, CLK, DIO = "stb-gpios = <&gpio 17 1>;", "clk-gpios = <&gpio 27 0>;", "dio-gpios = <&gpio 22 16>;"


def digit_nodes(*bodies):
    return children("digits", 1, *(f"digit@{n} {{ {body} }};" for n, body in enumerate(bodies)))


def led_nodes(*bodies):
    return children("leds", 2, *(f"led@{n} {{ {body} }};" for n, body in enumerate(bodies)))


PINS = [
    (CLK + DIO, "stb-gpios: missing or malformed; allowed: <&controller pin flags>"),
    (STB + DIO, "clk-gpios: missing or malformed; allowed: <&controller pin flags>"),
    (STB + CLK + "dio-gpios;", "dio-gpios: missing or malformed; allowed: <&controller pin flags>"),
    (STB + CLK + DIO + "dout-gpios = <&gpio 23>;",
     "dout-gpios: missing or malformed; allowed: <&controller pin flags>"),
    (STB + DIO + "clk-gpios = <&gpio 27 0>, <&gpio 26 0>;", "clk-gpios: 2 pins; allowed: at most 1"),
    (CLK + DIO + "stb-gpios = " + ", ".join(f"<&gpio {pin} 1>" for pin in range(4, 13)) + ";",
     "stb-gpios: 9 pins; allowed: at most 8"),
    (CLK + DIO + "stb-gpios = <&gpio 17 0>;",
     "stb-gpios: strobe 0 is active high; allowed: GPIO_ACTIVE_LOW"),
    (CLK + DIO + "stb-gpios = <&gpio 17 1>, <0 0 0>, <&gpio 4 1>;",
     "stb-gpios: an entry is empty; allowed: <&controller pin flags>, with none left out"),
    (STB + CLK + "dio-gpios = <&gpio 27 0>;", "dio-gpios: the pin is in use by something else"),
    (CLK + DIO + "stb-gpios = <&gpio 17 1>, <&gpio 17 1>;",
     "stb-gpios: the pin is in use by something else"),
    (STB + DIO + "clk-gpios = <&gpio 3 0>;", "clk-gpios: the pin is in use by something else"),
]
TM1638 = [
    ("clock-frequency = <999>;", "clock-frequency: 999; allowed: 1000 to 1000000"),
    ("clock-frequency = <0xffffffff>;", "clock-frequency: 4294967295; allowed: 1000 to 1000000"),
    ("clock-frequency;", "clock-frequency: 0 cells; allowed: 1"),
    ('clock-frequency = "fast";', "clock-frequency: 5 bytes; allowed: whole 32-bit cells"),
    ("titanmec,grids = <7>;", "titanmec,grids: 7; allowed: 8"),
    ("rotation = <90>;", "rotation: 90; allowed: 0 or 180"),
    (MATRIX + "rotation = <360>;", "rotation: 360; allowed: 0, 90, 180 or 270"),
    ("default-brightness = <9>;", "default-brightness: 9; allowed: 0 to 8"),
    ("max-brightness = <0>;", "max-brightness: 0; allowed: 1 to 8"),
    ("max-brightness = <3>; default-brightness = <4>;", "default-brightness: 4; allowed: 0 to 3"),
    ("retain-state-shutdown = <0>;", "retain-state-shutdown: has a value; allowed: a flag without one"),
    ('label = "";', "label: \"\"; allowed: 1 to 31 bytes, no '/', no '.' first"),
    ('label = "a/b";', "label: \"a/b\"; allowed: 1 to 31 bytes, no '/', no '.' first"),
    (f'label = "{"x" * 32}";', f"label: \"{'x' * 32}\"; allowed: 1 to 31 bytes, no '/', no '.' first"),
    ("label = <1>;", "label: 4 bytes that are not one string; allowed: a string"),
    ('titanmec,boot-message = "1";',
     "titanmec,boot-message: nowhere to show it; allowed: with digits or a matrix"),
    (digits() + f'titanmec,boot-message = "{"1" * 4001}";',
     "titanmec,boot-message: 4001 bytes; allowed: up to 4000"),
    (lines("digit", [0]),
     "titanmec,digit-lines: titanmec,segment-lines is missing; allowed: only together with it"),
    ("titanmec,flip-x;",
     "titanmec,flip-x: titanmec,matrix-size is missing; allowed: only together with it"),
    (digits([]), "titanmec,digit-lines: 0 bytes; allowed: 1 to 32"),
    (digits(range(200)), "titanmec,digit-lines: 200 bytes; allowed: 1 to 32"),
    (digits([0, 8]), "titanmec,digit-lines: grid 8; allowed: grids 0-7"),
    (digits([1, 1]), "titanmec,digit-lines: 1 twice; allowed: each line once, as /bits/ 8"),
    (lines("segment", range(8)) + "titanmec,digit-lines = <0 1>;",
     "titanmec,digit-lines: 0 twice; allowed: each line once, as /bits/ 8"),
    (digits([0], range(6)), "titanmec,segment-lines: 6 lines; allowed: 7, 8, 14 or 15"),
    (digits([0], range(9)), "titanmec,segment-lines: 9 lines; allowed: 7, 8, 14 or 15"),
    (digits([0], range(249, 256)), "titanmec,segment-lines: segment 249; allowed: segments 0-9"),
    (digits() + MATRIX,
     "titanmec,digit-lines: given with titanmec,matrix-size; allowed: one form of wiring"),
    (digits() + digit_nodes("reg = <0>;" + SEVEN),
     "titanmec,digit-lines: given with digits; allowed: one form of wiring"),
    (digit_nodes(SEVEN), "digit@0: reg: missing; allowed: 0 to 0"),
    (digit_nodes("reg = <1>;" + SEVEN), "digit@0: reg: 1; allowed: 0 to 0"),
    (digit_nodes("reg = <0>;" + SEVEN, "reg = <0>;" + OTHER),
     "digit@?: reg: 0 twice; allowed: each digit once"),
    (digit_nodes("reg = <0>;"),
     "digit@0: segments: 0 cells; allowed: 7 or 14 pairs, alike on all digits"),
    (digit_nodes("reg = <0>; dot = <0 6>;" + SEVEN),
     "digit@0: dot: <0 6> is taken; allowed: each LED once"),
    (digit_nodes("reg = <0>; colon = <0xffffffff 0>;" + SEVEN),
     "digit@0: colon: grid 4294967295; allowed: grids 0-7"),
    (digit_nodes(*[""] * 129), "digits: 129 digits; allowed: 1 to 128"),
    ("titanmec,matrix-size = <0 8>;",
     "titanmec,matrix-size: <0 8>; allowed: 1 to 32 each way, for one chip"),
    ("titanmec,matrix-size = <16 8>;", "titanmec,matrix-size: segment 15; allowed: segments 0-9"),
    ("titanmec,matrix-size = <8>;", "titanmec,matrix-size: 1 cells; allowed: 2"),
    (led_nodes(""), "led@0: reg: missing; allowed: <grid segment>"),
    (led_nodes("reg = <0 10>;"), "led@0: reg: segment 10; allowed: segments 0-9"),
    (led_nodes("reg = <0 8>;", "reg = <0 8>;"), "led@?: reg: <0 8> is taken; allowed: each LED once"),
    (led_nodes("reg = <0 8>; color = <1000>;"), "led@0: color: 1000; allowed: 0 to *"),
    (led_nodes('reg = <0 8>; default-state = "dim";'),
     'led@0: default-state: "dim"; allowed: on, off or keep'),
    (led_nodes(f'reg = <0 8>; function = "{"x" * 80}";'),
     "led@0: label or function: too long; allowed: 62 bytes for the LED's whole name"),
    ("linux,keymap;", "linux,keymap: 0 cells; allowed: 1 to 24"),
    (keymap((3, 0, 1)), "linux,keymap: row 3, column 0; allowed: rows 0-2, columns 0-7"),
    (keymap((0, 8, 1)), "linux,keymap: row 0, column 8; allowed: rows 0-2, columns 0-7"),
    (keymap((0, 0, 0xffff)), "linux,keymap: code 65535; allowed: 0 to 767"),
    (keymap((0, 0, 1), (0, 0, 2)), "linux,keymap: row 0, column 0 twice; allowed: each key once"),
    ("poll-interval = <0>;", "poll-interval: 0; allowed: 1 to 10000"),
    ("debounce-delay-ms = <501>;", "debounce-delay-ms: 501; allowed: 0 to 500"),
]
OTHER_CHIPS = [
    ("tm1620", [17], keymap((0, 0, 1)), "linux,keymap: this chip has no keys; allowed: no keymap"),
    ("tm1628", [17], digits([0], range(4, 11)),
     "titanmec,segment-lines: segment 10; allowed: segments 0-9,11-13"),
    ("tm1628", [17], digits(range(7), [*range(7), 13]), "titanmec,digit-lines: grid 4; allowed: "
     "grids 0-3, given titanmec,grids and the other lines in use"),
    ("tm1638", [17, 4], led_nodes("reg = <16 0>;"),
     "led@0: reg: grid 16; allowed: grids below 16, on 2 chips"),
]
STRAPS = "titanmec,address-straps"
TM1680 = [
    (0x70, "", "reg: 0x70; allowed: 0x72 or 0x73"),
    (0x73, f"{STRAPS};", f"{STRAPS}: 0 cells; allowed: 1 to 4"),
    (0x73, f"{STRAPS} = <2 4>;", f"{STRAPS}: 4 for chip 1; allowed: 0 to 3, each once"),
    (0x73, f"{STRAPS} = <2 2>;", f"{STRAPS}: 2 for chip 1; allowed: 0 to 3, each once"),
    (0x73, f"{STRAPS} = <0>;", f"{STRAPS}: 0 first; allowed: 2 or 3 first, as reg is 0x73"),
    (0x73, "titanmec,grids = <12>;", "titanmec,grids: 12; allowed: 8,16"),
    (0x73, "titanmec,matrix-size = <24 16>;", "titanmec,matrix-size: grid 15; allowed: grids 0-7, "
     "given titanmec,grids and the other lines in use"),
    (0x73, "default-brightness = <17>;", "default-brightness: 17; allowed: 0 to 16"),
]


class WrongNodes(Case):
    def fails(self, blob, line):
        self.apply(blob)
        # The driver core and the device-tree code add lines of their own.
        log = [text for text in self.dmesg() if not re.search("probe .*failed with|^OF: ", text)]
        pattern = re.escape(line).replace(r"\?", ".").replace(r"\*", ".*")
        self.assertRegex("\n".join(log), rf"\A\S+ \S+: error -\w+: {pattern}\Z")
        self.assertFalse(Panel(self.guest, "display").has())
        self.assertEqual([state["changes"] for state in self.states()], ["0"])

    def test_pins(self):
        for pins, line in self.each(PINS):
            self.attach("tm1638")
            self.fails(overlay(f'display {{ compatible = "titanmec,tm1638"; {pins} }};'), line)

    def test_properties(self):
        for body, line in self.each(TM1638):
            self.attach("tm1638")
            self.fails(overlay(three_wire_node("tm1638", body)), line)

    def test_other_chips(self):
        for model, strobes, body, line in self.each(OTHER_CHIPS):
            self.attach(model)
            self.fails(overlay(three_wire_node(model, body, strobes)), line)

    def test_tm1680(self):
        for address, body, line in self.each(TM1680):
            self.attach_i2c()
            self.fails(overlay(tm1680_node(body, address), "i2c1"), line)


class Neighbours(Case):
    def test_a_second_panel_with_the_same_label_gets_a_number(self):
        self.three_wire()
        self.attach("tm1638", 4, 5, 6)
        body = digits() + 'label = "display";' + keymap((0, 0, 1)) + led_nodes("reg = <0 8>;")
        self.apply(overlay(three_wire_node("tm1638", body, [4], name="second", clk=5, dio=6)))
        self.assertRegex("".join(self.dmesg()), "display renamed to display_1")
        self.panel("display_1").write("message", "1")
        self.assertEqual((self.lit(0)[0], self.lit(1)[0]), (0, 0x06))
        self.assertTrue(Panel(self.guest, "display_1::led-0-8").has())
        self.keypad("display_1")

    def test_a_gpio_controller_that_comes_late(self):
        self.attach("tm1638")
        self.apply(overlay('late: expander { compatible = "titan-auxdisplay,sim"; gpio-controller;'
                           "#gpio-cells = <2>; };" + three_wire_node("tm1638", digits(), gpio="late")))
        self.panel()
        self.put("/sys/bus/platform/drivers/tm1629/unbind", "display")
        self.put("/sys/bus/platform/drivers/titan-sim/unbind", "expander")
        self.refused(errno.EINVAL, self.put, "/sys/bus/platform/drivers_probe", "display")
        self.assertIn("display", self.get("/sys/kernel/debug/devices_deferred"))
        self.put("/sys/bus/platform/drivers/titan-sim/bind", "expander")
        self.panel().write("message", "1")
        self.assertEqual(self.lit()[0], 0x06)

    def test_a_busy_pin_can_be_had_once_it_is_free(self):
        self.attach("tm1638")
        self.apply(overlay('lamp { compatible = "gpio-leds"; led { gpios = <&gpio 22 0>; }; };'))
        self.apply(overlay(three_wire_node("tm1638", digits())))
        self.assertRegex(self.dmesg()[0], "dio-gpios: the pin is in use by something else")
        self.put("/sys/bus/platform/drivers/leds-gpio/unbind", "lamp")
        self.put("/sys/bus/platform/drivers/tm1629/bind", "display")
        self.panel().write("message", "1")
        self.assertEqual(self.lit()[0], 0x06)
