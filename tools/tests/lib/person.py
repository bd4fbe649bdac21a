# SPDX-License-Identifier: GPL-2.0-only
"""Someone who answers "titanctl map" by looking at a simulated panel.

A board is a dict from (grid, segment) to what is soldered there: (digit, part) with digits
counted from 1, an icon's name, or for a matrix (x, y). titanctl never sees it.
"""

import re
from typing import Callable, Iterable, Sequence

Led = tuple[int, int]
Thing = str | tuple[int, str] | tuple[int, int]
Board = dict[Led, Thing]

SEVEN = tuple("abcdefg.")
FOURTEEN = ("a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m", ".")
NUMERALS = {"bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4", "acdfg": "5", "acdefg": "6",
            "abc": "7", "abcdefg": "8", "": "-"}
# The row and column of each part in titanctl's drawing of a digit
PLACES = {
    SEVEN: {"a": (0, 1), "b": (1, 5), "c": (3, 5), "d": (4, 1), "e": (3, 0), "f": (1, 0),
            "g": (2, 1), ".": (4, 7)},
    FOURTEEN: {"a": (0, 1), "b": (1, 6), "c": (3, 6), "d": (4, 1), "e": (3, 0), "f": (1, 0),
               "g1": (2, 1), "g2": (2, 4), "h": (1, 1), "i": (1, 3), "j": (1, 5), "k": (3, 1),
               "l": (3, 3), "m": (3, 5), ".": (4, 7)},
}


def regular(digits: Iterable[int], segments: Sequence[int], anode: bool = False) -> Board:
    parts = SEVEN if len(segments) <= len(SEVEN) else FOURTEEN
    return {(line, place) if anode else (place, line): (digit, part)
            for digit, place in enumerate(digits, 1) for line, part in zip(segments, parts)}


class Person:
    """Subclasses say what to do with a question, given what is lit."""

    def __init__(self, board: Board, lit: Callable[[], set[Led]]) -> None:
        self.board = board
        self.lit = lit

    def seen(self) -> set[Thing]:
        return {self.board[led] for led in self.lit() if led in self.board}

    def answer(self, question: str) -> str:
        if "Is anything lit?" in question:
            return "y" if self.seen() else "n"
        if "Which LED is lit?" in question:
            if not self.seen():
                return "-"
            (thing,) = self.seen()
            return f"icon {thing}" if isinstance(thing, str) else f"{thing[0]}{thing[1]}"
        if "show exactly this?" in question:
            drawing = question[:question.index("Does the panel")].split("\n")[:-1]
            return "y" if self.drawn(drawing) == self.seen() else "n"
        if "That is all." in question:
            return "done"
        return self.describe(question)

    def drawn(self, lines: list[str]) -> set[Thing]:
        raise NotImplementedError

    def describe(self, question: str) -> str:
        raise NotImplementedError


def segments_in(things: Iterable[Thing]) -> set[tuple[int, str]]:
    return {(thing[0], str(thing[1])) for thing in things
            if not isinstance(thing, str) and thing[1] != ":"}


class AtDigits(Person):
    def __init__(self, board: Board, lit: Callable[[], set[Led]]) -> None:
        super().__init__(board, lit)
        self.segments = segments_in(board.values())
        self.count = max(digit for digit, _ in self.segments)
        self.parts: tuple[str, ...] = FOURTEEN if (1, "g1") in self.segments else SEVEN

    def drawn(self, lines: list[str]) -> set[Thing]:
        bands = lines[-5 * ((self.count + 7) // 8):]
        return {(d + 1, part) for d in range(self.count)
                for part, (row, column) in PLACES[self.parts].items()
                if bands[d // 8 * 5 + row].ljust(80)[d % 8 * 9 + column] != " "}

    def describe_grid(self) -> str:
        seen = segments_in(self.seen())
        if not seen:
            return "-"
        digit, part = min(seen)
        if seen == {each for each in self.segments if each[0] == digit}:
            return str(digit)
        return part if {each[1] for each in seen} == {part} else "mixed"

    def describe(self, question: str) -> str:
        if "What does the panel have" in question:
            return str(len(self.parts) - 1)
        if "How many digits" in question:
            return str(self.count)
        if "What is lit?" in question:
            return self.describe_grid()
        match = re.search(r"Type the (segment|numeral) that .* (\d+) shows", question)
        assert match, question
        seen = segments_in(self.seen())
        digits = [sorted(part for digit, part in seen if digit == d + 1)
                  for d in range(int(match[2]))]
        if match[1] == "numeral":
            words = [NUMERALS.get("".join(parts).replace("g1g2", "g"), "") for parts in digits]
        else:
            words = ["" if len(parts) > 1 else "".join(parts) or "-" for parts in digits]
        return "".join(words) if all(words) else "mixed"


class AtMatrix(Person):
    def drawn(self, lines: list[str]) -> set[Thing]:
        rows = [line for line in lines if re.fullmatch("[#.]+", line)]
        return {(x, y) for y, row in enumerate(rows) for x, pixel in enumerate(row) if pixel == "#"}

    def describe(self, question: str) -> str:
        pixels = [(thing[0], int(thing[1])) for thing in self.seen() if not isinstance(thing, str)]
        xs, ys = {x for x, _ in pixels}, {y for _, y in pixels}
        if "What does the panel have" in question:
            return "matrix"
        if "a row or a column" in question:
            return "column" if (min(pixels)[0], min(pixels)[1] + 1) in pixels else "row"
        if "In which" in question:
            return str(1 + min(xs if "column" in question else ys))
        if "How many pixels" in question:
            return str(len(xs if "wide" in question else ys))
        assert "Which corner" in question, question
        area = [thing for thing in self.board.values() if not isinstance(thing, str)]
        right, bottom = max(area)
        corners = [(0, 0), (right, 0), (0, bottom), (right, bottom), pixels[0]]
        return str(1 + corners.index(pixels[0]))
