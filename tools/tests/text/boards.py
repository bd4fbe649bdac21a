# SPDX-License-Identifier: GPL-2.0-only
"""The LEDs that real boards have, from Documentation/chips.md, and what a person sees on them."""

from typing import Iterable, NamedTuple, Sequence

Led = tuple[int, int]  # grid and segment
# The lit bars: a at the top, b to f clockwise, and g in the middle
SHAPES = {"": " ", "abcdef": "0", "bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4", "acdfg": "5",
          "acdefg": "6", "abc": "7", "abcdefg": "8", "abcdfg": "9", "g": "-", "d": "_", "efg": "+",
          "abfg": "°", "adef": "C", "dg": "="}


class Digit(NamedTuple):
    bars: list[Led]
    marks: dict[str, list[Led]]  # "." and ":", to its right


class Board(NamedTuple):
    chip: str  # as the simulator attaches it
    digits: list[Digit]

    def picture(self, lit: Sequence[int], turned: bool = False) -> str:
        """Such as "[12:34]". A shape that is no character is given by its bars, as in "<bcg>"."""
        def on(led: Led) -> bool:
            return bool(lit[led[0]] >> led[1] & 1)

        parts = []
        for digit in self.digits:
            bars = "".join(sorted(name for name, led in zip("defabcg" if turned else "abcdefg", digit.bars)
                                  if on(led)))
            parts.append(SHAPES.get(bars, f"<{bars}>"))
            parts += [mark if all(map(on, leds)) else "?" for mark, leds in digit.marks.items()
                      if any(map(on, leds))]
        return f"[{''.join(reversed(parts) if turned else parts)}]"


def row(grids: Iterable[int], marks: str, segments: Sequence[int] = range(8),
        anode: bool = False) -> list[Digit]:
    """Digits whose eighth line lights the one of @marks that is theirs, or nothing for a space."""
    digits = []
    for grid, mark in zip(grids, marks, strict=True):
        leds = [(line, grid) if anode else (grid, line) for line in segments]
        digits.append(Digit(leds[:7], {} if mark == " " else {mark: leds[7:]}))
    return digits


TM1637, TM1650, TM1638 = "tm1637 27 22", "tm1650 22 27", "tm1638 17 27 22"
CLOCK = Board(TM1637, row(range(4), " :  "))
DOTS = Board(TM1637, row(range(4), "...."))
SIX = Board(TM1637, row([2, 1, 0, 5, 4, 3], "......"))
XY_MARKS: list[dict[str, list[tuple[int, int]]]] = [{}, {":": [(2, 7), (3, 7)]}, {".": [(1, 7)]}, {".": [(0, 7)]}]
XY_CLOCK = Board(TM1650, [Digit(digit.bars, marks) for digit, marks in zip(row(range(4), "    "), XY_MARKS)])
# By the line that the manual gives for each
BOARDS = {
    "tm1637": CLOCK,
    "tm1637,dots": DOTS,
    "tm1637,six": SIX,
    "tm1637,dots,digits=000102030405": Board(TM1637, row(range(6), "......")),
    "tm1640": Board("tm1640 27 22", row(range(16), "." * 16)),
    "tm1650": Board(TM1650, row(range(4), "....")),
    "tm1650,segments=00010203040506,colon=02070307": XY_CLOCK,
    "tm1650,segments=0507020304060100,colon=0100":
        Board(TM1650, row(range(4), ".:..", [5, 7, 2, 3, 4, 6, 1, 0])),
    "tm1638-qyf,digits=0302010007060504": Board(TM1638, row([3, 2, 1, 0, 7, 6, 5, 4], "." * 8, anode=True)),
    "tm1629,tm1620,digits=020304,segments=0203060405000107":
        Board("tm1620 17 27 22", row([2, 3, 4], "...", [2, 3, 6, 4, 5, 0, 1, 7])),
}
