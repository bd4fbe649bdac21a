# SPDX-License-Identifier: GPL-2.0-only
"""titanctl's released commands, options and exit codes, and what users have saved for it."""

import re
import signal

from harness import TOP, Case
from person import AtDigits, AtMatrix, regular
from release.fixtures import HERE
from mapping import test_wiring

CLOCK_MODULE = {**regular(range(4), range(7)), (1, 7): (2, ":")}


class Commands(Case):
    def test_commands_and_exit_codes(self):
        self.assertEqual(self.sh("for words in list show test map doctor '' lsit 'list x' 'show -x' -h --help;"
                                 "do titanctl $words >/dev/null 2>&1; echo -n $?; done"), "11111222200")
        self.tm1680("titanmec,matrix-size = <6 2>;").write("frame", "3 0 0 0 0 0 0 0")
        for command, status, text in [
                ("titanctl list", 0, "  folder       /sys/class/leds/display\n"),
                ("titanctl show", 0, "##....\n"), ("titanctl show -- display", 0, "##....\n"),
                ("titanctl show /sys/class/leds/display", 0, "##....\n"),
                ("titanctl show other", 1, "other"), ("titanctl doctor", 0, "No problem found"),
                ("yes '' | titanctl test --step display", 0, "all segments\n"),
                ("titanctl map display </dev/null", 1, "Mapping display")]:
            with self.subTest(command):
                result = self.run_sh(command)
                self.assertIn(text, result[1])
                self.assertEqual(result[0], status)
        self.spawn("exec titanctl show --watch display").expect(r"##\.\.\.\.\n")

    def test_options_of_1_1(self):
        """With no panel, a command line that is accepted gives 1."""
        for status, lines in {
                0: ["help", "--version", "clock --help", "keys -h", "show display --version"],
                1: ["clock", "keys", "keys --all display", "keys display --all", "clock display --12h",
                    "clock --pages time,date,temp,ip,load --seconds 86400", "clock --pages=ip --seconds=1",
                    "clock --seconds 0 --next KEY_MACRO1", "clock --next 656", "clock --next=KEY_UP",
                    "clock --night 22:00-07:00 -- -x"],
                2: ["clock --pages", "clock --pages --12h", "clock --pages weather", "clock --seconds 0",
                    "clock --seconds -1", "clock --next nokey", "clock --night 22", "clock a b", "keys --12h",
                    "doctor x"]}.items():
            for line in lines:
                self.assertEqual((line, self.run_sh(f"titanctl {line}")[0]), (line, status))


class Service(Case):
    def test_the_unit_runs_the_saved_options(self):
        (path,) = (TOP / "tools").rglob("titan-clock@.service")
        unit = path.read_text()
        self.assertIn("\nEnvironmentFile=-/etc/default/titan-clock\n", unit)
        command = re.search("^ExecStart=(.*)", unit, re.M)[1].replace("%I", "display")
        self.sim("attach tm1637 27 22")
        self.config("dtoverlay=tm1637")
        panel = self.panel()
        self.put("/tmp/titan-clock", (HERE / "1.1/titan-clock").read_bytes())
        self.spawn("while date -s '2030-01-23 23:45:00' >/dev/null; do sleep 0.8; done")
        clock = self.spawn(f". /tmp/titan-clock; exec {command}")
        self.until(self.lit, [0x06, 0x86, 0x66, 0x6d, 0, 0])  # 11:45
        self.until(lambda: panel.read("brightness"), "1\n")
        self.press(k=1, ks=1)
        self.until(lambda: re.findall(r"\d\d", panel.read("message")), ["01", "23"])
        clock.signal(signal.SIGTERM)
        self.assertEqual((clock.wait(), clock.output), (-signal.SIGTERM, ""))
        self.assertEqual(panel.read("brightness"), "8\n")


class SavedAnswers(test_wiring.MapCase):
    """1.1/map/ has the files that 1.1 left when it was quit at its last question."""

    def resume(self, name, chip, line, board, person=AtDigits):
        saved = (HERE / "1.1/map" / name).read_text()
        folder = f"{test_wiring.HOME}/.local/state/titanctl"
        self.sh(f"mkdir -p {folder}")
        self.put(f"{folder}/{name}", saved)
        self.sim(f"attach {chip}")
        self.begin(board, None, f"dtoverlay={line}", person)
        self.assertIn(f"Continuing after answer {len(saved.splitlines())} ", self.question)
        self.assertRegex(self.question, rf"\n{len(saved.splitlines()) + 1}> $")

    def test_the_clock_module(self):
        self.resume("map-display-tm1637-1x6-ff", "tm1637 27 22", "tm1637", CLOCK_MODULE)
        self.assertEqual(self.boot_lines(), [
            "dtoverlay=tm1637,clk=27,dio=22,digits=00010203,segments=00010203040506,colon=0107,key9=103"])

    def test_common_anode(self):
        self.resume("map-display-tm1629-1x8-ffff", "tm1629 17 27 22", "tm1629", test_wiring.ANODE)
        self.assertEqual(self.boot_lines(), [
            "dtoverlay=tm1629,stb=17,clk=27,dio=22,anode,digits=0908010005040302,segments=0200010706050403",
            "dtparam=key17=103"])

    def test_irregular_wiring_with_icons(self):
        self.resume("map-display-tm1628-1x7-3ff", "tm1628 17 27 22", "tm1629,tm1628", test_wiring.scrambled())
        self.boot_source()
        self.assertEqual(self.shows("12.34"), test_wiring.NUMBER)
        self.shows("\n")
        self.check_icon("wifi")
        self.check_keys((0, 2, 1, 103))

    def test_a_matrix(self):
        self.resume("map-display-tm1680-1x8-ffffffff", "tm1680 2 3 2", "tm1680",
                    {(y, x): (15 - x, y) for x in range(16) for y in range(8)}, AtMatrix)
        self.assertEqual(self.boot_lines(), ["dtoverlay=tm1680,strap=2,width=16,height=8,flipx"])
