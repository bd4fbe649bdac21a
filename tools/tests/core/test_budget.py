# SPDX-License-Identifier: GPL-2.0-only
"""Keys, scrolling, triggers and repair on one bus, and what a fault costs. All on the virtual clock."""

import random

from chips.test_two_wire import FOUR, ONE_KEY, TwoWireCase
from harness import SIM, VirtualCase, digits, keymap, on_kernels, play, spi_overlay

LED = "/sys/class/leds/display"
EVENT = "/dev/input/event0"
LISTEN = f"cat {EVENT} >/tmp/events & sleep 0.2"
SCROLL = f"echo {'0123456789AbCdEFHJLnoPU' * 4} >message"
FASTEST = "echo 1 >scroll_step_ms; echo 1 >refresh_ms"
TIMER = "echo timer >trigger; echo 1 >delay_on; echo 1 >delay_off"
STOP = "echo none >trigger; echo 0 >scroll_step_ms; echo 0 >refresh_ms"


def presses(count, ms, key):
    """So many presses, at random phases of the poll."""
    phases = random.Random(1)
    return play(*(step for _ in range(count)
                  for step in ((ms, key), (phases.uniform(ms, 1.3 * ms), ""))))


class BudgetCase(VirtualCase, TwoWireCase):
    def eight_chips(self, hz):
        """Each has a key in its last key byte."""
        keys = keymap(*((4 * chip, 7, 0x100 + chip) for chip in range(8)))
        return self.three_wire("tm1638", digits() + keys + f"clock-frequency = <{hz}>;", range(4, 12))

    def tm1637(self, rise_ns):
        self.wire("tm1637")
        for pin in (27, 22):
            self.sim(f"rise {pin} {rise_ns}")
        self.config("dtoverlay=tm1637")
        return self.quiet(self.panel())

    def transfers(self):
        """The end of each transfer in milliseconds, its chip, and its bytes."""
        words = (line.split(" ", 2) for line in self.get(f"{SIM}/log").splitlines())
        return [(int(ns) / 1e6, int(chip), data) for ns, chip, data in words]

    def longest_gap(self):
        """Between two reads of the first chip's keys, in milliseconds."""
        reads = [ms for ms, chip, data in self.transfers() if (chip, data[:2]) == (0, "42")]
        self.assertGreater(len(reads), 15)
        return max(b - a for a, b in zip(reads, reads[1:]))


# With KASAN the simulator itself is too slow for these figures.
@on_kernels("plain")
class KeysFirst(BudgetCase):
    def test_eight_slow_chips_lose_no_press(self):
        for settings in self.each(["echo 1000 >refresh_ms", f"{FASTEST}; {TIMER}"]):
            self.eight_chips(10000)
            self.sh(f"cd {LED}; {SCROLL}; {settings}; {LISTEN}; {presses(40, 300, '1.8')}; kill $!; {STOP}")
            self.assertEqual(self.key_events("/tmp/events").count((0x100, 1)), 40, settings)

    def test_a_slow_tm1637_loses_no_press(self):
        self.tm1637(120000)
        self.sh(f"cd {LED}; echo 1000 >refresh_ms; {LISTEN}; cat {SIM}/log >/dev/null;"
                f"{presses(100, 80, '2.8')}; kill $!; {STOP}")
        self.assertEqual(self.key_events("/tmp/events").count((671, 1)), 100)
        # Wherever a press begins, a poll must see it in time for a second read, 11 ms later.
        self.assertLess(self.longest_gap(), 80 - 11)

    def test_a_poll_waits_for_one_chip_whoever_is_writing(self):
        # At 50 kHz the bus spins. Polls are 30 ms apart; one chip's update takes 4 ms, and all eight 30.
        writes = "for i in 1 2 3 4 5 6 7 8; do " + "; ".join(f"echo {c * 64} >message" for c in "12") + "; done"
        for load in self.each([f"{SCROLL}; {FASTEST}; sleep 1", writes]):
            self.eight_chips(50000)
            self.sh(f"cd {LED}; exec 3<{EVENT}; cat {SIM}/log >/dev/null; {load}; exec 3<&-; {STOP}")
            self.assertLess(self.longest_gap(), 36, load)

    def test_the_fastest_settings_take_half_a_cpu_and_the_text_moves(self):
        for hz in self.each([250000, 50000]):
            self.eight_chips(hz)
            times = self.sh(f"cd {LED}; {SCROLL}; {FASTEST}; exec 3<{EVENT}; cat {SIM}/log >/dev/null;"
                            f"cat /proc/uptime; sleep 2; cat /proc/uptime; {STOP}")
            began, idle_before, ended, idle_after = map(float, times.split())
            self.assertLessEqual(1 - (idle_after - idle_before) / (ended - began), 0.55, hz)
            self.assertGreater(len({data for _, chip, data in self.transfers()
                                    if chip == 7 and data.startswith("c")}), 3, hz)

    def test_opening_the_keypad_again_and_again_does_not_stop_the_text(self):
        self.eight_chips(10000)
        self.sh(f"cd {LED}; {SCROLL}; timeout 10 sh -c 'while :; do usleep 1000 <{EVENT}; done';"
                f"cat {SIM}/log >/dev/null; sleep 1.5; {STOP}")
        self.assertGreater(len({data for _, chip, data in self.transfers()
                                if chip == 7 and data.startswith("c")}), 1)

    def test_a_write_does_not_wait_for_the_budget(self):
        # At 1 kHz a repair takes 170 ms, so nothing else in the background may start for as long again.
        self.three_wire("tm1638", digits() + "clock-frequency = <1000>;")
        self.sh(f"cd {LED}; cat {SIM}/log >/dev/null; echo 1000 >refresh_ms; sleep 1.1; echo 1 >message;"
                f"echo 3 >brightness; sleep 0.05; {STOP}")
        ends = {data: ms for ms, _, data in self.transfers()}
        self.assertLess(ends["8a"] - ends["8f"], 100)
        self.assertLess(ends["c0 06"], ends["8a"])


@on_kernels("plain")
class Tm1637Sleeps(BudgetCase):
    def context_switches(self, command):
        before, after = self.sh(f"cd {LED}; grep ctxt /proc/stat; {command}; grep ctxt /proc/stat").split()[1::2]
        return int(after) - int(before)

    def test_polling_a_slow_board_sleeps_once_for_each_rise(self):
        self.tm1637(120000)
        self.assertLessEqual(self.context_switches(f"echo 1000 >refresh_ms; sleep 3 <{EVENT}; {STOP}") / 3, 3000)

    def test_slow_gpio_calls_do_not_make_a_quick_board_sleep(self):
        self.tm1637(0)
        self.sim("call-ns 2000")
        # These have 240 rises. Starting grep takes a few switches.
        self.assertLess(self.context_switches("for i in 1 2; do echo 1234 >message; echo 5678 >message; done"), 60)


class Faults(BudgetCase):
    def test_a_failing_controller_is_left_alone_and_keys_come_back(self):
        for bus in self.each(["gpio", "pi5"]):
            if bus == "gpio":
                self.start("tm1637", FOUR + ONE_KEY)
            else:
                self.attach_to(bus, "tm1638")
                self.apply(spi_overlay(bus, "tm1638", FOUR + ONE_KEY))
                self.panel()
            self.sh(f"cd {LED}; echo 1000 >refresh_ms; {SCROLL}; {LISTEN}; echo fail 0 1000000 >{SIM}/control;"
                    f"sleep 5; echo fail 0 0 >{SIM}/control; echo key 0 1 1 1 >{SIM}/control; sleep 2;"
                    f"kill $!; {STOP}")
            self.assertIn(len(self.dmesg()), range(1, 50), bus)
            self.assertEqual(self.key_events("/tmp/events"), [(0x100, 1)], bus)

    def test_the_text_scrolls_on_when_only_key_reads_fail(self):
        self.attach_to("pi4", "tm1638")
        self.apply(spi_overlay("pi4", "tm1638", FOUR + ONE_KEY))
        self.quiet(self.panel())
        self.sh(f"cd {LED}; {SCROLL}; echo fail-spi-reads 1 >{SIM}/control; cat {SIM}/log >/dev/null;"
                f"sleep 5.2 <{EVENT}; {STOP}")
        self.assertIn(len(self.dmesg()), range(1, 50))
        self.assertEqual(sum(data.startswith("c") for _, _, data in self.transfers()), 10)

    def test_a_lasting_fault_is_logged_when_the_rate_limit_allows(self):
        self.start("tm1637")
        self.sh(f"cd {LED}; echo nack 0 0 1 >{SIM}/control; ! echo 1 2>/dev/null >message; sleep 3;"
                f"echo rise 22 never >{SIM}/control; ! echo 2 2>/dev/null >message; sleep 25;"
                f"echo rise 22 0 >{SIM}/control; sleep 1")
        self.assertEqual(self.dmesg(), [
            "tm1637 display: chip 0 does not answer: check its power and wires",
            "tm1637 display: chip 0: a bus line is stuck: check for a short or a missing pull-up"])

    def test_a_key_held_while_a_tm1650_loses_its_supply_is_one_press(self):
        self.start_on_a_supply("tm1650", FOUR + ONE_KEY)
        self.put("/sys/power/pm_test", "devices")
        down, up = (f"echo key 0 1 1 {value} >{SIM}/control; sleep 0.5" for value in (1, 0))
        self.sh(f"{LISTEN}; {down}; echo freeze >/sys/power/state; sleep 1; {up}; {down}; {up}; kill $!")
        self.assertEqual(self.key_events("/tmp/events"), [(0x100, 1), (0x100, 0)] * 2)
