# SPDX-License-Identifier: GPL-2.0-only
"""What users of the release, commit 24f053c, rely on. More may be added; none of this may go.

release/overlays.tar.xz holds the files that "make overlays" gave at that commit, with dtc 1.6.1.
"""

import functools
import os
import re
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, TOP, Case, Panel, digits, dtparam

ONE_TO_EIGHT = [0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f]
F = [0x1f, 0x01, 0x01, 0x07, 0x01, 0x01, 0x01, 0x00]


@functools.cache
def released():
    with tarfile.open(Path(__file__).parent / "overlays.tar.xz") as archive:
        return {Path(each.name).stem: archive.extractfile(each).read() for each in archive}


def with_parameters(dtbo, parameters):
    overlay = dtparam.Overlay(dtbo)
    for word in parameters.split():
        name, _, value = word.partition("=")
        overlay.set(name, value or "true")
    return overlay.finish()


class Modules(Case):
    def unload_all(self):
        """The newest module is listed first, so each comes before those that it needs."""
        for line in self.get("/proc/modules").splitlines():
            if "titan_sim" not in line:
                self.sh(f"rmmod {line.split()[0]}")

    def load_again(self, listing):
        self.unload_all()
        for line in reversed(listing.splitlines()):
            if "titan_sim" not in line:
                self.sh(f"insmod /modules/{line.split()[0].replace('_', '[-_]')}.ko")

    def test_the_insmod_lines_of_the_readme(self):
        self.addCleanup(self.load_again, self.get("/proc/modules"))
        self.sh("mkdir -p /tmp/release && ln -sfn /modules /tmp/release/drivers")
        for module, name, chip, text, lit in self.each([
                ("tm1629", "tm1638-led-key", "tm1638 17 27 22", "12345678", ONE_TO_EIGHT),
                ("tm1680", "tm1680", "tm1680 2 3 2", "F", F)]):
            self.assertTrue((BUILD / "drivers/titan-core.ko").exists())
            self.assertTrue((BUILD / f"drivers/{module}.ko").exists())
            self.unload_all()
            self.sim(f"attach {chip}")
            self.apply(released()[name])
            self.sh("cd /tmp/release && insmod /modules/matrix-keymap.ko && "
                    f"insmod drivers/titan-core.ko && insmod drivers/{module}.ko")
            self.panel().write("message", text)
            self.assertEqual(self.lit(), lit)
            self.assertEqual(self.sh("basename $(readlink /sys/class/leds/display/device/driver)"),
                             f"{module}\n")


class CompiledOverlays(Case):
    def test_they_light_the_same_leds_and_report_the_same_keys(self):
        for name, parameters, chip, text, lit, key, lamp in self.each([
                ("tm1629", "", "tm1629 17 27 22", "12345678", ONE_TO_EIGHT, 0x2a8, None),
                ("tm1629", "tm1620", "tm1620 17 27 22", "123456", ONE_TO_EIGHT[:6], None, None),
                ("tm1638-led-key", "nokeys stb=5", "tm1638 5 27 22", "1", [0x106] + [0] * 7, None, "red"),
                ("tm1638-lkm", "", "tm1638 17 27 22", "1", [0x206] + [0] * 7, 0x290, "green"),
                ("tm1638-qyf", "", "tm1638 17 27 22", "12345678",
                 [0x6f, 0xf3, 0xbf, 0x6d, 0x45, 0x1d, 0x7d, 0x00], None, None),
                ("tm1680", "addr=0x72", "tm1680 2 3 0", "F", F, None, None),
                ("tm1680-gpio", "", "tm1680 23 24 3", "F", F, None, None)]):
            self.sim(f"attach {chip}")
            self.apply(with_parameters(released()[name], parameters) if parameters else released()[name])
            self.panel().write("message", text)
            if lamp:
                Panel(self.guest, f"display:{lamp}:indicator-1").write("brightness", "1")
            self.until(self.lit, lit)
            if key:
                keypad = self.keypad()
                self.press(k=3, ks=1)
                self.assertEqual(keypad.next(), (key, 1))


class Sysfs(Case):
    def check_files(self, panel, files):
        """Each file has a mode, and its text or its size. What can be written takes that back."""
        modes = dict(line.split() for line in self.sh(f"cd {panel.path}; stat -c '%n %a' *").splitlines())
        for name, (mode, content) in files.items():
            data = self.guest.get(f"{panel.path}/{name}")
            self.assertEqual((name, modes[name], len(data) if isinstance(content, int) else data.decode()),
                             (name, mode, content))
        for name, (mode, _) in files.items():
            if mode == "644":
                panel.write(name, self.guest.get(f"{panel.path}/{name}"))

    def test_seven_segments(self):
        self.attach("tm1638")
        self.attach("tm1638", 18)
        self.apply(with_parameters(released()["tm1638-led-key"], "stb2=18 text=12.34"))
        self.check_files(self.panel(), {
            "message": ("644", "12.34\n"), "scroll_step_ms": ("644", "500\n"),
            "num_chars": ("444", "16\n"), "align": ("644", "left\n"), "map_seg7": ("644", 128),
            "segments": ("644", "06 db 4f 66" + " 00" * 12 + "\n"),
            "frame": ("644", "0006 00db 004f 0066" + " 0000" * 12 + "\n"),
            "frame_mask": ("444", "03ff" + " 03ff" * 15 + "\n"), "refresh_ms": ("644", "1000\n"),
            "status": ("444", "ok ok\n"), "brightness": ("644", "8\n"), "max_brightness": ("444", "8\n")})
        self.check_files(Panel(self.guest, "display:red:indicator-16"),
                         {"brightness": ("644", "0\n"), "max_brightness": ("444", "1\n")})

    def test_fourteen_segments(self):
        panel = self.three_wire("tm1629a", digits(range(2), range(15)))
        panel.write("align", "right\n")
        panel.write("message", "2.\n")
        self.check_files(panel, {"map_seg14": ("644", 256), "segments": ("644", "0000 40db\n"),
                                 "align": ("644", "right\n"), "status": ("444", "write-only\n")})

    def test_matrix(self):
        panel = self.tm1680("titanmec,matrix-size = <6 2>;")
        panel.write("align", "center\n")
        panel.write("frame", "3 0x2A 0 0\n0 0 0 0\n")
        self.check_files(panel, {
            "message": ("644", "\n"), "pixels": ("444", "##....\n.#.#.#\n"), "num_chars": ("444", "1\n"),
            "align": ("644", "center\n"), "frame": ("644", "00000003 0000002a" + " 00000000" * 6 + "\n"),
            "frame_mask": ("444", "ffffffff" + " ffffffff" * 7 + "\n"), "max_brightness": ("444", "16\n")})
        self.sim("unplug 0 1")
        self.assertEqual(panel.read("status"), "no-answer\n")
        self.dmesg()


class Titanctl(Case):
    def test_commands_and_exit_codes(self):
        self.assertEqual(self.sh("for words in list show test map doctor '' lsit 'list x' 'show -x' -h --help;"
                                 "do titanctl $words >/dev/null 2>&1; echo -n $?; done"), "11111222200")
        self.tm1680("titanmec,matrix-size = <6 2>;").write("frame", "3 0 0 0 0 0 0 0")
        for command, status, text in [
                ("titanctl list", 0, "  folder       /sys/class/leds/display\n"),
                ("titanctl show", 0, "##....\n"), ("titanctl show -- display", 0, "##....\n"),
                ("titanctl show /sys/class/leds/display", 0, "##....\n"),
                ("titanctl show other", 1, "other"), ("titanctl doctor", 0, "No problem found"),
                ("yes '' | titanctl test --step display", 0, "all segments\n"),
                ("titanctl map display </dev/null", 1, "Mapping display")]:
            with self.subTest(command):
                result = self.run_sh(command)
                self.assertIn(text, result[1])
                self.assertEqual(result[0], status)
        self.spawn("exec titanctl show --watch display").expect(r"##\.\.\.\.\n")


PANEL = ["", "label=front", r"text=a\x2cb", "brightness=2", "max_brightness=3", "rotate=180", "retain",
         "retain=off"]
STROBES = " ".join(f"stb{n}={n + 2}" for n in range(2, 9))
CODES = " ".join(f"key{n}={100 + n}" for n in range(1, 33))
THREE_WIRE = PANEL + [
    "stb=5", "stb2=4", "stb2=4 stb3=5", STROBES, "clk=6 dio=13", "dout=19", "clock=100000",
    "digits=03:02:01:00", "segments=07060504030201", "poll=20 debounce=40", "repeat", "nokeys", "nokeys=on",
    "nokeys stb2=4", "stb2=4 nokeys", "keymap=02:07:01:00", "keymap=02:07:01:00 stb2=4", "key1=103",
    f"{STROBES} {CODES}", f"{CODES} {STROBES}"]
MATRIX = ["width=8", "height=7", "width=8 height=7 swapxy", "width=8 flipx", "width=8 flipy"]
CHIPS = "tm1629 tm1629a tm1629b tm1629c tm1629d tm1638 tm1628 tm1668 tm1620 tm1618".split()
TM1680 = PANEL + MATRIX + [
    "addr=0x72", "addr=114", "addr=0x73", "strap=0", "strap=1 strap2=0 strap3=2 strap4=3", "strap=3", "com16",
    "com16=off", "com16 width=16", "width=16 com16", "pmos", "extclock", "digits=03:01",
    "segments=10:11:12:13:14:15:16", "anode", "com16 anode digits=03:01"]
LINES = {
    "tm1629": THREE_WIRE + MATRIX + ["anode", "anode=off", "tm1628 grids=5"] + [
        line.format(chip) for chip in CHIPS for line in ("{}", "{}=on anode", "anode {}", "key2=28 {}")] + [
        "tm1638 width=8", "width=8 tm1638", "digits=01:00 tm1628", "tm1628 digits=01:00", "nokeys tm1638"],
    "tm1638-led-key": THREE_WIRE,
    "tm1638-lkm": THREE_WIRE + ["swapcolors", f"swapcolors {STROBES}", "stb2=4 swapcolors=on"],
    "tm1638-qyf": THREE_WIRE,
    "tm1680": TM1680 + ["bus=0", "bus=1", "bus=10", "bus=i2c11", "bus=/soc/i2c@7e804000"],
    "tm1680-gpio": TM1680 + ["sda=5 scl=6", "delay=2"],
}


def nodes(dtbo):
    """What an overlay gives the kernel, whatever numbers its fragments and phandles have."""
    return [{f"{path}:{name}": (value.data.hex(), value.references)
             for path, node in fragment.walk() for name, value in node.properties.items() if name != "phandle"}
            for fragment in dtparam.fdt.load(dtbo).children]


class Parameters(unittest.TestCase):
    maxDiff = None

    def test_each_line_gives_the_nodes_that_it_gave(self):
        for name, dtbo in released().items():
            self.assertEqual(set(re.findall(r"(?:^| )(\w+)", " ".join(LINES[name]))),
                             set(dtparam.Overlay(dtbo).parameters))
            today = (BUILD / f"dts/{name}.dtbo").read_bytes()
            for line in LINES[name]:
                with self.subTest(f"{name} {line}"):
                    self.assertEqual(nodes(with_parameters(today, line)), nodes(with_parameters(dtbo, line)))


class Tools(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_dtparam_takes_a_folder_an_output_and_lines(self):
        (self.folder / "tm1629.dtbo").write_bytes(released()["tm1629"])
        output = self.folder / "out"
        for lines, typed, status, properties in [
                (["dtoverlay=tm1629,tm1628", "dtparam=label=a"], "", 0, "titanmec,tm1628\na\n"),
                ([], "# mine\ndtoverlay=tm1629,label=b\n", 0, "titanmec,tm1629\nb\n"),
                (["dtoverlay=tm1629,lable=c"], "", 1, ""), (["dtoverlay=missing"], "", 1, ""),
                (["--wrong"], "", 2, "")]:
            with self.subTest(lines):
                output.unlink(missing_ok=True)
                result = subprocess.run([TOP / "tools/emu/dtparam.py", self.folder, output, *lines],
                                        input=typed, text=True, capture_output=True)
                self.assertEqual((result.returncode, bool(result.stderr)), (status, bool(status)))
                node = "/fragment@0/__overlay__/display-stb17"
                self.assertEqual(subprocess.run(["fdtget", output, node, "compatible", node, "label"],
                                                text=True, capture_output=True).stdout, properties)

    def test_each_make_target_has_something_to_run(self):
        (self.folder / "Makefile").write_text("modules clean:\n\techo kernel $@\n")
        for target in ("all modules overlays clean install uninstall load unload deb demo test soak "
                       "coverage test-kernels test-delays test-install bench lint").split():
            with self.subTest(target):
                commands = subprocess.run(["make", "-nBs", "-C", TOP, f"KDIR={self.folder}", target],
                                          env={"PATH": os.environ["PATH"]}, text=True, check=True,
                                          stdout=subprocess.PIPE).stdout
                self.assertTrue(commands)
                self.assertEqual("echo kernel modules" in commands, target in ("all", "modules", "load"))
                self.assertEqual("-o tm1629.dtbo" in commands, target in ("all", "overlays"))
                for script in re.findall(r"^tools/\S+", commands, re.M):
                    self.assertTrue(os.access(TOP / script, os.X_OK), script)
