# SPDX-License-Identifier: GPL-2.0-only
"""For install/debian/recipes.py, in its guest: the manual's pages, an ordinary user, and the simulated boards."""

import contextlib
import os
import re
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

HERE = Path(__file__).parent
SIM = Path("/sys/kernel/debug/titan-sim")
PANEL = Path("/sys/class/leds/display")
HOME = Path("/home/pi")
TIMEOUT = 180
SHAPES = {"0": 0x3f, "1": 0x06, "2": 0x5b, "3": 0x4f, "4": 0x66, "5": 0x6d, "6": 0x7d, "7": 0x07,
          "8": 0x7f, "9": 0x6f, " ": 0x00, "-": 0x40, "°": 0x63, "%": 0x52, "A": 0x77, "b": 0x7c,
          "C": 0x39, "d": 0x5e, "E": 0x79, "e": 0x79, "F": 0x71, "g": 0x3d, "H": 0x76, "h": 0x74,
          "L": 0x38, "l": 0x38, "N": 0x37, "n": 0x54, "O": 0x3f, "o": 0x5c, "P": 0x73, "r": 0x50,
          "S": 0x6d, "s": 0x6d, "t": 0x78, "u": 0x1c, "_": 0x08, "a": 0x77}


class Page:
    """A page of the manual, which remembers the examples that no test has asked for."""

    def __init__(self, name: str) -> None:
        self.text = next((HERE / "manual").rglob(name)).read_text()
        self.examples: list[str] = re.findall(r"^```\w+\n(.*?)^```", self.text, re.M | re.S)
        self.untested = set(self.examples)

    def example(self, containing: str) -> str:
        (example,) = [example for example in self.examples if containing in example]
        self.untested.discard(example)
        return example


def root(command: str) -> str:
    return subprocess.run(command, shell=True, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def wait_for(probe: Callable[[], object], expected: object = True) -> None:
    deadline = time.monotonic() + TIMEOUT
    seen: list[object] = []
    while (now := probe()) != expected:
        seen += [now] * (now not in seen)
        assert time.monotonic() < deadline, f"expected {expected}, and saw {seen[:40]}"
        time.sleep(0.05)


@contextlib.contextmanager
def running(*command: str, complaints: str = "") -> Iterator["subprocess.Popen[bytes]"]:
    """Run a command as the user until Ctrl-C. Its standard error must match the pattern."""
    environment = {"USER": "pi", "HOME": str(HOME), "PATH": "/usr/local/bin:/usr/bin", "LANG": "C.UTF-8"}
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, user="pi", group="pi", extra_groups=["video", "input"],
                                   env=environment, cwd=HOME, start_new_session=True,
                                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=errors)
        try:
            yield process
        finally:
            errors.seek(0)
            said = errors.read()
            print(said, end="")
            # A background job ignores Ctrl-C.
            for number in (signal.SIGINT, signal.SIGTERM):
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, number)
            process.wait(TIMEOUT)
        assert re.fullmatch(complaints, said, re.S), f"{command} complains: {said}"


def run(*command: str, complaints: str = "") -> None:
    with running(*command, complaints=complaints) as process:
        assert process.wait(TIMEOUT) == 0, f"{command} fails"


def keypad_is_open(process: "subprocess.Popen[bytes]") -> bool:
    """Whether a process of this session has the keys open, so that no press is lost."""
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if os.getsid(int(folder.name)) == process.pid and any(
                    os.readlink(fd).startswith("/dev/input/") for fd in folder.glob("fd/*")):
                return True
    return False


def unbind() -> None:
    if PANEL.exists():
        device = (PANEL / "device").resolve()
        (device / "driver/unbind").write_text(device.name)
        root("udevadm settle")


@dataclass
class Board:
    """Every board of recipes.txt has the label "display", so only one is bound at a time."""

    chip: int
    driver: str
    device: str

    def bind(self) -> None:
        unbind()
        Path(self.driver, "bind").write_text(self.device)
        root("udevadm settle")

    def state(self) -> dict[str, str]:
        line = (SIM / "state").read_text().splitlines()[self.chip]
        return dict(re.findall(r"(\w+)=(\S+)", line))

    def lit(self) -> list[int]:
        state = self.state()
        return [int(word, 16) * int(state["on"]) for word in state["lit"].split(",")]

    def digits(self) -> str:
        return bytes(self.lit()[:4]).hex(" ")

    def shows(self, *pictures: str) -> None:
        """Wait for each picture on a clock module in turn. Its colon is bit 7 of the second digit."""
        for picture in pictures:
            words = [SHAPES[character] for character in picture.replace(":", "")]
            words[1] |= 0x80 * (picture[2] == ":")
            wait_for(self.digits, bytes(words).hex(" "))

    @contextlib.contextmanager
    def holding(self, key: int) -> Iterator[None]:
        (SIM / "control").write_text(f"key {self.chip} 1 {key} 1")
        yield
        (SIM / "control").write_text(f"key {self.chip} 1 {key} 0")

    def press(self, key: int) -> None:
        """A press that lasts just until the driver reports it, however busy the host is."""
        with open("/dev/titan/display/keys", "rb", buffering=0) as events:
            with self.holding(key):
                events.read(4096)
            events.read(4096)
