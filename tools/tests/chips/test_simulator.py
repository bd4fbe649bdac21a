# SPDX-License-Identifier: GPL-2.0-only
"""The simulator's own instruments, on which the other tests' verdicts rest."""

import errno

from harness import SIM, VirtualCase, digits, keymap, overlay, play, three_wire_node, tm1680_node

A, B = 0x100, 0x101
KEYS = digits() + keymap((2, 0, A), (0, 7, B))
FRAME = "/sys/class/leds/display/frame"


class Instruments(VirtualCase):
    def on_adapter(self):
        self.attach_i2c()
        self.apply(overlay('controller { compatible = "titan-auxdisplay,sim-i2c"; i2c-parent = <&i2c1>;'
                           f"{tm1680_node('titanmec,matrix-size = <32 8>;')} }};"))
        return self.quiet(self.panel())

    def test_a_timeline_of_keys(self):
        self.three_wire("tm1638", KEYS)
        keys = self.keypad()
        self.sh(play((50, ""), (100, "3.1"), (100, "3.1+1.8"), (100, "1.8"), (100, "")))
        self.assertEqual(keys.waiting(), [(A, 1), (B, 1), (A, 0), (B, 0)])
        self.refused(errno.EINVAL, self.sim, "play 0 1000:0.1")

    def test_a_slow_gpio_controller(self):
        self.attach("tm1638")
        self.apply(overlay('expander: expander { compatible = "titan-auxdisplay,sim"; can-sleep;'
                           "gpio-controller; #gpio-cells = <2>; };" +
                           three_wire_node("tm1638", digits(), gpio="expander")))
        self.quiet(self.panel())
        self.sim("slow 1000")
        grown = self.counted(f"echo 1 2 3 4 5 6 7 8 >{FRAME}")
        self.assertGreater(grown["writes"], 32)
        self.assertGreater(grown["busy_ns"], 32e6)
        self.assertGreater(grown["now_ns"], grown["busy_ns"])

    def test_a_held_clock(self):
        self.on_adapter()
        grown = self.counted(f"! echo 1 2 3 4 5 6 7 8 >{FRAME} 2>&1", before=f"echo adapter hold 1000 >{SIM}/control")
        self.sim("adapter hold 0")
        self.assertGreaterEqual(grown["transfers_ns"], 1e9)
        self.assertRegex(self.dmesg()[0], "a bus line is stuck")
