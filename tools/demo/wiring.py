# SPDX-License-Identifier: GPL-2.0-only
"""wiring.py DTB FOLDER: wire a simulated board as the panel's node in a device tree says.

FOLDER/wiring is for board.c. An LED is the number (16 x chip + grid) x 32 + segment, or -1.

    sim COMMAND         what the simulator is told at boot
    levels N            the chip's brightness levels
    digit LED...        7 or 14 segments, the dot and the colon
    row LED...          a row of pixels
    lamp LED NAME       a single LED
    key CHIP K KS       the pins of the next key

FOLDER/settings gets the panel's directory, and a text that suits it, for the guest's scripts.
"""

import shlex
import struct
import sys
from pathlib import Path
from typing import Iterator

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "dtparam"))
from fdt import Node, parse  # noqa: E402

ABSENT = 0xff
GREEN = 2
# The number of each chip's lowest K pin, where that is not 1.
FIRST_K = {"tm1629": 0, "tm1629b": 0, "tm1629c": 0, "tm1629d": 0, "tm1618": 2}


def data(node: Node, name: str) -> bytes:
    return node.properties[name].data if name in node.properties else b""


def text(node: Node, name: str) -> str:
    return data(node, name).partition(b"\0")[0].decode(errors="surrogateescape")


def cells(node: Node, name: str) -> list[int]:
    return [cell for cell, in struct.iter_unpack(">I", data(node, name))]


def pins(node: Node, *names: str) -> list[int]:
    return [pin for name in names for pin in cells(node, f"{name}-gpios")[1::3]]


def led(chip: int, grid: int, segment: int) -> int:
    return -1 if ABSENT in (grid, segment) else (16 * chip + grid) * 32 + segment


class Board:
    def __init__(self, tree: Node) -> None:
        self.bus, self.node = next(
            (parent, node) for _, parent in tree.walk() for node in parent.children
            if text(node, "compatible").startswith(("titanmec,", "fdhisi,")))
        self.model = text(self.node, "compatible").partition(",")[2]
        self.resistor: list[int] = []
        self.chips = self.connect()

    def has(self, flag: str) -> bool:
        return flag in self.node.properties

    def panel_led(self, grid: int, segment: int) -> int:
        """An LED whose grid is counted through all the chips."""
        grids = 16 if self.model in ("tm1640", "tm1680") else 8
        return -1 if grid == ABSENT else led(*divmod(grid, grids), segment)

    def connect(self) -> list[list[int]]:
        """Each chip's arguments for the simulator's "attach"."""
        if i2c := pins(self.bus, "sda", "scl"):
            return [[*i2c, straps] for straps in cells(self.node, "titanmec,address-straps")] or [i2c]
        if spi := cells(self.bus, "pins"):
            clock, mosi, miso = spi
            self.resistor = [] if self.has("spi-3wire") else [miso, mosi]
            strobe = pins(self.bus, "cs")[cells(self.node, "reg")[0]]
            return [[strobe, clock, miso if self.resistor else mosi]]
        shared = pins(self.node, "clk", "dio", "dout")
        return [[strobe, *shared] for strobe in pins(self.node, "stb")] or [shared]

    def digits(self) -> list[list[int]]:
        segments = data(self.node, "titanmec,segment-lines")
        if len(segments) in (7, 14) or self.has("titanmec,colon-is-point"):
            segments = segments[:14 if len(segments) >= 14 else 7] + bytes([ABSENT])
        anode = self.has("titanmec,common-anode")
        digits = [[led(chip, s, line) if anode else led(chip, line, s) for s in segments] + [-1]
                  for chip in range(len(self.chips))
                  for line in data(self.node, "titanmec,digit-lines")]
        colon = data(self.node, "titanmec,colon-leds")
        if len(digits) > 1 and len(colon) > 1:
            middle = digits[len(digits) // 2 - 1]
            middle[-1] = self.panel_led(colon[0], colon[1])
            # One LED cannot be in two places.
            if middle[-2] == middle[-1]:
                middle[-2] = -1
        return digits

    def rows(self) -> list[list[int]]:
        width, height = cells(self.node, "titanmec,matrix-size") or (0, 0)
        block_turns = sum(cells(self.node, "titanmec,block-rotation")) % 360 // 90

        def pixel(chip: int, x: int, y: int) -> int:
            for _ in range(block_turns):
                x, y = x & ~7 | 7 - y % 8, y & ~7 | x % 8
            x = width - 1 - x if self.has("titanmec,flip-x") else x
            y = height - 1 - y if self.has("titanmec,flip-y") else y
            return led(chip, x, y) if self.has("titanmec,swap-xy") else led(chip, y, x)
        return [[pixel(chip, x, y) for chip in range(len(self.chips)) for x in range(width)]
                for y in range(height)]

    def lamps(self) -> list[tuple[int, str]]:
        lamps = sorted((cells(node, "color") == [GREEN], *cells(node, "reg"))
                       for node in self.node.make("leds").children)
        return [(self.panel_led(grid, segment), f"{'green' if green else ''}{grid + 1}")
                for green, grid, segment in lamps]

    def keys(self) -> Iterator[tuple[int, int, int]]:
        for row, column in struct.iter_unpack("BB2x", data(self.node, "linux,keymap")):
            if self.model == "tm1650":
                yield 0, column + 1, row + 1
            else:
                yield row // 4, row % 4 + FIRST_K.get(self.model, 1), column + 1

    def wiring(self) -> Iterator[tuple[object, ...]]:
        yield from (("sim attach", self.model, *chip) for chip in self.chips)
        if self.resistor:
            yield "sim resistor", *self.resistor
        yield "levels", {"tm1680": 16, "fd655": 3}.get(self.model, 8)
        yield from (("digit", *digit) for digit in self.digits())
        yield from (("row", *row) for row in self.rows())
        yield from (("lamp", *lamp) for lamp in self.lamps())
        yield from (("key", *key) for key in self.keys())

    def sample_text(self) -> str:
        digits = self.digits()
        if any(digit[-1] >= 0 for digit in digits):
            return "12:34"
        return "12.34" if not digits or digits[0][-2] >= 0 else "1234"


def main() -> None:
    dtb, folder = map(Path, sys.argv[1:])
    try:
        board = Board(parse(dtb.read_bytes()))
    except IndexError:
        sys.exit("wiring.py: the simulated SPI controller has no such chip select")
    (folder / "wiring").write_text("".join(" ".join(map(str, line)) + "\n" for line in board.wiring()))
    with open(folder / "settings", "a", errors="surrogateescape") as settings:
        panel = shlex.quote(f"/sys/class/leds/{text(board.node, 'label')}")
        # The second is for commands that the guest prints.
        print(f"PANEL={panel} QUOTED_PANEL={shlex.quote(panel)} TEXT={board.sample_text()}", file=settings)


if __name__ == "__main__":
    main()
