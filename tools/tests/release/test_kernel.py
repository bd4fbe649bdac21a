# SPDX-License-Identifier: GPL-2.0-only
"""The released modules, compiled overlays and sysfs files."""

from harness import BUILD, Case, Panel, digits
from release.fixtures import released, with_parameters

ONE_TO_EIGHT = [0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f]
CLOCK = [0x06, 0xdb, 0x4f, 0x66]
F = [0x1f, 0x01, 0x01, 0x07, 0x01, 0x01, 0x01, 0x00]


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
        for module, version, name, chip, text, lit in self.each([
                ("tm1629", "1.0", "tm1638-led-key", "tm1638 17 27 22", "12345678", ONE_TO_EIGHT),
                ("tm1680", "1.0", "tm1680", "tm1680 2 3 2", "F", F),
                ("tm1637", "1.1", "tm1637", "tm1637 27 22", "12:34", CLOCK + [0, 0]),
                ("tm1650", "1.1", "tm1650", "tm1650 22 27", "12.34", CLOCK)]):
            self.assertTrue((BUILD / "drivers/titan-core.ko").exists())
            self.assertTrue((BUILD / f"drivers/{module}.ko").exists())
            self.unload_all()
            self.sim(f"attach {chip}")
            self.apply(with_parameters(released(version)[name], ""))
            self.sh("cd /tmp/release && insmod /modules/matrix-keymap.ko && "
                    f"insmod drivers/titan-core.ko && insmod drivers/{module}.ko")
            self.panel().write("message", text)
            self.assertEqual(self.lit(), lit)
            self.assertEqual(self.sh("basename $(readlink /sys/class/leds/display/device/driver)"),
                             f"{module}\n")


class CompiledOverlays(Case):
    def check_boards(self, version, boards):
        for name, parameters, chip, text, lit, key, lamp in self.each(boards):
            self.sim(f"attach {chip}")
            dtbo = released(version)[name]
            self.apply(with_parameters(dtbo, parameters) if parameters else dtbo)
            self.panel().write("message", text)
            if lamp:
                Panel(self.guest, f"display:{lamp}:indicator-1").write("brightness", "1")
            self.until(self.lit, lit)
            if key:
                keypad = self.keypad()
                self.press(k=key[0], ks=1)
                self.assertEqual(keypad.next(), (key[1], 1))

    def test_1_0(self):
        self.check_boards("1.0", [
                ("tm1629", "", "tm1629 17 27 22", "12345678", ONE_TO_EIGHT, (3, 0x2a8), None),
                ("tm1629", "tm1620", "tm1620 17 27 22", "123456", ONE_TO_EIGHT[:6], None, None),
                ("tm1638-led-key", "nokeys stb=5", "tm1638 5 27 22", "1", [0x106] + [0] * 7, None, "red"),
                ("tm1638-lkm", "", "tm1638 17 27 22", "1", [0x206] + [0] * 7, (3, 0x290), "green"),
                ("tm1638-qyf", "", "tm1638 17 27 22", "12345678",
                 [0x6f, 0xf3, 0xbf, 0x6d, 0x45, 0x1d, 0x7d, 0x00], None, None),
                ("tm1680", "addr=0x72", "tm1680 2 3 0", "F", F, None, None),
                ("tm1680-gpio", "", "tm1680 23 24 3", "F", F, None, None)])

    def test_1_1(self):
        self.check_boards("1.1", [
                ("tm1637", "", "tm1637 27 22", "12:34", CLOCK + [0, 0], (2, 0x298), None),
                ("tm1637", "dots colon=0107", "tm1637 27 22", "12:34", CLOCK + [0, 0], None, None),
                ("tm1637", "six", "tm1637 27 22", "12.3456", [0x4f, 0xdb, 0x06, 0x7d, 0x6d, 0x66], None, None),
                ("tm1640", "", "tm1640 27 22", "12345678", ONE_TO_EIGHT + [0] * 8, None, None),
                ("tm1640", "width=8 height=8 flipy", "tm1640 27 22", "F", F[::-1] + [0] * 8, None, None),
                ("tm1650", "segments=00010203040506 colon=02070307", "tm1650 22 27", "12:34",
                 [0x06, 0x5b, 0xcf, 0xe6], (1, 0x290), None),
                ("tm1629", "tm1628", "tm1628 17 27 22", "1234567", ONE_TO_EIGHT[:7], (1, 0x290), None),
                ("tm1638-lkm-spi", "threewire", "tm1638 8 11 10", "1", [0x206] + [0] * 7, (3, 0x290), "green"),
                ("tm1680", "", "tm1680 2 3 2", "F", F, None, None)])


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
        self.apply(with_parameters(released("1.0")["tm1638-led-key"], "stb2=18 text=12.34"))
        self.check_files(self.panel(), {
            "message": ("644", "12.34\n"), "scroll_step_ms": ("644", "500\n"),
            "num_chars": ("444", "16\n"), "align": ("644", "left\n"), "map_seg7": ("644", 128),
            "segments": ("644", "06 db 4f 66" + " 00" * 12 + "\n"),
            "frame": ("644", "0006 00db 004f 0066" + " 0000" * 12 + "\n"),
            "frame_mask": ("444", "03ff" + " 03ff" * 15 + "\n"), "refresh_ms": ("644", "1000\n"),
            "status": ("444", "ok ok\n"), "brightness": ("644", "8\n"), "max_brightness": ("444", "8\n")})
        self.check_files(Panel(self.guest, "display:red:indicator-16"),
                         {"brightness": ("644", "0\n"), "max_brightness": ("444", "1\n")})

    def test_the_clock_module_and_its_keypad(self):
        self.sim("attach tm1637 27 22")
        self.apply(with_parameters(released("1.1")["tm1637"], "text=12:34"))
        self.check_files(self.panel(), {
            "message": ("644", "12:34\n"), "segments": ("644", "06 15b 4f 66\n"), "num_chars": ("444", "4\n"),
            "frame": ("644", "0006 00db 004f 0066 0000 0000\n"), "status": ("444", "ok\n")})
        self.assertEqual(self.sh("cd /sys/class/input/input*; cat poll min max; echo 50 >poll; cat poll"),
                         "20\n0\n10000\n50\n")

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
