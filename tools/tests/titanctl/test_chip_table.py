# SPDX-License-Identifier: GPL-2.0-only
"""titanctl's chip table, which its build makes from the drivers' sources."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import TOP

# A file in drivers/chips, the description of a new chip, and its row in the match table.
NEW = [("tm1629/table.c", "tm1629_chip xy1_chip", ".keys = { 3, 10, 4, { 2 } },", "acme,xy1", "xy1"),
       ("tm1637/main.c", "tm1637_chip xy2_chip", ".key_rows = 1,\n\t.key_cols = 6,", "acme,xy2", "xy2"),
       ("tm1650.c", "tm1650_chip xy3_chip", ".key_rows = 3,", "acme,clone", "xy3")]
PROGRAM = r"""
#include <stdio.h>
#include "lib/chip.h"
int main(int argc, char **argv)
{
    while (*++argv) {
        const struct chip *chip = find_chip(*argv);

        if (chip)
            printf("%s %s %s %dx%d %s\n", chip_name(chip), chip->module, bus_name(chip->bus),
                   chip->keys.rows, chip->keys.columns, chip->clone_of ?: "-");
    }
}
"""


class ChipTable(unittest.TestCase):
    def test_a_chip_added_to_a_driver_is_known(self):
        top = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for path in "drivers", "tools/titanctl":
            shutil.copytree(TOP / path, top / path, ignore=shutil.ignore_patterns("*.o", "*.inc"))
        tool, objects = top / "tools/titanctl", ["lib/chip.o", "lib/dt.o", "lib/util.o"]

        def look_up(*names):
            subprocess.run(["make", "-s", "CFLAGS=-O0", *objects], cwd=tool, check=True)
            subprocess.run(["cc", "-I.", *objects, "-xc", "-"], input=PROGRAM, text=True, cwd=tool, check=True)
            return subprocess.check_output([tool / "a.out", *names], text=True).splitlines()

        self.assertEqual(look_up("acme,xy1", "titanmec,tm1668", "fdhisi,fd620", "fdhisi,fd655", "titanmec,tm1680"),
                         ["tm1668 tm1629 platform 2x10 -", "fd620 tm1629 platform 1x7 -",
                          "fd655 tm1650 i2c 0x0 -", "tm1680 tm1680 i2c 0x0 -"])
        for file, declaration, keys, compatible, model in NEW:
            path, row = top / "drivers/chips" / file, "\t{ .compatible"
            path.write_text(path.read_text().replace(
                "\nstatic const struct", f"\nstatic const struct {declaration} = {{\n\t{keys}\n}};\nstatic const struct", 1
            ).replace(row, f'{row} = "{compatible}", .data = &{model}_chip }},\n{row}', 1))
        self.assertEqual(look_up("acme,xy1", "acme,xy2", "acme,clone"),
                         ["xy1 tm1629 platform 3x10 -", "xy2 tm1637 platform 1x6 -", "clone tm1650 i2c 3x7 xy3"])
