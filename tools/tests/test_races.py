# SPDX-License-Identifier: GPL-2.0-only
"""guest/race.c uses two panels while they are unbound, unloaded, removed and suspended."""

import os
import random
import time

from harness import Case, children, digits, keymap, overlay, three_wire_node, tm1680_node

BINDS, WRITES = (1000, 100000) if os.environ.get("TITAN_SOAK") else (24, 500)
DISPLAY = (digits() + keymap((0, 0, 0x100), (2, 7, 0x101)) +
           "clock-frequency = <1000000>; poll-interval = <1>; debounce-delay-ms = <1>; autorepeat;" +
           children("leds", 2, 'led@0,8 { reg = <0 8>; linux,default-trigger = "heartbeat"; };'))
DEVICES = [("/sys/bus/platform/drivers/tm1629", "display"), ("/sys/bus/i2c/drivers/tm1680", "1-0073")]


class Races(Case):
    def add_panels(self):
        self.apply(overlay(three_wire_node("tm1638", DISPLAY)))
        self.apply(overlay(tm1680_node('label = "matrix"; titanmec,matrix-size = <32 8>;'), "i2c1"))

    def rebind(self):
        for action in ("unbind", "bind"):
            for driver, device in DEVICES:
                self.put(f"{driver}/{action}", device)

    def reload(self):
        # An open framebuffer holds the core.
        self.sh("rmmod tm1629 tm1680 && cd /modules && { ! rmmod titan-core || insmod titan-core.ko; }"
                "&& insmod tm1629.ko && insmod tm1680.ko")

    def reapply(self):
        self.remove()
        self.add_panels()

    def test_users_against_teardown(self):
        self.attach("tm1638")
        self.attach_i2c()
        self.sim("noise 0 30")
        self.add_panels()
        race, chance = self.spawn("race"), random.Random(1629)
        actions = [self.rebind] * 6 + [self.reapply, self.reload, self.suspend]
        binds = writes = keypads = mappings = turn = 0
        while binds < BINDS or writes < WRITES or not keypads or turn < len(actions) or (
                not mappings and self.guest.has("FB_DEFERRED_IO")):
            time.sleep(chance.uniform(0, 0.3))
            action = actions[turn % len(actions)]
            action()
            turn += 1
            binds += 0 if action == self.suspend else len(DEVICES)
            race.send("?")
            writes, keypads, mappings = map(int, race.expect("\n").split())
            self.assertLess(turn, 20 * BINDS, "the users get nothing done")
            self.assertEqual(self.dmesg(), [])
            if not turn % 50:
                print(f"# {binds} binds, {writes} writes", flush=True)
        self.assertEqual(race.wait(), 0)
        print(f"# {binds} binds, {writes} writes, {keypads} keypad opens, {mappings} mappings",
              flush=True)

        self.panel().write("align", "left")
        self.panel().write("message", "12345678")
        self.assertEqual([word & 0xff for word in self.lit()],
                         [0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f])
