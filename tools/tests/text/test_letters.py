# SPDX-License-Identifier: GPL-2.0-only
"""What a person reads: the shapes of letters, text that stands still, and text that keeps its place."""

from harness import Case, digits
from core.test_matrix import MatrixCase, pixels

# Each numeral as the table has it, and the 7 with a serif
NUMERALS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x27]


def rows(picture):
    """A picture's lines begin after a "]", because blanks count."""
    return [line.split("]")[1].rstrip() for line in picture.strip().splitlines()]


def nudge_until(case, step_ms, look, picture):
    """Scroll by about a step at a time. The text stands still for each look, however slow the host is."""
    def nudged():
        case.sh(f"cd /sys/class/leds/display; echo {step_ms} >scroll_step_ms; sleep 0.06;"
                "echo 0 >scroll_step_ms")
        return look()
    case.until(nudged, picture)


class Upright(Case):
    turned = False

    def board(self, count=8):
        self.count = count
        self.display = self.three_wire("tm1638", digits(range(count)) +
                                       ("rotation = <180>;" if self.turned else ""))
        self.display.write("scroll_step_ms", "0")

    def words(self):
        """The bars and dot of each digit, as the viewer sees them."""
        lit = self.lit()[:self.count]
        if not self.turned:
            return lit
        lit.reverse()
        return [(word & 0x07) << 3 | word >> 3 & 0x07 | word & 0x40 | after & 0x80
                for word, after in zip(lit, lit[1:] + [0])]

    def drawn(self):
        return ["".join(stroke if bar != " " and word >> "abcdefg.".index(bar) & 1 else " "
                        for word in self.words() for bar, stroke in zip(bars, strokes)).rstrip()
                for bars, strokes in [(" a  ", " _  "), ("fgb ", "|_| "), ("edc.", "|_|.")]]

    def shows(self, text, picture):
        self.display.write("message", text + "\n")
        self.assertEqual(self.drawn(), rows(picture), text)

    def test_capitals_are_not_numerals(self):
        self.board()
        self.shows("ERROR", """
            ] _           _
            ]|_   _   _  | |  _
            ]|_  |   |   |_| |""")
        self.shows("BOOTPLAY", """
            ]     _   _       _       _
            ]|_  | | | | |_  |_| |   |_| |_|
            ]|_| |_| |_| |_  |   |_  | |  _|""")
        self.shows("GOOD32GB", """
            ] _   _   _       _   _   _
            ]|   | | | |  _|  _|  _| |   |_
            ]|_| |_| |_| |_|  _| |_  |_| |_|""")

    def test_signs_are_not_numerals(self):
        self.board()
        self.shows("470Ω12€?", """
            ]     _   _   _       _   _   _
            ]|_|   | | |       |  _|
            ]  |   | |_|  _    | |_   _   _""")
        self.shows("5%$5&#", """
            ] _       _   _   _   _
            ]|_   _|     |_
            ] _| |    _   _|  _   _""")

    def test_few_characters_share_the_shape_of_a_numeral(self):
        self.board()
        characters, shapes = bytes(range(0x20, 0x7f)).decode().translate({ord(c): "_" for c in ".,:"}), []
        for first in range(0, len(characters), 8):
            self.display.write("message", characters[first:first + 8])
            shapes += self.words()
        self.assertEqual("".join(c for c, shape in zip(characters, shapes) if shape in NUMERALS),
                         "0123456789IOSZsz")

    def test_superscripts_lookalikes_and_colours(self):
        self.board()
        self.shows("m²1…", """
            ] _   _
            ]| |  _|   |
            ]| | |_    |.   .   .""")
        self.shows("25°\u0421 \x1b[32m42\x1b[0m", """
            ] _   _   _   _           _
            ] _| |_  |_| |       |_|  _|
            ]|_   _|     |_        | |_""")

    def test_one_trailing_blank_does_not_start_scrolling(self):
        self.board()
        self.display.write("scroll_step_ms", "1")
        self.display.write("message", "192.168.1.5 \n")
        self.sent()
        self.sh("sleep 0.05")
        self.assertEqual((self.sent(), self.drawn()), ([], rows("""
            ]     _   _       _   _       _
            ]  | |_|  _|   | |_  |_|   | |_
            ]  |  _| |_ .  | |_| |_|.  |. _|""")))

    def test_other_trailing_blanks_count(self):
        self.board(3)
        self.display.write("align", "right")
        self.display.write("message", "1 ")
        self.assertEqual(self.words(), [0, 0x06, 0])
        self.display.write("scroll_step_ms", "30")
        for text, picture in [("123  ", [0x4f, 0, 0]), ("1234 ", [0x66, 0, 0x06])]:
            self.display.write("message", text)
            self.until(self.words, picture)

    def stop_at(self, text, picture):
        self.display.write("message", text)
        nudge_until(self, 40, self.words, picture)

    def test_new_numerals_keep_the_place(self):
        self.board(3)
        self.stop_at("C 9% H1.5", [0x76, 0x86, 0x6d])
        for text, picture in [("C 8% H2.7", [0x76, 0xdb, 0x07]), ("C 10% H2.7", [0x76, 0xdb, 0x07]),
                              ("C  9% H12.7", [0x76, 0x06, 0x5b | 0x80 * (not self.turned)]),
                              ("C 100% H1.5", [0x76, 0x86, 0x6d]), ("F 100% H1.5", [0x71, 0, 0x06])]:
            self.display.write("message", text)
            self.assertEqual(self.words(), picture, text)

    def test_a_number_that_grows_starts_to_scroll_and_one_that_shrinks_stops(self):
        self.board(3)
        self.display.write("scroll_step_ms", "20")
        self.display.write("message", "1.7H")
        self.display.write("message", "12.7H")
        self.until(self.words, [0x07, 0x76, 0x06])
        self.stop_at("12.7H", [0x07, 0x76, 0x06])
        self.display.write("message", "1.7H")
        self.assertEqual(self.words(), [0x86, 0x07, 0x76])

    def test_a_clock_that_is_written_again_and_again_scrolls_to_its_end(self):
        self.board(3)
        self.display.write("scroll_step_ms", "100")
        seconds = iter(range(10 ** 6))

        def written():
            self.display.write("message", f"12:34:{next(seconds):02} UTC")
            return self.words()
        self.until(written, [0x3e, 0x78, 0x39])


class UpsideDown(Upright):
    turned = True


class Tables(Case):
    def test_the_table_reads_back_as_used_and_a_new_one_replaces_every_shape(self):
        panel = self.three_wire()
        table = self.guest.get(f"{panel.path}/map_seg7")
        self.assertEqual([table[ord(c)] for c in "BDRYG?"], [0x7c, 0x5e, 0x50, 0x6e, 0x3d, 0x09])
        panel.write("message", "BDRYG€%$")
        panel.write("map_seg7", bytes(range(128)))
        self.assertEqual(bytes(self.lit()), b"BDRYG?%$")

    def test_the_unknown_shape_on_fourteen_segments_is_no_seven(self):
        self.three_wire("tm1629", digits(segments=range(15))).write("message", "7?Ω")
        self.assertEqual(self.lit()[:3], [0x1401, 0x10a3, 0x10a3])


class Matrix(MatrixCase):
    DEGREES = """
        .###....#.....#####..#...####
        #...#..##.....#.....#.#.#....
        ....#.#.#.....#......#..#....
        ..##....#.....####......#....
        .#......#.........#.....#....
        #.......#.........#.....#....
        #####.#####.#.####.......####"""

    def test_punctuation_is_narrow_when_that_makes_the_text_fit(self):
        for turned in self.each([False, True]):
            panel = self.tm1680(f"titanmec,matrix-size = <32 8>; rotation = <{180 * turned}>;")
            panel.write("scroll_step_ms", "1")
            for align, left in [("left", 0), ("center", 1), ("right", 3)]:
                panel.write("align", align)
                panel.write("message", "21.5°C\n")
                self.sh("sleep 0.03")
                self.assertEqual(self.seen(), {(31 - x, 7 - y) if turned else (x, y)
                                               for x, y in pixels(self.DEGREES, left)})

    def test_blanks_are_narrow_only_beside_punctuation(self):
        panel = self.tm1680()
        panel.write("scroll_step_ms", "0")
        for text, top_row in [("T.T TT", "#####...#####...#####.#####"),
                              ("TT TTT", "#####.#####.......#####.#####.##")]:
            panel.write("message", text)
            self.assertEqual({(x, y) for x, y in self.seen() if y == 0}, pixels(top_row), text)

    def test_text_that_scrolls_anyway_keeps_its_cells(self):
        panel = self.tm1680()
        panel.write("scroll_step_ms", "0")
        panel.write("message", "_._____")
        self.assertEqual(self.seen(), pixels("#####...#...#####.#####.#####.##", 0, 6))

    def test_one_trailing_blank_does_not_start_scrolling(self):
        panel = self.tm1680()
        panel.write("scroll_step_ms", "1")
        for text, picture in [("_____ ", pixels("#####.#####.#####.#####.#####", 0, 6)),
                              ("21.5°C ", pixels(self.DEGREES))]:
            panel.write("message", text)
            self.sent()
            self.sh("sleep 0.05")
            self.assertEqual((self.sent(), self.seen()), ([], picture))

    def test_new_numerals_keep_the_place_to_the_pixel(self):
        panel = self.tm1680("titanmec,matrix-size = <8 8>;")
        picture = pixels("###.####", 0, 6)
        panel.write("message", "9__")
        nudge_until(self, 240, self.seen, picture)
        for text in ["8__", "10__"]:
            panel.write("message", text)
            self.assertEqual(self.seen(), picture, text)
