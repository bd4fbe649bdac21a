# SPDX-License-Identifier: GPL-2.0-only
"""titanctl clock, read as a person reads it: "[12:34]" is four digits and a lit colon."""

import signal
import struct

from harness import SIM, Case, Panel, VirtualCase, children, digits, keymap, overlay, three_wire_node, tm1680_node

SEVEN = dict(zip([0, 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x40, 0x08, 0x63, 0x39,
                  0x77, 0x73, 0x38, 0x5c, 0x5e, 0x76, 0x71, 0x50], " 0123456789-_°CAPLodHFr"))
FOURTEEN = {0: " ", 0x406: "1", 0xdb: "2", 0x8f: "3", 0xe6: "4"}
TURNED = "rotation = <180>;"
KEYS = keymap((2, 0, 0x290), (2, 1, 0x291))
WIFI = children("leds", 2, 'led@0,8 { reg = <0 8>; function = "wifi"; };')
COLON_LED = children("leds", 2, 'led@4,4 { reg = <4 4>; function = "colon"; };')
# Set a day with every time. A guest starts in 1970, and its kernel refuses a time less than its
# uptime, which on a virtual clock can be many hours.
DAY = "2030-01-23"
NOON = f"{DAY} 12:34:56"


def bare(count):
    return digits(range(count), range(7))


def with_colons(count, *after, dots=False):
    def digit(n):
        pairs = " ".join(f"{n} {line}" for line in range(7))
        return (f"digit@{n} {{ reg = <{n}>; segments = <{pairs}>;" + f"dot = <{n} 7>;" * dots +
                f"colon = <{n} 8>;" * (n in after) + "};")
    return children("digits", 1, *map(digit, range(count)))


def matrix(width):
    """Without a framebuffer, so that every kernel gives the same. tools/tests/matrix has the rest."""
    return f"titanmec,matrix-size = <{width} 8>; titanmec,no-framebuffer;"


class ClockCase(Case):
    def board(self, body, chips=1):
        self.display = self.three_wire("tm1629", body, range(17, 17 + chips))

    def picture(self):
        words = self.display.read("segments").split()
        shapes, bars = (FOURTEEN, 14) if len(words[0]) == 4 else (SEVEN, 7)
        return "[" + "".join(shapes.get(word % (1 << bars), "?") + "." * (word >> bars & 1) +
                             ":" * (word >> bars + 1) for word in (int(each, 16) for each in words)) + "]"

    def message(self):
        return self.display.read("message")[:-1]

    def hold_time(self, time=NOON):
        """Go through both halves of this second over and over, however slow the host is."""
        self.sh(f"date -s '{time}'")
        return self.spawn(f"while sleep 0.8; do date -s '{time}' >/dev/null; done")

    def start(self, options=""):
        self.clock = self.spawn(f"exec titanctl clock {options}")

    def stop(self, number=signal.SIGTERM):
        self.clock.signal(number)
        self.assertEqual((self.clock.wait(), self.clock.output), (-number, ""))

    def shows(self, options, *pictures, look=None):
        self.start(options)
        for picture in pictures:
            self.until(look or self.picture, picture)
        self.stop()

    def tap(self, ks=1):
        """A second reader tells when the press and the release have arrived."""
        for action, value in (self.press, 1), (self.release, 0):
            action(k=2, ks=ks)
            self.assertEqual(self.keys.next(), (0x28f + ks, value))

    def set_zone(self, hours):
        """Replace /etc/localtime, as timedatectl does."""
        self.addCleanup(self.sh, "rm -f /etc/localtime")
        self.put(f"/tmp/zone{hours}", struct.pack(">4s16x6Ii2x4s", b"TZif", 0, 0, 0, 0, 1, 4, hours * 3600, b"ABC"))
        self.sh(f"mkdir -p /etc; ln -sf /tmp/zone{hours} /etc/localtime")


class Time(ClockCase):
    def blinks(self, *table, options="", time=NOON):
        self.hold_time(time)
        for body, chips, *pictures in self.each(table):
            self.board(body, chips)
            self.shows(options, *pictures)

    def test_four_digits(self):
        self.blinks((with_colons(4, 1), 1, "[12:34]", "[1234]"),
                    (with_colons(4, 1, dots=True), 1, "[12:34]", "[1234]"),
                    (TURNED + with_colons(4, 1), 1, "[12:34]", "[1234]"),
                    (digits(range(4)), 1, "[12.34]", "[1234]"),
                    (digits(range(4)) + TURNED, 1, "[12.34]", "[1234]"),
                    (digits(range(4), range(15)), 1, "[12.34]", "[1234]"),
                    (bare(4) + COLON_LED, 1, "[12:34]", "[1234]"),
                    (bare(4), 1, "[1234]"))

    def test_the_common_tm1637_board(self):
        self.hold_time()
        self.sim("attach tm1637 27 22")
        self.config("dtoverlay=tm1637")
        self.panel()
        self.shows("", [0x06, 0xdb, 0x4f, 0x66], [0x06, 0x5b, 0x4f, 0x66], look=lambda: self.lit()[:4])

    def test_wider_panels(self):
        self.blinks((with_colons(6, 1, 3), 1, "[12:34:56]", "[123456]"),
                    (with_colons(6, 2), 1, "[ 12:34 ]", "[ 1234 ]"),
                    (digits(range(6)), 1, "[12.34.56]", "[123456]"),
                    (bare(5), 1, "[12-34]", "[12 34]"),
                    (bare(6), 1, "[123456]"),
                    (digits(), 1, "[12.34.56  ]", "[123456  ]"),
                    (with_colons(8, 3, dots=True), 1, "[  12:34.56]", "[  123456]"),
                    (bare(8), 1, "[12-34-56]", "[12 34 56]"),
                    (digits(), 2, "[12.34.56          ]", "[123456          ]"))

    def test_twelve_hours(self):
        self.blinks((with_colons(4, 1), 1, "[ 9:05]", "[ 905]"),
                    (digits(), 1, "[ 9.05.07 P]", "[ 90507 P]"), options="--12h", time="21:05:07")

    def test_midnight_and_noon_are_twelve(self):
        self.board(digits())
        for time, picture in ("00:05:07", "[12.05.07 A]"), ("12:05:07", "[12.05.07 P]"):
            held = self.hold_time(time)
            self.shows("--12h", picture)
            held.kill()

    def test_align_is_followed(self):
        self.hold_time()
        self.board(digits())
        for align, *pictures in ("right", "[  12.34.56]", "[  123456]"), ("center", "[ 12.34.56 ]", "[ 123456 ]"):
            self.display.write("align", align)
            self.shows("", *pictures)

    def test_matrix(self):
        lit = ("..#....###........####..#..#....\n"
               ".##...#...#...........#.#..#....\n"
               "#.#.......#...#.......#.#..#....\n"
               "..#.....##.........###..#####...\n"
               "..#....#......#.......#....#....\n"
               "..#...#...............#....#....\n"
               "#####.#####.......####.....#....\n"
               "................................\n")
        self.hold_time()
        self.display = self.tm1680()
        self.shows("", lit, lit.replace("...#.......#", "...........#"), look=lambda: self.display.read("pixels"))

    def test_matrices_of_other_widths(self):
        self.hold_time()
        for width, straps, *texts in self.each([(24, [2], "1234"), (32, [2, 0], "12:34:56", "12 34 56"),
                                                (16, [2], "  12:34")]):
            self.display = self.tm1680(matrix(width), straps)
            self.shows("", *texts, look=self.message)

    def test_it_follows_the_clock_and_the_time_zone(self):
        self.board(with_colons(4, 1))
        self.start()
        for time, hours, picture in [("12:34:00", 0, "[12:34]"), ("08:15:00", 0, "[08:15]"),
                                     ("08:15:00", 2, "[10:15]"), ("08:15:00", -5, "[03:15]")]:
            self.sh(f"date -us {time}")
            self.set_zone(hours)
            self.until(self.picture, picture)

    def test_the_chips_get_it(self):
        self.hold_time()
        self.board(digits(range(4)) + TURNED)
        self.shows("", [0x74, 0xf9, 0x5b, 0x30], [0x74, 0x79, 0x5b, 0x30], look=lambda: self.lit()[:4])


class Pages(ClockCase):
    def fake(self, path, real):
        self.sh(f"mount --bind {path} {real}")
        self.addCleanup(self.run_sh, f"umount -l {real}")

    def sensors(self, *zones):
        """The test kernels have no thermal class, so /sys/class is replaced by one that has."""
        self.sh("rm -rf /tmp/class; mkdir -p /tmp/class/thermal /tmp/class/leds; "
                "ln -s $(realpath /sys/class/leds/display) /tmp/class/leds")
        for number, (kind, reading) in enumerate(zones):
            self.sh(f"cd /tmp/class/thermal; mkdir thermal_zone{number}; cd thermal_zone{number}; "
                    f"echo {kind} >type; echo {reading} >temp")
        self.fake("/tmp/class", "/sys/class")

    def pages(self, *table):
        self.hold_time()
        self.put("/tmp/loadavg", "0.52 0.40 0.30 1/50 99\n")
        self.fake("/tmp/loadavg", "/proc/loadavg")
        for body, chips, *pictures in self.each(table):
            self.board(KEYS + body, chips)
            self.sensors(("cpu-thermal", 48612))
            self.keys = self.keypad()
            self.start("--pages date,temp,load --seconds 0 --next KEY_MACRO1")
            for picture in pictures:
                self.until(self.picture if picture.startswith("[") else self.message, picture)
                self.tap()
            self.stop()
            self.sh("umount /sys/class")

    def test_digits(self):
        self.pages((with_colons(4, 1), 1, "[0123]", "[49°C]", "[L0_5]"),
                   (digits(range(4)), 1, "[01.23]", "[49°C]", "[L0.52]"),
                   (bare(6), 1, "[01-23 ]", "[49°C  ]", "[L 0_52]"),
                   (digits(), 1, "[2030.01.23]", "[48.6°C   ]", "[LoAd 0.52]"),
                   (digits(), 2, "[2030-01-23      ]", "[48.6°C           ]", "[LoAd 0.52        ]"))

    def test_panels_with_letters(self):
        self.pages((digits(range(8), range(15)), 1, "JAN 23  ", "48.6°C   ", "LOAD 0.52"),
                   (matrix(16), 2, "Jan23", "49°C", "L0.52"),
                   (matrix(16), 4, "Wed Jan 23", "48.6°C", "Load 0.52"))

    def test_the_cpu_is_preferred_and_the_reading_is_followed(self):
        self.board(digits(range(4)))
        self.sensors(("battery", 20000), ("cpu-thermal", -4600))
        self.start("--pages temp")
        self.until(self.picture, "[-5°C]")
        self.put("/tmp/class/thermal/thermal_zone1/temp", "101000\n")
        self.until(self.picture, "[101°]")
        self.sh("rm /tmp/class/thermal/thermal_zone1/temp")
        self.until(self.picture, "[20°C]")

    def test_they_turn_by_themselves_past_those_with_nothing_to_show(self):
        self.hold_time()
        self.board(with_colons(4, 1))
        self.start("--pages=temp,time,ip,date --seconds=1")
        self.until(self.picture, "[12:34]")
        seen = set()
        for picture in "[0123]", "[12:34]":
            self.until(lambda: seen.add(now := self.picture()) or now, picture)
        self.assertEqual(seen - {"[1234]"}, {"[0123]", "[12:34]"})
        self.stop()
        self.shows("--pages ip,temp", "[----]")

    def test_a_page_stays_for_its_seconds(self):
        self.hold_time()
        self.board(bare(4))
        start = float(self.get("/proc/uptime").split()[0])
        self.shows("--pages time,date --seconds 2", "[1234]", "[0123]")
        self.assertGreater(float(self.get("/proc/uptime").split()[0]) - start, 1.7)

    def test_a_page_that_scrolls_is_shown_to_its_end(self):
        self.hold_time()
        self.board(digits(range(3)))
        self.sensors(("soc", 48000))
        self.display.write("scroll_step_ms", "0")
        self.start("--pages date,temp --seconds 1")
        self.goes_through(self.picture, ["[  0]", "[ 01.]", "[01.2]", "[1.23]", "[48°]"])
        self.until(self.picture, "[   ]")
        self.stop()
        self.assertEqual(self.display.read("scroll_step_ms"), "0\n")

    def test_only_its_key_turns_the_page(self):
        self.hold_time()
        self.board(bare(4) + KEYS)
        self.sensors(("soc", 48000))
        self.keys = self.keypad()
        self.start("--pages time,ip,date,temp --next 657 --seconds 1000")
        for taps, picture in ([], "[1234]"), ([1, 2], "[0123]"), ([2, 1], "[48°C]"), ([2], "[1234]"):
            for ks in taps:
                self.tap(ks)
            self.until(self.picture, picture)


class Night(ClockCase):
    def brightness_at(self, time):
        self.sh(f"date -s '{DAY} {time}:00'")
        self.until(self.picture, f"[{time}]")
        return int(self.display.read("brightness"))

    def test_it_dims_between_the_times_and_until_the_end(self):
        self.board(with_colons(4, 1))
        self.display.write("brightness", "5")
        for option, levels in [("22:00-07:00", {"21:59": 5, "22:00": 1, "06:59": 1, "07:00": 5, "00:00": 1}),
                               ("1-6:30", {"23:00": 5, "06:30": 5, "06:29": 1})]:
            self.start(f"--night {option}")
            self.assertEqual({time: self.brightness_at(time) for time in levels}, levels)
            self.until(lambda: self.settings("on", "duty"), (1, 0))
            self.stop()
            self.until(lambda: self.settings("on", "duty"), (1, 4))

    def test_the_users_brightness_wins(self):
        self.board(with_colons(4, 1))
        self.start("--night 22:00-07:00")
        self.assertEqual(self.brightness_at("23:00"), 1)
        self.display.write("brightness", "3")
        self.assertEqual((self.brightness_at("23:30"), self.brightness_at("08:00")), (3, 3))
        self.display.write("brightness", "0")
        self.assertEqual(self.brightness_at("23:00"), 0)


class Life(ClockCase):
    def test_a_message_is_put_back_and_the_leds_are_left_alone(self):
        self.hold_time()
        self.board(bare(4) + WIFI)
        self.display.write("message", "42")
        self.display.write("brightness", "3")
        Panel(self.guest, "display::wifi").write("brightness", "1")
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            self.start()
            self.until(lambda: (self.lit()[:4], self.settings("duty")), ([0x106, 0x5b, 0x4f, 0x66], (2,)))
            self.stop(number)
            self.assertEqual((self.message(), self.lit()[:4]), ("42", [0x166, 0x5b, 0, 0]))

    def test_a_frame_is_put_back_without_the_led_that_went_off(self):
        self.hold_time()
        self.board(bare(4) + WIFI)
        self.display.write("frame", "1 2 0 0 0 0 0 8000")
        wifi = Panel(self.guest, "display::wifi")
        wifi.write("brightness", "1")
        self.until(lambda: self.lit()[0], 0x101)
        self.start()
        self.until(self.picture, "[1234]")
        wifi.write("brightness", "0")
        self.until(lambda: self.lit()[0], 0x06)
        self.stop()
        self.assertEqual(self.lit(), [1, 2, 0, 0, 0, 0, 0, 0x8000])

    def test_it_survives_a_bus_error_and_says_so_once(self):
        self.display = self.tm1680(bare(4))
        self.sh(f"date -s '{DAY} 12:34:00'")
        self.sim("unplug 0 1")
        self.start()
        self.assertRegex(self.clock.expect("\n"), "cannot write to display, but will keep trying: ")
        self.sh(f"date -s '{DAY} 12:43:00'")
        self.until(self.picture, "[1243]")
        self.sim("unplug 0 0")
        self.sh(f"date -s '{DAY} 21:43:00'")
        self.until(lambda: self.lit()[:4], [0x5b, 0x06, 0x66, 0x4f])
        self.stop()
        self.dmesg()

    def test_it_ends_when_the_panel_goes(self):
        self.hold_time()
        self.board(bare(4))
        self.start()
        self.until(self.picture, "[1234]")
        self.remove()
        self.assertEqual((self.clock.wait(), self.clock.output), (1, "titanctl: display has gone\n"))

    def test_nothing_else_of_titanctl_draws_over_it(self):
        self.hold_time()
        self.attach("tm1629")
        self.apply(overlay(three_wire_node("tm1629", bare(4) + 'label = "my-clock";')))
        self.display = self.panel("my-clock")
        self.start("-- my/clock")
        self.until(self.picture, "[1234]")
        for command in "clock", "test", "map":
            self.assertEqual(self.run_sh(f"titanctl {command}"),
                             (1, "titanctl: another titanctl is using my-clock; if it is the clock service: "
                                 "sudo systemctl stop titan-clock@my-clock\n"))

    def test_it_needs_no_root_and_waits_for_the_keys_to_be_readable(self):
        self.hold_time()
        self.board(bare(4) + KEYS)
        self.addCleanup(self.sh, "rm /etc/passwd")
        self.sh("mkdir -p /etc; echo clock:x:900:44::/:/bin/sh >/etc/passwd")
        command = "exec su clock -c 'exec titanctl clock --next KEY_MACRO1'"
        self.sh(f"cd {self.display.path}; chgrp 44 message segments frame; chmod g+w message segments frame")
        self.assertRegex(self.run_sh(command)[1], r"cannot read /dev/input/event\d+: Permission denied")
        self.clock = self.spawn(f"(sleep 0.5; exec chmod o+r /dev/input/event*) & {command}")
        self.until(self.picture, "[1234]")
        self.stop()

    def test_mistakes_leave_the_panel_alone(self):
        self.board(bare(4) + KEYS)
        self.display.write("message", "42")
        self.sent()
        for words, text in [
                ("--pages time,weather", 'no page "weather", only time, date, temp, ip, load, temp=PATH and file=PATH'),
                ("--pages time,", 'no page ""'), ("--pages", "--pages needs a value"),
                ("--next --12h", "--next needs a value"), ("--24h", "clock does not take --24h"),
                ("--seconds 1.5", 'from 0 to 86400, not "1.5"'), ("--seconds=", 'not ""'),
                ("--seconds -1", 'not "-1"'), ("--seconds 0", "needs --next"),
                ("--pages time,date --seconds 5,0", "needs --next"), ("--seconds 5,3", "more times than"),
                ("--pages file", 'no page "file"'), ("--pages temp=", 'no page "temp="'),
                ("--yield 5s", '--yield takes seconds'), ("--max-age nan", '--max-age takes seconds'),
                ("--format HH:MM", 'such as %k:%M, not "HH:MM"'), ("--night-level 0", "needs --night"),
                ("--night 1-2 --night-level 17", "from 0 to 16"),
                ("--next KEY_NONE", 'there is no key "KEY_NONE"'), ("--next key_up", "display has no KEY_UP"),
                *((f"--night {text}", f'such as 22:00-07:00, not "{text}"')
                  for text in ("22:00", "22:00-", "25:00-7", "22:60-7", "22:-7", "7-07:00", "10pm-7am", "1-2-3"))]:
            with self.subTest(words):
                status, output = self.run_sh(f"titanctl clock {words}")
                self.assertIn(text, output)
                self.assertEqual(status, 2)
        self.assertEqual([data for data in self.sent() if not data.startswith("42")], [])

    def test_panels_that_cannot_do_it(self):
        for body, words, text in self.each([
                ("", "", 'display has neither digits nor a matrix; "titanctl map" finds them'),
                (bare(4), "--next KEY_UP", "display has no keys")]):
            self.board(body)
            self.assertEqual(self.run_sh(f"titanctl clock {words}"), (1, f"titanctl: {text}\n"))


class Timing(VirtualCase):
    def test_it_changes_on_the_second_whenever_it_starts(self):
        self.three_wire()
        # The shell waits and reads by itself, since starting a program takes long with KASAN.
        self.assertEqual(self.sh(f"""date -s '{DAY} 12:34:50' >/dev/null; usleep 250000; titanctl clock &
            mkfifo /tmp/silence; exec 3<>/tmp/silence; rm /tmp/silence
            for second in 52 53; do
                until [ $(date +%S) = $second ]; do :; done
                for wait in 0.05 0.2 0.3 0.2; do
                    read -t $wait <&3; read text </sys/class/leds/display/message; echo $text
                done
            done; kill $!""").split(), ["12.34.52"] * 2 + ["123452"] * 2 + ["12.34.53"] * 2 + ["123453"] * 2)

    def test_it_writes_to_a_stuck_bus_only_every_ten_seconds(self):
        self.attach_i2c()
        self.apply(overlay('controller { compatible = "titan-auxdisplay,sim-i2c"; i2c-parent = <&i2c1>;'
                           f"{tm1680_node(digits())} }};"))
        self.panel()
        seen = self.sh(f"""echo adapter hold 1000 >{SIM}/control; titanctl clock 2>/dev/null &
            for second in $(seq 30); do sleep 1; cat /sys/class/leds/display/message; done
            echo adapter hold 0 >{SIM}/control; kill $!; wait""")
        self.dmesg()
        self.assertIn(len(set(seen.split())), (2, 3))
