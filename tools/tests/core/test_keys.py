# SPDX-License-Identifier: GPL-2.0-only
"""The keypad, on good wires and bad."""

import struct

from harness import Case, digits, keymap

EVIOCSKEYCODE = 0x40084504
A, B = 0x100, 0x101
KEYS = keymap((2, 0, A), (0, 7, B))  # bit 0 of the first key byte, and bit 6 of the last
ALL_KEYS = keymap(*((row, column, 0x2c0 + 8 * row + column)
                    for row in range(3) for column in range(8)))
FAST = "poll-interval = <1>; debounce-delay-ms = <1>;"


class KeyCase(Case):
    def start(self, body=KEYS + FAST, model="tm1638"):
        self.display = self.three_wire(model, digits(range(4)) + body)
        self.keys = self.keypad()

    def let_poll(self, times=5):
        self.polls(self.display, times)

    def reads(self, *samples):
        self.sim("reads 0 " + " ".join(samples))
        self.until(lambda: self.settings("scripted"), (0,))
        self.let_poll()


class Keys(KeyCase):
    def test_scan_code_key_and_sync(self):
        self.start(KEYS)
        self.press(k=3, ks=1)
        self.assertEqual([self.keys.event() for _ in range(3)], [(4, 4, 16), (1, A, 1), (0, 0, 0)])

    def test_two_keys_at_once(self):
        self.start()
        self.press(k=3, ks=1)
        self.press(k=1, ks=8)
        self.assertEqual({self.keys.next(), self.keys.next()}, {(A, 1), (B, 1)})

    def test_only_the_key_bytes_in_use_are_read_and_remapping_adds_more(self):
        self.start(keymap((2, 0, A)) + FAST)
        self.sent()
        self.let_poll()
        self.assertEqual(set(self.sent()), {"42 00"})
        self.keys.file.ioctl(EVIOCSKEYCODE, struct.pack("<II", 5, 0x2c5))
        self.press(k=1, ks=6)
        self.assertEqual(self.keys.next(), (0x2c5, 1))
        self.assertIn("42 00 00 40", self.sent())

    def test_keys_are_polled_only_while_open(self):
        self.start()
        self.let_poll()
        self.keys.file.close()
        self.sent()
        self.sh("sleep 0.1")
        self.assertEqual(self.sent(), [])

    def test_a_key_held_into_an_inhibit_is_released_and_pressed_again(self):
        self.start()
        inhibited = self.sh("echo /sys/class/input/input*/inhibited").strip()
        self.press(k=3, ks=1)
        self.assertEqual(self.keys.next(), (A, 1))
        self.put(inhibited, "1")
        self.put(inhibited, "0")
        self.assertEqual([self.keys.next(), self.keys.next()], [(A, 0), (A, 1)])

    def test_a_key_held_while_inhibited_is_reported_afterwards(self):
        self.start()
        inhibited = self.sh("echo /sys/class/input/input*/inhibited").strip()
        self.put(inhibited, "1")
        self.press(k=3, ks=1)
        self.put(inhibited, "0")
        self.assertEqual(self.keys.next(), (A, 1))

    def test_autorepeat(self):
        self.start(KEYS + "autorepeat;")
        self.press(k=3, ks=1)
        self.assertEqual([self.keys.next(), self.keys.next()], [(A, 1), (A, 2)])

    def test_a_stray_bit_is_no_key(self):
        self.start(keymap((0, 0, A)) + FAST, "tm1628")
        self.sim("stray 0 0xc0")
        self.press(k=1, ks=1)
        self.assertEqual(self.keys.next(), (A, 1))

    def test_eight_pressed_keys_in_one_byte_are_no_dead_cable(self):
        self.start(keymap((0, 0, A)) + FAST, "tm1629")
        for k in (3, 2, 1, 0):
            self.press(k=k, ks=2)
            self.press(k=k, ks=1)
        self.assertEqual(self.keys.next(), (A, 1))
        self.let_poll()
        self.assertEqual(self.keys.waiting(), [])


class Noise(KeyCase):
    def test_one_bad_sample_gives_no_event_and_is_counted(self):
        self.start()
        self.reads("77777777", "00", "ffffffff", "00", "01", "00")
        self.assertEqual((self.keys.waiting(), self.display.counter("rejected_samples")), ([], 3))

    def test_a_bouncing_key_gives_one_press_and_one_release(self):
        self.start()
        self.reads("01", "00", "01", "00", "01", "01", "00", "01", "00", "01", "01")
        self.assertEqual(self.keys.waiting(), [(A, 1), (A, 0)])

    def test_a_bad_sample_does_not_release_a_key(self):
        self.start()
        self.press(k=3, ks=1)
        self.assertEqual(self.keys.next(), (A, 1))
        self.reads("00", "01", "ffffffff", "ffffffff", "01")
        self.assertEqual(self.keys.waiting(), [])

    def test_forty_glitches_of_3_ms(self):
        self.start(ALL_KEYS)
        for _ in range(40):
            self.sim("glitch 0 3 0x77")
            # Two whole samples later, no sample of this glitch is waiting to be confirmed.
            self.let_poll(3)
        self.assertEqual(self.keys.waiting(), [])

    def test_bit_errors(self):
        self.start(ALL_KEYS + FAST)
        self.sim("noise 0 300")
        self.until(lambda: self.display.counter("rejected_samples") >= 50)
        self.assertEqual(self.keys.waiting(), [])

    def test_a_pulled_cable(self):
        self.start(ALL_KEYS + FAST)
        self.press(k=1, ks=1)
        self.assertEqual(self.keys.next(), (0x2c0, 1))
        self.sim("unplug 0 1")
        self.assertEqual(self.keys.next(), (0x2c0, 0))
        self.display.write("message", "1234")
        self.let_poll(30)
        self.assertEqual((self.keys.waiting(), self.display.read("status")), ([], "no-answer\n"))
        self.sim("reset 0")
        self.sim("unplug 0 0")
        self.assertEqual(self.keys.next(), (0x2c0, 1))
        self.until(lambda: (self.lit(), self.settings("on")),
                   ([0x06, 0x5b, 0x4f, 0x66, 0, 0, 0, 0], (1,)))
        self.assertEqual(self.dmesg(),
                         ["tm1629 display: chip 0 does not answer: check its power and wires"])

    def test_a_loose_cable_does_not_flood_the_log(self):
        self.start()
        for _ in range(5):
            self.reads(*["ffffffff"] * 4)
        self.assertIn(len(self.dmesg()), (1, 2))

    def test_a_failing_gpio_controller_releases_the_keys(self):
        self.start()
        self.press(k=3, ks=1)
        self.assertEqual(self.keys.next(), (A, 1))
        self.sim("fail 0 1000000")
        self.assertEqual(self.keys.next(), (A, 0))
        self.sim("fail 0 0")
        self.assertEqual(self.keys.next(), (A, 1))
        self.assertGreaterEqual(self.display.counter("bus_errors"), 3)
        self.assertRegex("|".join(self.dmesg()), "^tm1629 display: chip 0: bus error -(EIO|5)$")
