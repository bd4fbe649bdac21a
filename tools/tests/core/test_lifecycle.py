# SPDX-License-Identifier: GPL-2.0-only
"""A panel from probe to shutdown, and what it survives in between."""

import errno
import os

from guest import Guest, GuestDied
from harness import BUILD, Case, children, digits, keymap, overlay, three_wire_node, tm1680_node

DRIVER = "/sys/bus/platform/drivers/tm1629"
SUPPLY = 'vdd: supply { compatible = "titan-auxdisplay,sim-supply"; pin = <5>; };'
SHOWN = [0x06, 0x5b, 0x4f, 0x66]


class Ending(Case):
    def test_unbind_blanks_and_bind_starts_again(self):
        self.three_wire().write("message", "1234")
        self.put(f"{DRIVER}/unbind", "display")
        self.assertEqual((self.lit(), self.settings("on")), ([0] * 8, (0,)))
        self.put(f"{DRIVER}/bind", "display")
        self.panel().write("message", "1234")
        self.assertEqual((self.lit()[:4], self.settings("on")), (SHOWN, (1,)))

    def test_retained_text_stays(self):
        self.three_wire("tm1638", digits() + "retain-state-shutdown;").write("message", "1234")
        self.remove()
        self.assertEqual((self.lit()[:4], self.settings("on")), (SHOWN, (1,)))

    def test_the_last_frame_does_not_trust_the_chip(self):
        for body, lit, on in self.each([("", [0] * 8, 0),
                                        ("retain-state-shutdown;", SHOWN + [0] * 4, 1)]):
            self.three_wire("tm1638", digits() + body).write("message", "1234")
            self.sim("scramble 0")
            self.remove()
            self.assertEqual((self.lit(), self.settings("on")), (lit, (on,)))

    def test_open_files_outlive_the_panel(self):
        panel = self.three_wire("tm1638", digits() + keymap((0, 0, 0x100)))
        message, keypad = self.open(f"{panel.path}/message"), self.keypad()
        self.put(f"{DRIVER}/unbind", "display")
        self.refused(errno.ENODEV, message.write, "1")
        self.refused(errno.ENODEV, keypad.next)


class Shutdown(Case):
    slow = True

    def setUp(self):
        """A guest of its own, since the shared one has yet to be searched for leaks."""
        self.guest, self.overlays = Guest(BUILD), []
        self.addCleanup(self.guest.stop)

    def power_off(self, chips):
        """The console, on which the simulator prints the chips' last state."""
        self.until(lambda: [state["on"] for state in self.states()], ["1"] * chips)
        with self.assertRaises(GuestDied) as ended:
            self.sh("poweroff -f")
        self.assertNotRegex(str(ended.exception), "WARNING: CPU|BUG:")
        return str(ended.exception)

    def test_blank_and_off_unless_retained(self):
        text = digits() + 'titanmec,boot-message = "1";'
        self.attach("tm1638")
        self.attach("tm1638", 4, 5, 6)
        self.attach_i2c()
        self.apply(overlay(three_wire_node("tm1638", text) +
                           three_wire_node("tm1638", text + "retain-state-shutdown;", [4],
                                           name="kept", clk=5, dio=6)))
        self.apply(overlay(tm1680_node(text + 'label = "third";'), "i2c1"))
        console = self.power_off(3)
        self.assertRegex(console, r"chip=0 .* on=0 .* lit=0,0,0,0,0,0,0,0 ")
        self.assertRegex(console, r"chip=1 .* on=1 .* lit=6,0,0,0,0,0,0,0 ")
        self.assertRegex(console, r"chip=2 .* on=0 .* lit=0,0,0,0,0,0,0,0 .* osc=0")


class Power(Case):
    def supplied(self):
        self.attach("tm1628")
        self.sim("supply 0 5")
        self.apply(overlay(SUPPLY + three_wire_node(
            "tm1628", digits(range(4)) + "vdd-supply = <&vdd>;" + keymap((0, 0, 0x100)))))
        return self.quiet(self.panel())

    def test_the_supply_is_on_while_bound(self):
        self.supplied().write("message", "1234")
        self.assertEqual((self.lit()[:4], self.settings("powered")), (SHOWN, (1,)))
        self.put(f"{DRIVER}/unbind", "display")
        self.assertEqual(self.settings("powered"), (0,))

    def test_suspend_cuts_the_supply_and_resume_restores_everything(self):
        panel = self.supplied()
        panel.write("message", "1234")
        panel.write("brightness", "3")
        self.until(lambda: self.settings("duty"), (2,))
        keypad = self.keypad()
        self.sent()
        self.suspend()
        self.assertEqual([data for data in self.sent() if not data.startswith("42")],
                         ["80", "03", "40", "c0 06 00 5b 00 4f 00 66" + " 00" * 7, "8a"])
        self.assertEqual((self.lit(), self.settings("on", "duty")), (SHOWN + [0] * 3, (1, 2)))
        self.press(k=1, ks=1)
        self.assertEqual(keypad.next(), (0x100, 1))

    def test_a_key_held_across_suspend_is_one_press(self):
        panel, keypad = self.supplied(), self.keypad()
        self.press(k=1, ks=1)
        self.assertEqual(keypad.next(), (0x100, 1))
        self.suspend()
        for move in (self.press, self.release):
            move(k=1, ks=1)
            self.polls(panel, 4)
        self.assertEqual(keypad.waiting(), [(0x100, 0)])
        self.press(k=1, ks=1)
        self.assertEqual(keypad.next(), (0x100, 1))

    def test_a_supply_that_fails_at_resume_is_tried_again(self):
        panel = self.supplied()
        self.sim("fail-supply 1")
        self.suspend()
        self.refused(errno.EIO, panel.write, "message", "1234")
        self.sim("fail-supply 0")
        self.until(lambda: (self.lit()[:4], self.settings("on")), (SHOWN, (1,)))
        self.assertRegex(self.dmesg()[0], "bus error")

    def test_no_key_is_read_while_the_supply_is_off(self):
        panel = self.supplied()
        self.sim("fail-supply 1")
        self.suspend()
        before, rejected = panel.counter("transactions"), panel.counter("rejected_samples")
        self.keypad()
        self.until(lambda: panel.counter("rejected_samples") > rejected + 3)
        self.assertEqual((panel.read("status"), panel.counter("transactions")), ("no-answer\n", before))
        self.dmesg()

    def test_a_supply_that_fails_at_probe(self):
        self.apply(overlay(SUPPLY))
        self.sim("fail 0 1000000")
        self.apply(overlay(tm1680_node("vdd-supply = <&vdd>;"), "i2c1"))
        self.assertRegex(self.dmesg()[0], "vdd-supply: cannot switch it on")

    def test_scrolling_goes_on_after_resume(self):
        panel = self.three_wire()
        panel.write("scroll_step_ms", "10")
        panel.write("message", "123456789")
        self.suspend()
        before = self.lit()
        self.until(lambda: self.lit() != before)


class Repair(Case):
    def healthy(self):
        return self.lit(), self.settings("on", "duty", "mode")

    def test_a_reset_or_scrambled_chip_is_repaired(self):
        panel = self.three_wire("tm1628", digits(range(4)) + "titanmec,grids = <4>;"
                                "default-brightness = <3>;")
        panel.write("message", "1234")
        panel.write("refresh_ms", "20")
        # At once, and at many moments inside a repair
        for edges in (0, 3, 20, 40, 70, 150, 300, 340):
            for fault in ("reset", "scramble"):
                self.sim(f"{fault} 0 {edges}")
                self.polls(panel, 8)
                self.until(self.healthy, (SHOWN, (1, 2, 0)))

    def test_repair_is_on_by_default(self):
        self.attach("tm1638")
        self.apply(overlay(three_wire_node("tm1638", "")))
        self.assertEqual(self.panel().read("refresh_ms"), "1000\n")
        self.sim("scramble 0")
        self.until(self.lit, [0] * 8)

    def test_a_healthy_panel_does_not_flicker(self):
        panels = [self.three_wire("tm1628", digits(range(4))),
                  self.tm1680(digits() + 'label = "other";', label="other")]
        for chip, panel in enumerate(panels):
            panel.write("message", "1234")
            changes, enough = self.settings("changes", chip=chip), panel.counter("transactions") + 20
            panel.write("refresh_ms", "5")
            self.until(lambda: panel.counter("transactions") >= enough)
            self.assertEqual(self.settings("changes", chip=chip), changes)

    def test_a_gpio_error_reaches_the_writer_and_the_text_comes_later(self):
        panel = self.three_wire()
        for calls in (0, 7, 20, 41):
            panel.write("message", "\n")
            self.sim(f"fail {calls} 1000000")
            self.refused(errno.EIO, panel.write, "message", "1234")
            self.sim("fail 0 0")
            self.until(self.lit, SHOWN + [0] * 4)
        self.assertRegex("|".join(set(self.dmesg())), "^tm1629 display: chip 0: bus error -(EIO|5)$")

    def test_no_chip_at_probe_is_logged(self):
        self.attach("tm1638")
        self.sim("unplug 0 1")
        self.apply(overlay(three_wire_node("tm1638", keymap((0, 0, 0x100)))))
        self.assertEqual(self.dmesg(),
                         ["tm1629 display: chip 0 does not answer: check its power and wires"])

    def test_the_counters_agree_with_the_wire(self):
        panel = self.three_wire()
        panel.write("message", "1234")
        panel.read("status")
        sent = self.sent()
        self.assertEqual((panel.counter("transactions"), panel.counter("bytes")),
                         (len(sent), len(" ".join(sent).split())))


class Limits(Case):
    def test_the_worst_settings_starve_nothing(self):
        panel = self.three_wire("tm1638", digits() + keymap((0, 0, 0x100)) +
                                "clock-frequency = <1000>;", [17, 4])
        keypad = self.keypad()
        for name, value in [("scroll_step_ms", "1"), ("refresh_ms", "1"),
                            ("message", "0123456789" * 400), ("trigger", "timer"),
                            ("delay_on", "1"), ("delay_off", "1")]:
            panel.write(name, value)
        self.press(k=1, ks=1)
        self.assertEqual(keypad.next(), (0x100, 1))
        panel.write("message", "9876543210" * 400)
        self.put(f"{DRIVER}/unbind", "display")
        self.assertEqual((self.lit(0), self.lit(1)), ([0] * 8, [0] * 8))

    def test_memory_does_not_grow_with_use(self):
        self.need("SLUB_DEBUG")
        panel = self.three_wire()
        panel.write("scroll_step_ms", "0")
        message = self.open(f"{panel.path}/message", os.O_WRONLY)

        def large_objects():
            self.put("/sys/kernel/slab/kmalloc-8k/shrink", "1")
            return int(self.get("/sys/kernel/slab/kmalloc-8k/objects").split()[0])
        before = large_objects()
        for number in range(300):
            message.write("1" * 3990 + str(number))
        self.until(lambda: large_objects() - before < 100)


class Allocations(Case):
    """A soak fails every allocation in turn, and other runs every third.

    Each allocation is followed by one of kmemleak's own, whose failure the probe never sees.
    An even step could therefore miss nearly all of the probe's.
    """

    slow = True

    def fail_each(self, driver, device, panel):
        self.need("FAILSLAB")
        for name in ("failslab", "fail_page_alloc"):
            self.put(f"/sys/kernel/debug/{name}/ignore-gfp-wait", "0")
            self.put(f"/sys/kernel/debug/{name}/verbose", "0")
        self.put(f"{driver}/unbind", device)
        bind, failures, nth, reached = self.open(f"{driver}/bind", os.O_WRONLY), 0, 0, True
        while reached:
            nth += 1 if os.environ.get("TITAN_SOAK") else 3
            result, reached = bind.write_failing(device, nth)
            failures += result < 0
            self.assertEqual(panel.has(), result > 0, nth)
            if result > 0:
                self.put(f"{driver}/unbind", device)
        self.dmesg()
        self.assertGreater(result, 0)
        self.assertGreater(failures, 2)

    def test_three_wire_probe_survives_each_allocation_failing(self):
        body = (digits() + keymap((0, 0, 0x100)) + 'titanmec,boot-message = "1";' +
                children("leds", 2, "led@0,8 { reg = <0 8>; };"))
        self.fail_each(DRIVER, "display", self.three_wire("tm1638", body))

    def test_tm1680_probe_survives_each_allocation_failing(self):
        self.fail_each("/sys/bus/i2c/drivers/tm1680", "1-0073", self.tm1680())
