# SPDX-License-Identifier: GPL-2.0-only
"""titanctl draw on the real framebuffer."""

from harness import SIM, Case, VirtualCase

from .native import art, pbm
from .test_pictures import FLAG, shell

SIZE_24X16 = "titanmec,grids = <16>; titanmec,matrix-size = <24 16>;"
PANEL = "/sys/class/leds/display"
# One pixel each, at the left of the first three rows. The chip has them in one byte: 10, 20 and 40.
A, B, C = (pbm(" ".join(("#" * (y == row)).ljust(24, ".") for y in range(16))) for row in range(3))


class Draw(Case):
    def test_pictures_reach_the_chip(self):
        panel = self.tm1680("titanmec,matrix-size = <13 7>;")
        self.put("/tmp/flag.png", shell("pnmtopng"))
        self.assertEqual(self.sh("titanctl draw /tmp/flag.png"), "")
        self.assertEqual(self.lit(), [0, 0x7fe, 0x812, 0x63e, 0x002, 0x802, 0, 0])

        self.put("/tmp/flag.pbm", pbm(FLAG))
        self.sh("cat /tmp/flag.pbm | titanctl draw - --invert --panel display")
        self.assertEqual(panel.read("pixels"), art("""
            .............
            ...........#.
            ..##.######..
            ......###..#.
            ..##########.
            ..#########..
            ............."""))

    def test_a_refusal_leaves_the_panel_as_it_was(self):
        panel = self.tm1680(SIZE_24X16)
        panel.write("message", "keep")
        self.put("/tmp/a", A)
        self.put("/tmp/cut", A + B[:-30])
        self.sent()
        for arguments, status, message in [
                ("/tmp/a /tmp/cut", 1, "/tmp/cut: the picture is damaged: it ends early"),
                ("- </tmp/cut", 1, "standard input: the picture is damaged: it ends early"),
                ("/tmp/a /tmp/none", 1, "cannot read /tmp/none: No such file or directory"),
                ("/tmp/a /tmp", 1, "/tmp: Is a directory"),
                ("--fps 0 /tmp/a", 2, '--fps takes a number from 0.001 to 1000, not "0"'),
                ("", 2, 'draw needs a file, or - for its input; see "titanctl draw --help"')]:
            self.assertEqual(self.run_sh(f"titanctl draw {arguments}"), (status, f"titanctl: {message}\n"))
        self.assertEqual((self.sent(), panel.read("message")), ([], "keep\n"))

    def test_it_says_what_is_missing(self):
        self.tm1680(SIZE_24X16 + "titanmec,no-framebuffer;")
        self.assertEqual(self.run_sh("titanctl draw -"), (
            1, "titanctl: display has no framebuffer; remove nofb (titanmec,no-framebuffer) from its overlay\n"))
        self.remove()
        self.three_wire()
        self.assertEqual(self.run_sh("titanctl draw -"), (1, "titanctl: display is not a matrix\n"))

    def test_a_loop_ends_when_its_panel_goes(self):
        self.tm1680(SIZE_24X16)
        self.put("/tmp/ab", A + B)
        draw = self.spawn("titanctl draw --loop /tmp/ab")
        self.until(lambda: self.lit()[1], 1)
        self.remove()
        self.assertEqual((draw.wait(), draw.output), (1, "titanctl: display has gone\n"))


class Animation(VirtualCase):
    def setUp(self):
        super().setUp()
        self.tm1680(SIZE_24X16)
        self.put("/tmp/ab", A + B)
        self.put("/tmp/c", C)
        self.sent()

    def frames(self, command):
        """The tenth of a second in which each transfer came, and the byte with the top left pixels."""
        self.sh(command)
        log = [line.split() for line in self.get(f"{SIM}/log").splitlines()]
        return [(round((int(words[0]) - int(log[0][0])) / 1e8), words[4]) for words in log]

    def test_files_play_at_ten_pictures_a_second(self):
        self.assertEqual(self.frames("titanctl draw /tmp/ab /tmp/c"), [(0, "10"), (1, "20"), (2, "40")])

    def test_a_loop_runs_until_someone_else_writes(self):
        *frames, (_, last) = self.frames(f"(sleep 2.4; echo >{PANEL}/message) & "
                                         "cat /tmp/ab | titanctl draw --fps 2 --loop -")
        self.assertEqual((frames, last), ([(0, "10"), (5, "20"), (10, "10"), (15, "20"), (20, "10")], "00"))

    def test_a_loop_goes_on_after_a_notice(self):
        frames = self.frames(f"""titanctl draw --fps 2 --loop /tmp/ab & sleep 0.7; titanctl say --for 1 ' '
            sleep 1.2; echo >{PANEL}/message; wait $!""")
        self.assertEqual([byte for _, byte in frames], ["10", "20", "00", "20", "10", "20", "10", "00"])

    def test_the_clock_stays_away_from_a_slow_animation(self):
        self.assertEqual(self.sh(f"""titanctl clock --yield 1 & sleep 0.7; titanctl draw --fps 0.25 /tmp/ab
            head -n 2 {PANEL}/pixels; kill $!"""), "." * 24 + "\n#" + "." * 23 + "\n")

    def test_a_picture_after_a_pause_is_a_new_write(self):
        frames = self.frames(f"(cat /tmp/c; sleep 1; echo >{PANEL}/message; sleep 1; cat /tmp/ab) | titanctl draw -")
        self.assertEqual([byte for _, byte in frames], ["40", "00", "10", "20"])
