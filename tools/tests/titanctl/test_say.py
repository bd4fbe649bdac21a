# SPDX-License-Identifier: GPL-2.0-only
"""titanctl say."""

import signal

from harness import Panel, VirtualCase, children, digits, on_kernels

from titanctl.test_clock import TURNED, WIFI, ClockCase, bare, matrix, with_colons
from titanctl.test_commands import open_terminal

DISPLAY = "/sys/class/leds/display"
# For scripts on the virtual clock. "after SECONDS [FILE]" waits, and prints the file.
PRELUDE = f"""cd {DISPLAY}
    after() {{ sleep $1; IFS= read -r text <${{2:-message}}; echo "$text"; }}
"""


class SayCase(ClockCase):
    def users(self):
        """Two users in the video group, which may write to the panel as the udev rule has it."""
        self.addCleanup(self.sh, "rm /etc/passwd")
        self.sh("mkdir -p /etc; printf 'ann:x:901:44::/:/bin/sh\\nbob:x:902:44::/:/bin/sh\\n' >/etc/passwd; "
                f"find {DISPLAY}/ -maxdepth 1 -type f -perm -200 | xargs sh -c 'chgrp 44 $@; chmod g+w $@' sh")

    def notice(self, words="--for 1000 door", user=None):
        command = f"exec titanctl say {words}"
        process = self.spawn(f"exec su {user} -c '{command}'" if user else command)
        self.until(self.message, words.split()[-1])
        return process


class Text(SayCase):
    def test_words_and_negative_numbers_are_text(self):
        self.board(digits())
        for words, text in [("a  b", "a b"), ("-3.5 --panel display", "-3.5"), ("---- -.5", "---- -.5"),
                            ("-- --help", "--help"), ("''", "")]:
            self.sh(f"titanctl say {words}")
            self.assertEqual(self.message(), text)

    def test_mistakes_leave_the_panel_alone(self):
        self.board(digits())
        self.display.write("message", "42")
        for words, status, text in [
                ("", 2, "say needs a text"), ("--for x 1", 2, 'such as 5 or 0.5, not "x"'),
                ("--for -1 1", 2, 'not "-1"'), ("1 --for", 2, "--for needs a value"),
                ("-n 1", 2, "say does not take -n"), ("8" * 4001, 2, "longer than 4000 bytes"),
                ("--panel other 1", 1, "there is no panel other")]:
            result = self.run_sh(f"titanctl say {words}")
            self.assertIn(text, result[1])
            self.assertEqual((result[0], self.message()), (status, "42"))

    def test_each_line_shows_as_it_arrives_and_the_last_stays(self):
        self.board(digits())
        say = self.spawn("exec titanctl say -")
        for data, text in ("one\n", "one"), ("two\r\nth", "two"), ("ree\n", "three"), \
                ("5%\r", "5%"), ("8" * 4100 + "\n", "8" * 4000):
            say.send(data)
            self.until(self.message, text)
        say.send("last")
        self.assertEqual((say.wait(), say.output, self.message()), (0, "", "last"))

    def test_a_bus_error_is_a_failure_and_so_is_a_panel_that_goes(self):
        self.display = self.tm1680(bare(4))
        self.sim("unplug 0 1")
        status, output = self.run_sh("titanctl say 1234")
        self.assertEqual((status, output[:33]), (1, "titanctl: cannot write to display"))
        self.sim("unplug 0 0")
        self.until(lambda: self.lit()[:4], [0x06, 0x5b, 0x4f, 0x66])
        notice = self.notice()
        self.remove()
        self.assertEqual((notice.wait(), notice.output), (1, "titanctl: display has gone\n"))
        self.dmesg()


class Numbers(SayCase):
    def fits(self, table, look=None):
        """One process reads all the rows. "?" between them shows that each has been taken."""
        say = self.spawn("exec titanctl say --number -")
        seen = {}
        for text in table:
            self.display.write("message", "?")
            say.send((text if isinstance(text, bytes) else text.encode()) + b"\n")
            self.until(lambda: self.message() != "?")
            seen[text] = (look or self.picture)()
            self.assertEqual(self.display.read("scroll_rounds"), "-1\n", text)
        self.assertEqual((say.wait(), seen), (0, table))

    def test_four_digits_with_dots(self):
        self.board(digits(range(4)))
        self.fits({"21.53°C": "[21.5°]", "-12.54": "[-12.5]", "1234.5678": "[1235]", "12345": "[  H1]",
                   "-1234": "[  L0]", "7": "[   7]", "5.53°C": "[5.5°C]", "3.14159": "[3.142]", "21°C": "[21°C]",
                   "21.55°": "[21.6°]", "99.96°C": "[99.96]", "99.996": "[100.0]", "999.96": "[1000]", "9999.4": "[9999]",
                   "9999.5": "[  H1]", "-999.5": "[  L0]", "-0.0004": "[0.000]", "-0.04": "[-0.04]",
                   "1013 hPa": "[1013]", "5 A": "[ 5 A]", "5 s": "[   5]", "12 l": "[  12]"})

    def test_what_programs_print(self):
        self.board(digits())
        self.fits({text: f"[{picture:>{8 + picture.count('.')}}]" for picture, texts in {
            "21.5": ["21,5", "+21.5", " \t21.5 ", "21.5\r", '"21.5"', "\ufeff21.5", "021.5", "2.15e1", "215E-1",
                     "\033[01;31m\033[K21.5\033[m\033[K"],
            "-0.5": ["-.5", "\u22120,5", "- 0.5", "-5e-01"],
            "1000": ["1e3", "1e+03", "1000.", "1 000", "1'000"],
            "1234.5": ["1,234.5", "1.234,5", "1\u202f234,5"],
            "1234567": ["1,234,567", "1.234.567"],
            "1.234": ["1,234", "1.234"],
            "21.5°C": ["21.5℃", b"21.5\xb0C", "21.5'C", "21.5*C"],
            "21.5 °C": ["21.5 °C", "21.5\u00a0°C"],
            "H1": ["1e99999999999999999999"],
            "----": ["unavailable", "nan", "-inf", "null", "", "-", ".", "12:34", "2030-01-23", "192.168.1.5",
                     "1.2.3", "21.5 22.5", "0x1F", "1h30", "5-"],
        }.items() for text in texts})

    def test_the_common_tm1637_board_has_its_colon_as_the_point(self):
        self.sim("attach tm1637 27 22")
        self.config("dtoverlay=tm1637")
        self.display = self.panel()
        self.fits({"21.53°C": "[21:5°]", "5.5": "[ 5:5 ]", "-3.5°C": "[-3:5°]", "9.654": "[ 9:65]",
                   "-12.5°C": "[-13°]", "101.3": "[ 101]", "42": "[  42]"})

    def test_other_panels(self):
        half = children("digits", 1, *(
            f"digit@{n} {{ reg = <{n}>; segments = <" +
            " ".join(f"{n} {line}" if n or line in (1, 2) else "0xff 0xff" for line in range(7)) + ">; };"
            for n in range(4)))
        for body, table in self.each([
                (bare(4), {"21.53°C": "[21_5]", "5.5°C": "[5_5°]", "-12.5": "[ -13]"}),
                (digits(range(4)) + TURNED, {"21.53°C": "[21.5°]", "7": "[   7]"}),
                (with_colons(4, 1, dots=True), {"12.34": "[12.34]"}),
                (bare(1), {"7.4": "[7]", "10": "[H]", "nan": "[-]"}),
                (half, {"1999": "[1999]", "2345": "[  H1]"})]):
            self.board(body)
            self.display.write("align", "center")
            self.fits(table)

    @on_kernels("plain")
    def test_a_matrix_without_a_framebuffer_uses_narrow_points(self):
        self.display = self.tm1680(matrix(32))
        self.fits({"21.53°C": "21.5°C", "-12.54": "-12.54", "7": "    7", "123456": "   HI"}, self.message)

    def test_as_arguments(self):
        self.board(digits(range(4)))
        for words, picture in ("-12.54", "[-12.5]"), ("21.53 °C", "[21.5°]"), ("-nan", "[----]"):
            self.sh(f"titanctl say --number {words}")
            self.assertEqual(self.picture(), picture)


class Notices(SayCase):
    def test_no_signal_leaves_one_behind(self):
        self.board(digits(range(4)))
        self.display.write("message", "42")
        self.display.write("scroll_step_ms", "0")
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL:
            notice = self.notice("--blink --for 1000 door")
            self.assertEqual(self.display.read("blink"), "ff ff ff ff\n")
            notice.signal(number)
            self.assertEqual((notice.wait(), notice.output, self.message()), (-number, "", "42"))
            self.assertEqual(self.display.read("blink") + self.display.read("scroll_step_ms"), "00 00 00 00\n0\n")

    def test_segments_and_their_blinking_return_and_leds_stay_free(self):
        self.board(bare(4) + WIFI)
        wifi = Panel(self.guest, "display::wifi")
        wifi.write("brightness", "1")
        self.display.write("segments", "1 2 4 8")
        self.display.write("blink", "0 7f 0 0")
        notice = self.notice()
        self.assertEqual(self.display.read("blink"), "00 00 00 00\n")
        wifi.write("brightness", "0")
        notice.signal(signal.SIGTERM)
        notice.wait()
        self.assertEqual(self.display.read("frame")[:19] + " " + self.display.read("blink"),
                         "0001 0002 0004 0008 00 7f 00 00\n")

    def test_another_writer_ends_it_and_stays(self):
        self.board(bare(4))
        for name, data, picture in ("segments", "6 0 0 6", "[1  1]"), ("message", "door", "[door]"):
            self.display.write("message", "42")
            notice = self.notice()
            self.display.write(name, data)
            self.assertEqual((notice.wait(), self.picture()), (0, picture))

    def test_after_ctrl_z_it_leaves_the_terminal_to_the_shell(self):
        self.board(bare(4))
        self.display.write("message", "42")
        terminal, path = open_terminal(self)
        self.spawn(f"exec bash --norc -i <>{path} >&0 2>&0")
        terminal.write("titanctl say --for 1000 -\ndoor\n")
        self.until(self.message, "door")
        terminal.write("\x1a")
        self.display.write("message", "7")
        self.until(lambda: self.get("/proc/locks"), "")
        for text in "1", "2", "3":
            terminal.write(f"echo {text} >{DISPLAY}/message\n")
            self.until(self.message, text)
        terminal.write("fg\nbell\n")
        self.until(self.message, "bell")
        terminal.write("\x03")
        self.until(self.message, "3")

    def test_two_users_take_turns_and_one_that_waits_can_be_stopped(self):
        self.board(bare(4))
        self.users()
        self.display.write("message", "42")
        first = self.notice(user="ann")
        waiting = [self.spawn(f"exec su bob -c 'exec titanctl say --for 1000 {text}'") for text in "12"]
        self.until(lambda: self.get("/proc/locks").count("->"), 2)
        for process, text in (waiting[0], "door"), (first, "2"), (waiting[1], "42"):
            process.signal(signal.SIGINT)
            self.assertEqual((process.wait(), process.output), (-signal.SIGINT, ""))
            self.until(self.message, text)


class Timed(VirtualCase):
    def script(self, text, body=digits(range(4))):
        self.three_wire("tm1629", body, [17, 18] if "matrix" in body else [17])
        return self.sh(PRELUDE + text).splitlines()


class Timing(Timed):
    def test_how_long_a_notice_stays(self):
        self.assertEqual(self.script("""echo 42 >message
            titanctl say --for 3 door & after 2.8; after 0.5; wait
            titanctl say --once door & after 1.8; after 0.5; wait
            titanctl say --for 0.1 12345678 & after 2.3 segments; after 0.5; wait
            echo 0 >scroll_step_ms; echo 1000 >scroll_pause_ms
            titanctl say --once 123456 & after 0.9 segments; after 1.5 segments; after 0.6; wait"""),
            ["door", "42", "door", "42", "6d 7d 07 7f", "42", "06 5b 4f 66", "4f 66 6d 7d", "42"])

    def test_overlapping_notices_and_lines_each_get_their_time(self):
        self.assertEqual(self.script("""echo 42 >message
            titanctl say --for 2 A & after 0.5; titanctl say --for 2 B & after 1; after 1; after 1; after 1
            printf 'C\\r\\nD\\r\\n' | titanctl say --for 1 - & after 0.5; after 1; after 1; wait"""),
            ["A", "A", "B", "B", "42", "C", "D", "42"])

    def test_a_text_starts_from_its_beginning(self):
        self.assertEqual(self.script("""titanctl say 12345678; after 1.2 segments
            titanctl say 12345678; after 0.1 segments"""), ["4f 66 6d 7d", "06 5b 4f 66"])

    def test_the_newest_line_wins(self):
        self.three_wire()
        self.sh("seq 5000 >/tmp/lines")
        debug = "/sys/kernel/debug/titan-auxdisplay/display/transactions"
        before, after, text = self.sh(f"cat {debug}; cat /tmp/lines | titanctl say -; cat {debug} {DISPLAY}/message").split()
        self.assertEqual(text, "5000")
        self.assertLess(int(after) - int(before), 100)

    def test_a_matrix_blinks_by_its_brightness_and_keeps_its_trigger(self):
        self.assertEqual(self.script("""echo 3 >brightness; echo heartbeat >trigger
            titanctl say --blink A & after 0.3 brightness; after 0.5 brightness; after 0.5 brightness; wait
            cat user_brightness; grep -o '\\[.*]' trigger""", matrix(16)), ["3", "0", "3", "3", "[heartbeat]"])
