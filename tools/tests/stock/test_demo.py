# SPDX-License-Identifier: GPL-2.0-only
"""make demo, with no terminal."""

import os
import subprocess
import unittest
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]


def demo(board):
    return subprocess.run(["make", "-s", "-C", TOP, "demo"], env={**os.environ, "BOARD": board},
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)


class Demo(unittest.TestCase):
    slow = True

    def test_the_tour_draws_the_text_and_presses_a_key(self):
        tour = demo("")
        self.assertEqual(tour.returncode, 0, tour.stdout + tour.stderr)
        self.assertIn("""
$ echo 12.34 > /sys/class/leds/display/message
          ----     ----
     |        |        |   |    |
          ----     ----     ----
     |   |             |        |
          ----  .  ----
( ) 1    ( ) 2    ( ) 3    ( ) 4    ( ) 5    ( ) 6    ( ) 7    ( ) 8
""", tour.stdout)
        self.assertIn("\n(*) 1    ( ) 2    ( ) 3", tour.stdout)
        self.assertIn("$ board press 3\n/dev/input/event0: KEY_MACRO3 pressed\n", tour.stdout)

    def test_a_clock_shows_its_colon(self):
        tour = demo("tm1637")
        self.assertEqual(tour.returncode, 0, tour.stdout + tour.stderr)
        self.assertIn("""
$ echo 12:34 > /sys/class/leds/display/message
          ----     ----
     |        | o      |   |    |
          ----     ----     ----
     |   |      o      |        |
          ----     ----
""", tour.stdout)
        self.assertIn("$ board press 3\n/dev/input/event0: KEY_MACRO3 pressed\n", tour.stdout)

    def test_an_unknown_board_is_refused(self):
        tour = demo("tm1234")
        self.assertEqual(tour.returncode, 2)
        self.assertIn("tm1680 or tm1680-gpio, not 'tm1234'", tour.stderr)
