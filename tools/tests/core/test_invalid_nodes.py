# SPDX-License-Identifier: GPL-2.0-only
"""A wrong node fails probe with one line that names the property and what is allowed."""

import errno
import re

from harness import Case, Panel, digits, keymap, overlay, three_wire_node
from nodes import RIGHT, WRONG, led_nodes


class WrongNodes(Case):
    def add(self, node):
        self.sim(f"attach {node.chip}")
        self.apply(overlay(node.source, node.parent))

    def check_rows(self, rows):
        for node, line, _ in self.each(rows):
            self.add(node)
            # The driver core and the device-tree code add lines of their own.
            log = [text for text in self.dmesg() if not re.search("probe .*failed with|^OF: ", text)]
            pattern = re.escape(line).replace(r"\?", ".").replace(r"\*", ".*")
            self.assertRegex("\n".join(log), rf"\A\S+ \S+: error -\w+: {pattern}\Z")
            self.assertFalse(Panel(self.guest, "display").has())
            self.assertEqual([state["changes"] for state in self.states()], ["0"])

    def test_right_nodes_bind(self):
        for node in self.each(RIGHT):
            self.add(node)
            self.panel()


for kind in WRONG:
    setattr(WrongNodes, f"test_{kind}", lambda self, rows=WRONG[kind]: self.check_rows(rows))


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
