# SPDX-License-Identifier: GPL-2.0-only
"""titanctl say and the clock on the real framebuffer."""

from harness import SIM, Case, VirtualCase

from .native import art, fonts, pbm
from .test_draw import PANEL, SIZE_24X16
from .test_layout import GROESSE, PRIVET, READING, TIMES

FONTS = "/usr/share/consolefonts"


def placed(picture, left, width=32):
    """With its first column at left, which may be negative."""
    return art(" ".join(("." * left + row[max(-left, 0):]).ljust(width, ".")[:width] for row in picture.split()))


class WithFonts(Case):
    def install_fonts(self):
        self.addCleanup(self.sh, f"rm -r {FONTS}")
        self.sh(f"mkdir -p {FONTS}")
        for name in ("FullCyrSlav-VGA8", "Uni2-VGA8", "Uni2-Terminus12x6"):
            self.put(f"{FONTS}/{name}.psf.gz", (fonts() / f"{name}.psf.gz").read_bytes())


class Say(WithFonts):
    def test_a_text_that_fits_is_drawn_and_the_command_returns(self):
        self.install_fonts()
        panel = self.tm1680()
        for align, left in ("left", 0), ("center", 1), ("right", 3):
            panel.write("align", align)
            self.assertEqual(self.sh("titanctl say Größe"), "")
            self.assertEqual(panel.read("pixels"), placed(GROESSE, left))
        self.sh("titanctl say Hello, world")
        self.assertEqual(panel.read("message"), "Hello, world\n")
        panel.write("scroll_step_ms", "0")
        self.sh("printf 'first\\nПривет\\n' | titanctl say --font FullCyrSlav-VGA8 -")
        self.assertEqual(panel.read("pixels"), placed(PRIVET, 0))

    def test_without_fonts_or_a_framebuffer_it_writes_message(self):
        panel = self.tm1680(SIZE_24X16)
        self.sh("titanctl say Привет")
        self.assertEqual(panel.read("message"), "Привет\n")
        self.remove()
        self.install_fonts()
        panel = self.tm1680(SIZE_24X16 + "titanmec,no-framebuffer;", [0])
        self.assertRegex(self.sh("titanctl say --font Uni2-VGA8 Größe"), "--font is ignored: display has no framebuffer")
        self.assertEqual(panel.read("message"), "Größe\n")

    def test_a_reading_needs_no_font(self):
        panel = self.tm1680("titanmec,matrix-size = <16 8>;")
        self.sh("titanctl say --number 21,53 °C")
        self.assertEqual(panel.read("pixels"), art(READING))


class Scrolling(WithFonts, VirtualCase):
    def setUp(self):
        super().setUp()
        self.install_fonts()
        # The text has 6 characters in 46 columns, so a column takes 60 ms and its end is 14 steps away.
        self.tm1680().write("scroll_step_ms", "460")
        self.sent()

    def script(self, text):
        return self.sh(f"cd {PANEL}\n{text}")

    def transfers_come_at(self, expected_ms, more=0):
        times = [int(line.split()[0]) / 1e6 for line in self.get(f"{SIM}/log").splitlines()]
        self.assertEqual(len(times), len(expected_ms) + more)
        for time, expected in zip(times, expected_ms):
            self.assertAlmostEqual(time - times[0], expected, delta=25)

    def test_it_pauses_at_both_ends_until_someone_else_writes(self):
        self.assertEqual(self.script("""echo 1000 >scroll_pause_ms; titanctl say Привет &
            sleep 0.7; cat pixels; sleep 1.7; cat pixels; sleep 1; cat pixels; cat pixels >/tmp/last
            echo $(cat frame) >frame; wait $!; sleep 5; cmp pixels /tmp/last"""),
                         placed(PRIVET, 0) + placed(PRIVET, -14) + placed(PRIVET, 0))
        self.transfers_come_at([0, *range(1000, 1781, 60), 2780])

    def test_a_notice_ends_one_character_after_its_end_and_restores_the_panel(self):
        self.assertEqual(self.script(f"echo 42 >message; cat {SIM}/log >/dev/null; titanctl say --once Привет; "
                                     "cat message"), "42\n")
        self.transfers_come_at(range(0, 21 * 60 + 1, 60), more=1)

    def test_a_repeated_line_keeps_its_place(self):
        self.assertEqual(self.script("""echo 1000 >scroll_pause_ms
            for line in 1 2 3 4 5 6 7; do echo Привет; sleep 0.4; done | titanctl say - &
            sleep 2.4; cat pixels; sleep 1; echo >message; wait $!"""), placed(PRIVET, -14))

    def test_a_line_that_comes_after_the_clock_has_returned_starts_over(self):
        self.assertEqual(self.script("""echo 1000 >scroll_pause_ms; titanctl clock --yield 2 & sleep 0.7
            (echo Привет; sleep 6; echo Привет) | titanctl say - &
            sleep 6.7; cat pixels; sleep 1.7; cat pixels; killall titanctl; wait"""),
                         placed(PRIVET, 0) + placed(PRIVET, -14))

    def test_ctrl_z_leaves_no_lock_held(self):
        """Frames follow each other closely, so most tries fall in one. Only a job can be stopped."""
        self.put("/tmp/ab", pbm("#. .#") + pbm(".# #."))
        self.put("/tmp/stop", """set -m; "$@" & set +m; sleep 0.3
            for try in {1..5}; do
                kill -TSTP $!; sleep 0.2; echo $(cut -d' ' -f3 /proc/$!/stat) $(grep -c FLOCK /proc/locks)
                kill -CONT $!; sleep 0.0$try
            done; kill $!""")
        for command in "say Привет", "draw --fps 1000 --loop /tmp/ab":
            self.assertEqual(self.script(f"echo 1 >scroll_step_ms; bash /tmp/stop titanctl {command} 2>/dev/null"),
                             "T 0\n" * 5)

    def test_it_goes_on_after_a_notice(self):
        self.assertEqual(self.script("""echo 1000 >scroll_pause_ms; titanctl say Привет & sleep 0.4
            titanctl say --for 0.2 A; sleep 1.8; cat pixels; echo >message; wait $!"""), placed(PRIVET, -14))


class Clock(VirtualCase):
    def test_the_time_on_each_size_without_fonts(self):
        for (width, height, time), picture in self.each(TIMES.items()):
            self.tm1680(f"titanmec,grids = <{height}>; titanmec,matrix-size = <{width} {height}>;")
            lit, dark, after = self.sh(f"""cd {PANEL}; echo A >message
                titanctl clock & sleep 1; date -s '2030-01-23 {time}:00' >/dev/null
                sleep 1.25; cat pixels; echo; sleep 0.5; cat pixels; echo; kill $!; wait; cat message""").split("\n\n")
            self.assertEqual(art(lit), placed(picture, (width - len(picture.split()[0])) // 2, width))
            self.assertEqual((lit.count("#") - dark.count("#"), after), (2 if height == 8 else 8, "A\n"))

    def test_it_finds_a_framebuffer_that_comes_after_its_start(self):
        self.tm1680(SIZE_24X16)
        self.assertEqual(self.sh(f"""cd {PANEL}; fb=/dev/$(ls device/graphics); mv $fb /dev/late
            date -s '2030-01-23 20:48:00' >/dev/null; titanctl clock --steady &
            sleep 1; cat message; mv /dev/late $fb; sleep 1.5; cat pixels; kill $!"""),
                         "2048\n" + placed(TIMES[24, 16, "20:48"], 1, 24))
