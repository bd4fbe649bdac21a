# SPDX-License-Identifier: GPL-2.0-only
"""Share the tests out among workers, each with its own guest, and count the results."""

import argparse
import multiprocessing
import os
import queue
import sys
import time
import traceback
import unittest
from collections import Counter
from pathlib import Path
from typing import Any, Iterator

import gcov
import harness

WORKERS = int(os.environ.get("TITAN_WORKERS", 2))
SUITES = Path(__file__).resolve().parents[1]


def flatten(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        if isinstance(test, unittest.TestSuite):
            yield from flatten(test)
        else:
            yield test


def outcome(test: unittest.TestCase) -> tuple[str, str]:
    result = unittest.TestResult()
    start = time.monotonic()
    unittest.TestSuite([test]).run(result)
    name = f"{test.id()} ({time.monotonic() - start:.1f} s)"
    problems = [f"{which}\n{text}" for which, text in result.errors + result.failures]
    if problems:
        return "not ok", f"{name}\n    " + "\n".join(problems[:3]).replace("\n", "\n    ")
    return ("skip", f"{test.id()}: {result.skipped[0][1]}") if result.skipped else ("ok", name)


def leaks() -> tuple[str, str]:
    """Run last in a guest. An object must be 5 s old, and be missed by two scans."""
    guest = harness.current_guest()
    guest.sh("rmmod $(grep -o '^tm[0-9]*' /proc/modules) titan-core && sleep 5")
    for _ in range(2):
        guest.put("/sys/kernel/debug/kmemleak", "scan")
    found = guest.get("/sys/kernel/debug/kmemleak").decode()
    harness.check_log(guest.log())
    return ("not ok", f"kmemleak\n{found[:8000]}") if found else ("ok", "kmemleak")


def work(tests: list[unittest.TestCase], taken: Any, results: Any, coverage: bool) -> None:
    try:
        while True:
            with taken.get_lock():
                index = taken.value
                taken.value += 1
            if index >= len(tests):
                break
            results.put(outcome(tests[index]))
        if harness.running and harness.running.has("DEBUG_KMEMLEAK"):
            results.put(leaks())
        if harness.running and coverage:
            gcov.collect(harness.running)
        if harness.virtual and coverage:
            gcov.collect(harness.virtual_guest())
    except Exception:
        results.put(("not ok", traceback.format_exc()))
    finally:
        for guest in filter(None, (harness.running, harness.virtual)):
            guest.stop()


def belongs(test: unittest.TestCase, coverage: bool) -> bool:
    """A folder's __init__.py lists its KERNELS. A test with no guest runs with the first only."""
    folder, *_, method = test.id().split(".")
    kernels = next(each.KERNELS for each in (getattr(test, method), test, sys.modules[folder])
                   if hasattr(each, "KERNELS"))
    if not isinstance(test, harness.Case):
        kernels = [] if coverage else kernels[:1]
    return os.environ["TITAN_KERNEL"] in kernels


def choose(options: argparse.Namespace) -> list[unittest.TestCase]:
    """Slow tests go first, so that no worker is left with one at the end."""
    tests = flatten(unittest.defaultTestLoader.discover(str(SUITES)))
    patterns = options.patterns or (["test_races", ".Allocations"] if options.soak else [""])
    return sorted((test for test in tests
                   if "unittest.loader" in test.id() or any(each in test.id() for each in patterns)
                   and (options.patterns or belongs(test, options.coverage))),
                  key=lambda test: not hasattr(test, "slow"))


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--soak", action="store_true")
    parser.add_argument("--coverage", action="store_true")
    parser.add_argument("patterns", nargs="*")
    options = parser.parse_args()
    if options.soak:
        os.environ["TITAN_SOAK"] = "1"
    if options.coverage:
        gcov.clear()
    tests = choose(options)
    if not tests:
        sys.exit("no test has such a name")

    context = multiprocessing.get_context("fork")
    results = context.Queue()
    shared = (tests, context.Value("i", 0), results, options.coverage)
    workers = [context.Process(target=work, args=shared) for _ in range(min(WORKERS, len(tests)))]
    for worker in workers:
        worker.start()
    counts: Counter[str] = Counter()
    while any(worker.is_alive() for worker in workers) or not results.empty():
        try:
            verdict, text = results.get(timeout=0.2)
        except queue.Empty:
            continue
        counts[verdict] += 1
        print(verdict, "-", text, flush=True)

    if any(worker.exitcode for worker in workers):
        counts["not ok"] += 1
        print("not ok - a worker died")
    if options.coverage:
        counts["ok" if gcov.report() else "not ok"] += 1
    print(f"{counts['ok']} passed, {counts['not ok']} failed, {counts['skip']} skipped")
    return 1 if counts["not ok"] else 0


if __name__ == "__main__":
    sys.exit(main())
