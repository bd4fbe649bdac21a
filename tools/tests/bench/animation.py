# SPDX-License-Identifier: GPL-2.0-only
"""The frame rate of titanctl draw on a 24 x 16 TM1680 at 100 kHz. It needs a kernel with fbdev."""

import harness
from bench import Bench
from guest import Guest
from harness import BUILD, SIM, overlay, tm1680_node

# A start, the two addresses and 48 bytes with their acknowledges, and a stop, at 10 us a bit
WIRE_US = 10 * (1 + 50 * 9 + 1)
FRAMES = 200
# Each frame changes every pixel.
PAIR = b"".join(b"P4 24 16\n" + bytes([byte]) * 48 for byte in (0xff, 0x00))


def play(bench: Bench, command: str) -> tuple[float, float]:
    """Frames a second, from the first transfer to the last, and a transfer's microseconds."""
    bench.sent()
    counters = bench.counted(command)
    log = [line.split() for line in bench.get(f"{SIM}/log").splitlines()]
    # A line has the time, the chip and the bytes.
    bench.assertEqual((counters["transfers"], [len(words) - 2 for words in log]), (FRAMES, [50] * FRAMES))
    return (1e9 * (len(log) - 1) / (int(log[-1][0]) - int(log[0][0])),
            counters["transfers_ns"] / FRAMES / 1000)


def measure(bench: Bench) -> None:
    node = tm1680_node("titanmec,grids = <16>; titanmec,matrix-size = <24 16>;")
    from_file = "titanctl draw --fps 1000 /tmp/frames"
    bench.attach_i2c()
    bench.apply(overlay(f'controller {{ compatible = "titan-auxdisplay,sim-i2c"; i2c-parent = <&i2c1>; {node} }};'))
    bench.quiet(bench.panel())
    bench.put("/tmp/frames", PAIR * (FRAMES // 2))

    # The simulated controller is faster than 100 kHz, so it sleeps for the rest of the wire's time.
    bench.sim(f"adapter delay {round(WIRE_US - play(bench, from_file)[1])}")
    limit = 1e6 / WIRE_US
    for source, command in [("a file", from_file), ("a pipe", "cat /tmp/frames | titanctl draw --fps 1000 -")]:
        rate, us = play(bench, command)
        bench.row(f"24 x 16 animation from {source}",
                  f"{rate:.0f} frames/s (limit {limit:.0f} at 100 kHz); {us:.0f} us a transfer",
                  "at least 0.9 x", rate >= 0.9 * limit and us >= WIRE_US)


def main() -> None:
    harness.running = Guest(BUILD, ["-icount", "shift=0,sleep=off"], "maxcpus=1")
    bench = Bench()
    try:
        harness.running.log()
        bench.setUp()
        for _ in bench.each([None]):
            measure(bench)
    finally:
        harness.running.stop()
    print(f"Targets missed: {bench.missed}")


if __name__ == "__main__":
    main()
