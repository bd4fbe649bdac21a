# SPDX-License-Identifier: GPL-2.0-only
"""The clock beside other writers, notices, files and triggers, and when it is killed or unbound."""

import signal

from harness import SIM, digits, overlay, tm1680_node

from titanctl.test_clock import DAY, KEYS, NOON, bare, with_colons
from titanctl.test_say import PRELUDE, SayCase, Timed

RUN = "/run/titan-auxdisplay"
START = f"date -s '{DAY} 12:34:00' >/dev/null; echo 42 >message; titanctl clock --steady"
STOP = "\nkill $clock; wait"


class Yielding(Timed):
    def clock(self, options, script):
        return self.script(f"{START} {options} & clock=$!\n{script}{STOP}", with_colons(4, 1))

    def test_it_stays_away_for_five_seconds_after_the_last_write(self):
        self.assertEqual(self.clock("", """after 0.7; echo door >message; after 4.8; after 0.8
            for second in $(seq 8); do echo 1:00 >message; after 0.99; done | uniq -c | tr -s ' '; after 4.6
            echo 1 2 3 4 >segments; after 4.8; after 0.8"""),
            ["12:34", "door", "12:34", " 8 1:00", "12:34", "", "12:34"])

    def test_it_waits_until_a_long_text_has_been_read(self):
        self.assertEqual(self.clock("--yield 1", "after 0.7; echo 1234567890 >message; after 3.3 segments; after 0.8"),
                         ["12:34", "07 7f 6f 3f", "12:34"])

    def test_yield_0_overwrites_at_the_next_tick_but_not_a_notice(self):
        self.assertEqual(self.clock("--yield 0", """after 0.7; echo door >message; after 0.1; after 0.4
            titanctl say --for 2 bell & after 1.9; after 0.8"""), ["12:34", "door", "12:34", "bell", "12:34"])

    def test_it_stays_away_for_all_notices_and_is_back_at_once(self):
        self.assertEqual(self.clock("--format %M:%S", """after 0.6; titanctl say --for 8 A & after 0.2
            titanctl say --for 1 B & after 7.5; after 0.8; wait $!; after 0.1"""),
            ["34:00", "A", "A", "B", "34:09"])

    def test_a_write_during_a_notice_gets_its_five_seconds(self):
        self.assertEqual(self.clock("", "after 0.7; titanctl say --for 9 A & after 1; echo B >message; after 4.8; after 0.8"),
                         ["12:34", "A", "B", "12:34"])

    def test_what_stays_when_it_ends_or_starts_beside_others(self):
        self.assertEqual(self.script(f"""{START} & after 0.7; echo door >message; kill $!; wait; after 0.1
            {START} & clock=$!; after 0.7; titanctl say --for 2 A & after 0.5; kill $clock; after 0.5; wait; after 0.1
            titanctl say --for 2 B & after 0.5; titanctl clock --steady & after 1; after 1; kill $!; wait; after 0.1
            """, with_colons(4, 1)), ["12:34", "door", "12:34", "A", "A", "42", "B", "B", "12:34", "42"])

    def test_a_clock_or_test_that_starts_during_a_notice_does_not_keep_it(self):
        self.assertEqual(self.script(f"""{START} & clock=$!; after 0.7; titanctl say --for 2 A & after 0.5
            kill $clock; wait $clock 2>/dev/null; titanctl clock --steady & after 2.5; kill $!; wait; after 0.1
            titanctl say --for 1 --blink B & sleep 0.5; sleep 2 | titanctl test --step >/dev/null 2>&1; wait
            after 0.1; after 0 blink""", with_colons(4, 1)), ["12:34", "A", "12:34", "42", "42", "00 00 00 00"])

    def test_each_page_has_its_own_time(self):
        self.assertEqual(self.clock("--pages time,date,file=/tmp/page --seconds 3,1",
                                    "echo 7 >/tmp/page; after 2.7; after 1; after 1; after 1"),
                         ["12:34", "0123", "   7", "12:34"])

    def test_a_slow_sensor_does_not_hold_up_the_blinking(self):
        """The sensor is another panel's "status" on a stuck bus, which takes a second to read."""
        self.three_wire("tm1629", with_colons(4, 1))
        self.attach_i2c()
        node = tm1680_node('label = "sensor";')
        self.apply(overlay(f'controller {{ compatible = "titan-auxdisplay,sim-i2c"; i2c-parent = <&i2c1>; {node} }};'))
        self.quiet(self.panel("sensor"))
        seen = self.sh(f"""{PRELUDE} echo adapter hold 1000 >{SIM}/control; date -s '{DAY} 12:34:00' >/dev/null
            titanctl clock --pages temp=/sys/class/leds/sensor/status,time --seconds 1 display 2>/dev/null & clock=$!
            after 0.7 >/dev/null; for half in $(seq 12); do after 0.5; done
            echo adapter hold 0 >{SIM}/control{STOP}""")
        self.dmesg()
        self.assertEqual(seen.split(), ["12:34", "1234"] * 6)


class Pages(SayCase):
    def test_format_and_steady(self):
        self.hold_time(f"{DAY} 09:05:07")
        for body, options, *pictures in self.each([
                (with_colons(4, 1), "--format %k:%M", "[ 9:05]", "[ 905]"), (bare(4), "--format %H:%M", "[0905]"),
                (digits(), "--format '%d. %H:%M'", "[23. 09.05 ]", "[23. 0905 ]")]):
            self.board(body)
            self.shows(options, *pictures)

    def test_a_file_is_followed_and_skipped_while_it_has_nothing(self):
        self.board(digits(range(4)))
        self.sh(f"rm -f /tmp/page; date -s '{NOON}'")
        self.start("--pages file=/tmp/page --max-age 600")
        self.assertEqual(self.clock.expect("\n"), "titanctl: cannot read /tmp/page: No such file or directory; "
                                                  "its page is skipped meanwhile\n")
        for command, picture in [("printf '21,53 °C\\r\\n9\\n' >", "[21.5°]"), (": >", "[----]"),
                                 ("printf '\\357\\273\\277door' >", "[door]"), (f"touch -d '{DAY} 12:20:00'", "[----]"),
                                 ("echo 3 doors open >", "[3 do]"), ("rm", "[----]")]:
            self.sh(f"{command} /tmp/page")
            self.until(self.picture, picture)
        self.stop()

    def test_the_service_says_where_a_file_belongs(self):
        self.board(bare(4))
        self.start("--service --pages temp=/home/pi/t")
        self.assertIn(f"cannot see /tmp or home directories: use {RUN}/", self.clock.expect("\n"))

    def test_sensors(self):
        self.board(digits(range(4)))
        slave = "4b 01 : crc=e1 %s\n4b 01 t=20687\n"
        for text, options, picture in [("-3500\n", "", "[-3.5°]"), ("21449\n", "", "[21.4°]"),
                                       ("21500\n", "--fahrenheit", "[70.7°]"), (slave % "YES", "", "[20.7°]"),
                                       (slave % "NO", "", "[----]")]:
            self.put("/tmp/28-0001", text)
            self.shows(f"--pages 'temp=/tmp/28-*' {options}", picture)
        self.put("/tmp/28-0001", "21.5\n")
        self.start("--pages temp=/tmp/28-0001")
        self.assertIn("does not hold millidegrees", self.clock.expect("\n"))
        self.put("/tmp/28-0001", "5000\n")
        self.until(self.picture, "[5.0°C]")


class Faults(SayCase):
    def at(self, time):
        self.sh(f"date -s '{DAY} {time}:00'")
        self.until(self.picture, f"[{time}]")
        return self.level()

    def level(self):
        trigger = self.display.read("trigger").partition("[")[2].partition("]")[0]
        return trigger, int(self.display.read("brightness" if trigger == "none" else "user_brightness"))

    def dark_between_flashes(self):
        self.board(with_colons(4, 1))
        for name, text in ("brightness", "5"), ("trigger", "timer"), ("delay_on", "1"), ("delay_off", "900000"):
            self.display.write(name, text)
        self.until(lambda: self.display.read("brightness"), "0\n")

    def test_an_ignored_signal_stays_ignored(self):
        self.board(bare(4))
        for command in "clock", "say --for 1000 1", "test --step", "map":
            self.display.write("message", "42")
            process = self.spawn(f"trap '' HUP; HOME=/tmp exec titanctl {command}")
            self.until(lambda: self.message() != "42")
            process.signal(signal.SIGHUP)
            self.sh("usleep 200000")
            process.signal(signal.SIGTERM)
            self.assertEqual((command, process.wait(), self.message()), (command, -signal.SIGTERM, "42"))

    def test_the_night_under_a_trigger(self):
        self.dark_between_flashes()
        for options, night in ("", ("timer", 1)), ("--night-level 3", ("timer", 3)), ("--night-level 0", ("none", 0)):
            self.start(f"--steady --night 22-7 {options}")
            self.assertEqual([self.at("12:00"), self.at("23:00"), self.at("08:00")], [("timer", 5), night, ("timer", 5)])
            self.assertEqual(self.display.read("delay_off"), "900000\n")
            self.stop()

    def test_test_and_map_restore_the_level_under_a_trigger_and_the_blinking(self):
        self.dark_between_flashes()
        self.display.write("blink", "7f 0 0 0")
        for command in "test --step", "map":
            process = self.spawn(f"HOME=/tmp exec titanctl {command}")
            process.expect("\n")
            self.assertEqual(self.display.read("blink"), "00 00 00 00\n")
            process.wait()
            self.assertEqual((self.level(), self.display.read("blink")), (("timer", 5), "7f 00 00 00\n"))

    def test_a_user_restores_a_triggers_settings_once_udev_has_opened_them_up(self):
        self.dark_between_flashes()
        self.users()
        test = self.spawn("exec su ann -c 'exec titanctl test --step'")
        test.expect("\n")
        self.spawn(f"cd {self.display.path}; until [ -e delay_on ]; do usleep 20000; done; usleep 200000; chmod o+w delay_*")
        test.signal(signal.SIGTERM)
        self.assertEqual((test.wait(), test.output, self.display.read("delay_off")), (-signal.SIGTERM, "", "900000\n"))

    def test_killed_at_night(self):
        self.board(with_colons(4, 1))
        self.users()
        self.addCleanup(self.sh, f"rm -rf {RUN}")
        self.sh("chmod 1777 /tmp")
        # Without the directory only the same user can recover; the service's user changes.
        for setup, users, level in (":", ["ann", "ann"], 1), (f"mkdir -pm 2775 {RUN}; chgrp 44 {RUN}", ["ann", "bob"], 0):
            self.sh(f"{setup}; date -s '{DAY} 12:00:00'")
            self.display.write("message", "42")
            self.display.write("brightness", "5")
            command = f"-c 'exec titanctl clock --steady --night 22-7 --night-level {level}'"
            self.clock = self.spawn(f"exec su {users[0]} {command}")
            self.assertEqual(self.at("23:00"), ("none", level))
            self.clock.kill()
            self.clock = self.spawn(f"exec su {users[1]} {command}")
            self.assertEqual([self.at("23:30"), self.at("08:00")], [("none", level), ("none", 5)])
            self.stop()
            self.assertEqual((self.message(), self.run_sh(f"ls -d /tmp/.titanctl-9* {RUN}/.undo* 2>/dev/null")[1]), ("42", ""))

    def test_what_was_set_after_the_kill_is_not_undone(self):
        self.board(with_colons(4, 1))
        self.start("--steady --night 22-7")
        self.at("23:00")
        self.sh("usleep 100000")
        self.clock.kill()
        self.display.write("message", "7")
        self.display.write("brightness", "3")
        self.start("--steady")
        self.assertEqual(self.at("08:00"), ("none", 3))
        self.stop()
        self.assertEqual(self.message(), "7")

    def test_a_panel_that_is_bound_again_is_left_alone(self):
        self.board(bare(4) + KEYS)
        for command, status in ("clock", 1), ("clock --service", 0), ("test --step", 1), ("map", 1):
            self.display.write("message", "42")
            process = self.spawn(f"HOME=/tmp exec titanctl {command}")
            self.until(lambda: self.message() != "42")
            self.sh(f"usleep 100000; kill -STOP {process.pid}; cd {self.driver}; echo display >unbind; "
                    "echo display >bind")
            self.panel().write("message", "7")
            process.signal(signal.SIGCONT)
            self.assertEqual((command, process.wait(), self.message()), (command, status, "7"))
            self.assertIn("titanctl: display has gone\n", process.output)

    def test_the_service_succeeds_when_its_keypad_goes_with_the_panel(self):
        self.board(bare(4) + KEYS)
        self.start("--service --next KEY_MACRO1")
        self.until(lambda: self.message() != "")
        self.remove()
        self.assertEqual(self.clock.wait(), 0)
