# SPDX-License-Identifier: GPL-2.0-only
"""mutants.py BUILD 'SUITE|MODULE|WHAT IT LACKS'...: the half of check-delays.sh that needs a guest.

Each suite must pass in the build's own KUnit module, and fail in the module that is given.
"""

import re
import sys
from pathlib import Path

from guest import Guest


def complaint(guest: Guest, suite: str, module: str) -> str:
    """The first case of the suite that fails and what the chip said of it, or nothing."""
    guest.put("/sys/module/kunit/parameters/filter_glob", suite)
    text = guest.sh(f"insmod {module} && cat /sys/kernel/debug/kunit/{suite}/results && "
                    "rmmod titan-kunit", 600)
    case = re.search(r"^ +not ok \d+ (\w+)", text, re.M)
    if not case:
        return ""
    breach = re.search(r'"chip \d+: (.*)"', text[:case.start()])
    return case[1] + (f" ({breach[1]})" if breach else "")


def main() -> int:
    mutants = [argument.split("|") for argument in sys.argv[2:]]
    guest = Guest(Path(sys.argv[1]))
    for suite in {suite for suite, _, _ in mutants}:
        if found := complaint(guest, suite, "/modules/titan-kunit.ko"):
            print(f"not ok - with every delay in place, {found} fails")
            return 1

    status = 0
    for suite, module, name in mutants:
        guest.put("/tmp/mutant.ko", Path(module).read_bytes())
        if found := complaint(guest, suite, "/tmp/mutant.ko"):
            print(f"ok - without {name}: {found}")
        else:
            print(f"not ok - without {name}, no timing test fails")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
