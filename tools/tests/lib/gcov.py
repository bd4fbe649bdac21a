# SPDX-License-Identifier: GPL-2.0-only
"""Line coverage of drivers/, from the counters in the guests' kernels."""

import json
import shutil
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

from guest import Guest
from harness import BUILD

COUNTS = BUILD / "guest/coverage"
LEAST_PERCENT = 95


def clear() -> None:
    shutil.rmtree(COUNTS, ignore_errors=True)
    COUNTS.mkdir()


def collect(guest: Guest) -> None:
    folder = Path(tempfile.mkdtemp(dir=COUNTS))
    for path in guest.sh("find /sys/kernel/debug/gcov -path '*/drivers/*.gcda'").splitlines():
        counts = folder / path.rpartition("/drivers/")[2]
        counts.parent.mkdir(parents=True, exist_ok=True)
        counts.write_bytes(guest.get(path))
        shutil.copy(BUILD / "drivers" / counts.relative_to(folder).with_suffix(".gcno"), counts.parent)


def report() -> bool:
    runs: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for counts in COUNTS.rglob("*.gcda"):
        output = subprocess.run(["aarch64-linux-gnu-gcov", "--json-format", "--stdout", counts],
                                check=True, stdout=subprocess.PIPE).stdout
        for file in json.loads(output)["files"]:
            path = (BUILD / file["file"]).resolve()
            if path.is_relative_to(BUILD / "drivers"):
                for line in file["lines"]:
                    runs[str(path.relative_to(BUILD / "drivers"))][line["line_number"]] += line["count"]

    total = covered = 0
    for name, lines in sorted(runs.items()):
        missed = [str(number) for number, count in sorted(lines.items()) if not count]
        total += len(lines)
        covered += len(lines) - len(missed)
        print(f"{name:26} {len(lines) - len(missed):4} of {len(lines):4}",
              *(["missed:", *missed] if missed else []))
    enough = total > 0 and 100 * covered >= LEAST_PERCENT * total
    print(f"{'ok' if enough else 'not ok'} - {covered} of {total} lines of drivers/ ran:",
          f"{100 * covered / max(total, 1):.1f}%, of {LEAST_PERCENT}% needed")
    return enough
