# SPDX-License-Identifier: GPL-2.0-only
"""What of titanctl the guests cannot show, having no network and no locales.

It runs on this machine, in mount and network namespaces where /sys/class is a folder of plain files.
"""

import os
import re
import shlex
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from harness import TOP, Case

PANEL = {"device/of_node/compatible": "titanmec,tm1680\0", "frame": "0\n", "frame_mask": "ff\n", "message": "\n",
         "num_chars": "16\n", "align": "left\n", "scroll_step_ms": "500\n"}
RUN_DIR = "mount -t tmpfs none /run && mkdir /run/titan-auxdisplay"
NAMESPACES = ["unshare", "--map-root-user", "--mount", "--net"]


def run(*words):
    return subprocess.run(words, check=True, text=True, stdout=subprocess.PIPE).stdout


class Version(Case):
    def test_it_is_that_of_the_modules(self):
        version = run("bash", "-c", '. "$0"; echo "$PACKAGE_VERSION"', TOP / "dkms.conf")
        self.assertEqual(self.sh("titanctl --version"), f"titanctl {version}")

    def test_help_is_a_command_too(self):
        self.assertEqual(self.sh("titanctl help"), self.sh("titanctl --help"))


class Clock(unittest.TestCase):
    until = Case.until
    clock = None

    def setUp(self):
        run("bash", "-ec", '. "$0"; need gcc libc6-dev iproute2 locales', TOP / "tools/tests/qemu/lib.sh")
        self.environment = {"PATH": os.environ["PATH"] + ":/usr/sbin"}
        if subprocess.run([*NAMESPACES, "sh", "-c", "mount --bind /tmp /sys/class && ip link add type veth"],
                          env=self.environment, capture_output=True).returncode:
            self.skipTest("this machine allows no mount and network namespaces with veth links")
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        # In memory, since waiting for a disk would count as wake-ups.
        (self.folder / "class").symlink_to(self.enterContext(tempfile.TemporaryDirectory(dir="/dev/shm")))
        self.panel = self.folder / "class/leds/display"
        (self.panel / "device/of_node").mkdir(parents=True)
        run("cp", "-r", TOP / "tools/titanctl", TOP / "drivers", self.folder)
        run("make", "-sB", "-C", self.folder / "titanctl", "CFLAGS=-O0", "DRIVERS=../drivers")

    def start(self, options, **environment):
        """The first message shows that it is in its namespaces, so the clock before must have ended."""
        if self.clock:
            self.clock.kill()
            self.clock.wait()
        for name, text in PANEL.items():
            (self.panel / name).write_text(text)
        self.clock = self.enterContext(subprocess.Popen(
            [*NAMESPACES, "sh", "-c", f"mount --bind class /sys/class && {RUN_DIR} && exec titanctl/titanctl clock {options}"],
            cwd=self.folder, env=self.environment | environment))
        self.addCleanup(self.clock.kill)
        self.until(lambda: bool(self.message()))

    def message(self):
        """A plain file is empty for a moment at each write."""
        while not (text := (self.panel / "message").read_text()):
            pass
        return text[:-1]

    def ip(self, commands):
        for command in commands.split(";"):
            subprocess.run(["nsenter", "-t", str(self.clock.pid), "--user", "--net", "--preserve-credentials",
                            "ip", *shlex.split(command)], env=self.environment, check=True)

    def wakes(self):
        return int(re.search(r"^voluntary_ctxt_switches:(.*)", Path(f"/proc/{self.clock.pid}/status").read_text(),
                             re.M)[1])

    def follows_the_address(self):
        self.start("--pages ip")
        for commands, text in [
                ("link set lo up; link add eth0 type veth peer name wlan0; link set eth0 up; link set wlan0 up",
                 "----"),
                ("address add 169.254.3.4/16 dev eth0", "169.254.3.4"),
                ("address add 192.0.2.5/24 dev eth0", "192.0.2.5"),
                ("address add 198.51.100.200/24 dev wlan0; route add default dev wlan0 metric 600",
                 "198.51.100.200"),
                ("route add default dev eth0 metric 100", "192.0.2.5"),
                # The other end of the cable, so eth0 keeps its address and loses its carrier.
                ("link set wlan0 down", "----")]:
            self.ip(commands)
            self.until(self.message, text)

    def takes_the_order_of_the_date_from_the_locale(self):
        for locale, pattern in [("en_GB", r"\w{3} \d+ \w{3} \d{4}"), ("en_US", r"\w{3} [A-Z]\w\w \d+ \d{4}")]:
            run("localedef", "-i", locale, "-f", "ISO-8859-1", self.folder / locale)
            self.start("--pages date", LANG=locale, LOCPATH=str(self.folder))
            self.assertRegex(self.message(), f"^{pattern}$")

    def wakes_twice_a_second(self):
        """A slow machine wakes it less often, never more."""
        self.start("")
        self.until(lambda: ":" in self.message(), False)
        self.until(lambda: ":" in self.message(), True)
        start, before = time.monotonic(), self.wakes()
        time.sleep(2)
        self.assertLessEqual(self.wakes() - before, 2 * (time.monotonic() - start) + 2)

    def test_on_this_machine(self):
        """One test, so that titanctl is built once."""
        for check in (self.takes_the_order_of_the_date_from_the_locale, self.wakes_twice_a_second,
                      self.follows_the_address):
            with self.subTest(check.__name__):
                check()
