# SPDX-License-Identifier: GPL-2.0-only
"""What "titanctl doctor" makes of config.txt, and of the systems that keep it in other ways."""

from harness import on_kernels, overlay
from pi import BOOT, CONFIG, CUSTOM, DEBIAN, PiCase

LED_KEY = "dtoverlay=tm1638-led-key"
PI_4, PI_400, PI_5, ZERO_2 = 0xc03114, 0xc03130, 0xd04170, 0x902120


@on_kernels("plain")
class ConfigCase(PiCase):
    def setUp(self):
        super().setUp()
        self.boot_partition()
        self.apply(overlay('__overrides__ { audio = "x"; spi = "x"; };'))

    def running(self, line=LED_KEY):
        self.attach("tm1638")
        self.config(line)
        self.quiet(self.panel())

    def table(self, *rows):
        """Each row is a config.txt, its one problem with @ for the file, and part of the remedy."""
        for text, cause, remedy in rows:
            with self.subTest(text):
                self.put(CONFIG, text)
                self.finds(cause.replace("@", CONFIG), remedy.replace("@", CONFIG))

    def valid(self, *texts):
        for text in texts:
            with self.subTest(text):
                self.put(CONFIG, text)
                self.assertIn("is valid, and its panel is there", self.sh("titanctl doctor"))


class Parameters(ConfigCase):
    """The firmware has skipped the parameter, and the panel works."""

    def words(self, *rows, line=LED_KEY):
        self.running()
        self.table(*((f"{line},{word}", f"line 1 of @: {cause.replace('*', word)}", f"{remedy}\n")
                     for word, cause, remedy in rows))

    def test_the_whole_report(self):
        self.running()
        self.put(CONFIG, f"# display\r\n{LED_KEY},brightnes=2\r\n")
        self.assertEqual(self.run_sh("titanctl doctor")[1].partition("display (")[0], f"""\
{CONFIG}
  PROBLEM  line 2 of {CONFIG}: tm1638-led-key has no parameter "brightnes"
           Write: brightness=2
  note     change {CONFIG}, and reboot
  note     the firmware skips what it cannot apply, and logs it in: sudo vclog --msg
""")

    def test_unknown_names(self):
        self.words(*((word, f'tm1638-led-key has no parameter "{word.partition("=")[0]}"', remedy)
                     for word, remedy in [
                         ("Brightness=2", "Write: brightness=2"),
                         ("max-brightness=2", "Write: max_brightness=2"),
                         (" brightness = 2", "Write: brightness=2"),
                         ("retian", "Write: retain"),
                         ("swapcolors", "other overlays: tm1638-lkm tm1638-lkm-spi"),
                         ("tm1637", "Write: dtoverlay=tm1637")]))

    def test_a_name_that_is_like_no_other_gets_the_list(self):
        self.running()
        self.put(CONFIG, f"{LED_KEY},key33=1")
        words = self.run_sh("titanctl doctor")[1].split()
        self.assertEqual([words.count(word) for word in ('"key33"', "key1..key32", "clk")], [1, 1, 1])

    def test_numbers(self):
        name = "*: the firmware takes a key's code, not its name"
        self.words(("key1=KEY_UP", name, "Write: key1=103"),
                   ("key2=down", name, "Write: key2=108"),
                   ("key1=KEY_NOPE", name, "input-event-codes.h."),
                   ("key1=65536", "*: the number is too large", "at most 65535."),
                   ("stb=GPIO5", "*: it takes a plain number", "Write: stb=5"),
                   ("clock=100k", "*: it takes a plain number", "unit or fraction."),
                   ("brightness=-1", "*: it takes a plain number", "unit or fraction."),
                   ("stb=017", "*: a leading 0 makes the number octal", "Write: stb=17"),
                   ("brightness=08", "*: a leading 0 makes the number octal", "Write: brightness=8"),
                   ("brightness", "*: it needs a value", "Write brightness= and the value."))

    def test_lists(self):
        pairs = "*: a list is two hex digits an entry, with or without colons"
        self.words(("digits=3:2:1:0:7:6:5:4", pairs, "Write: digits=03:02:01:00:07:06:05:04"),
                   ("digits=3,2,1,0", pairs, "Write: digits=03:02:01:00"),
                   ("digits=0x03:0x0a", pairs, "Write: digits=03:0a"),
                   ("digits=210", pairs, "Write: digits=02:01:00"),
                   ("digits=01234567", "*: an entry is two hex digits, so 23 means line 35",
                    "Write: digits=00:01:02:03:04:05:06:07"))
        self.table((f"{LED_KEY}\ndtparam=keymap={'00' * 33}",
                    f"line 2 of @: keymap={'00' * 33}: the firmware takes at most 32 entries", "own"))

    def test_texts_and_flags(self):
        self.words(('text="HELLO"', "*: the quotes become part of the text", "Write: text=HELLO"),
                   ("text=Hi, you", "text=Hi: a comma ends the text", r"Write: text=Hi\x2c you"),
                   (r"text=a\q", "*: a backslash starts an escape, and this one is not valid",
                    r"\x2c for a comma."),
                   ("text=Hi stb=5", "*: only a comma ends a parameter", "Write: text=Hi,stb=5"),
                   ("repeat=ON", "*: it is a flag, which takes on, off or no value",
                    "Write repeat alone, or leave it out."))

    def test_a_chip_flag_undoes_an_earlier_one_even_when_off(self):
        self.words(("tm1628=off", "*: it undoes tm1638", "the chip that you have."),
                   line="dtoverlay=tm1629,tm1638")

    def test_names_and_types_come_from_the_installed_file(self):
        self.running()
        self.install("mine", """/ { fragment@0 { target-path = "/"; __overlay__ {
                panel: display { compatible = "titanmec,tm1638"; label = "display"; }; }; };
            __overrides__ { nokeys = <&panel>, "linux,keymap?=0"; wide = <0>, "+1";
                anode = <&panel>, "titanmec,common-anode?", <&panel>, "titanmec,matrix-size?=0";
                side = <&panel>, "rotation:0{top=0,bottom=180}"; tiny = <&panel>, "x.0"; }; };""")
        self.table(*((f"dtoverlay=mine,{word}", f"line 1 of @: {word}: {cause}", remedy)
                     for word, cause, remedy in [
                         *((flag, "the firmware takes this flag as on, whatever its value",
                            "Leave it out.") for flag in ("nokeys=off", "wide=0", "anode=no")),
                         ("side=left", "the overlay does not know that value", "one of: top bottom"),
                         ("tiny=256", "the number is too large", "at most 255")]))

    def test_what_is_right_is_left_alone(self):
        line = (rf"{LED_KEY},brightness=0x2,text=1\x2c5,digits=03:02:01:00,key1=103,key2=off"
                "\ndtparam=repeat,retain=off,nokeys=off,stb=17,clock=1000,clock=100000")
        self.running(line)
        self.valid(line)

    def test_each_form_of_parameter_is_seen_to_take_effect(self):
        for chip, line in self.each([("tm1640 27 22", "tm1640,width=16,swapxy,rotate_blocks=90,scroll_pause_ms=500"),
                                     ("tm1680 2 3 0", "tm1680,bus=1,addr=0x72"),
                                     ("tm1620 7 11 10 10", "tm1629-spi,tm1620,bus=0,cs=1")]):
            self.sim(f"attach {chip}")
            self.config(f"dtoverlay={line}")
            self.panel()
            self.valid(f"dtoverlay={line}")


class Lines(ConfigCase):
    def test_as_people_save_it(self):
        self.running(f"{LED_KEY},brightness=2")
        self.install("other", '/ { __overrides__ { rotate = <0>, "=1"; }; };')
        self.put(f"{BOOT}/my panel.txt", f"{LED_KEY}\ninclude missing.txt\n")
        self.valid(f"dtparam=audio=on\r\n\r\n{LED_KEY},brightness=2\r\n",
                   f"\ufeff# {'long ' * 30}\n  {LED_KEY}:brightness=2,  \n#{LED_KEY},nonsense\n",
                   f"{LED_KEY}\n# dim\ngpu_mem=16\ndtparam=brightness=2,audio=on,i2c=on",
                   "include my panel.txt\ndtparam=brightness=2\n",
                   f"{LED_KEY},brightness=2\ndtoverlay=other,bad\ndtparam=rotate=90,worse\n",
                   "device_tree_overlay=tm1638-led-key\ndevice_tree_param=brightness=2\n")

    def test_mistyped(self):
        self.running()
        start = "line 1 of @ does not start with exactly dtoverlay= and a name"
        self.table(
            ("dtoverlay = tm1638-led-key", start, f"Write: {LED_KEY}\n"),
            ("DTOverlay=tm1638-led-key", start, f"Write: {LED_KEY}\n"),
            ("dtoveraly=tm1638-led-key", start, f"Write: {LED_KEY}\n"),
            ('dtoverlay="tm1638-led-key,stb=17"', "line 1 of @ has quotes, which the firmware does "
             "not remove", f"Write: {LED_KEY},stb=17\n"),
            (f"{LED_KEY} stb=17", "line 1 of @ has a space after the overlay's name",
             f"Write: {LED_KEY},stb=17\n"),
            (f"{LED_KEY},stb=17  # mine", "line 1 of @ has a comment, which the firmware may take "
             "as part of the line", f"Write: {LED_KEY},stb=17\n"),
            (f"{LED_KEY}\nbrightness=2", "line 2 of @ is a parameter on a line of its own",
             "Write: dtparam=brightness=2\n"),
            (f"{LED_KEY},\033[2J", r'line 1 of @: tm1638-led-key has no parameter "\x1b[2J"', "stb"))

    def test_encodings(self):
        self.running()
        self.table(*((text, f"line 1 of @ is not seen: {cause}", "UTF-8 without a BOM")
                     for text, cause in [
                         (f"\ufeff{LED_KEY}", "it starts with a byte order mark"),
                         (f"{LED_KEY}\r\n".encode("utf-16"), "the file is saved as UTF-16"),
                         (f"{LED_KEY}\rgpu_mem=16\r", "the file's lines end in CR alone")]))

    def test_98_characters(self):
        line = f"{LED_KEY},text=".ljust(98, "8")
        self.running(line)
        self.valid(f"{line}\r\n")
        self.table((f"{line}8", "line 1 of @ is cut at 98 characters",
                    f"{LED_KEY}\n           dtparam=text={'8' * 69}\n"),
                   (f"{LED_KEY}\n" + "dtparam=text=".ljust(99, "8"),
                    "line 2 of @ is cut at 98 characters", "shorten the longest value"))

    def test_an_included_file_is_named(self):
        self.running()
        self.put(f"{BOOT}/extra.txt", f"\n{LED_KEY},key1=KEY_UP\n")
        self.table(("include extra.txt\n",
                    f"line 2 of {BOOT}/extra.txt: key1=KEY_UP: the firmware takes a key's code, "
                    "not its name", "key1=103"))

    def test_a_parameter_under_another_overlay(self):
        self.running()
        self.install("other", "/ { };")
        self.table((f"{LED_KEY}\ndtoverlay=other\ndtparam=brightness=2",
                    "line 3 of @: brightness=2 goes to other, not to tm1638-led-key",
                    "directly below line 1 of @"),
                   (f"dtparam=brightness=2\n{LED_KEY}",
                    "line 1 of @: brightness=2 goes to the Pi's own tree, not to tm1638-led-key",
                    "directly below line 2 of @"))

    def test_changed_since_the_last_boot(self):
        self.running()
        self.table(*((f"{LED_KEY}\ndtparam={word}", f"line 2 of @: {word} has not taken effect",
                      "Reboot.")
                     for word in ("brightness=2", "stb=5", "text=hi", "repeat", "digits=0100")),
                   ("dtoverlay=tm1637", "line 1 of @ has not taken effect", "Reboot."),
                   (f"{LED_KEY}\ndtoverlay=tm1637,label=clock,clk=5,dio=6",
                    "line 2 of @ has not taken effect", "sudo vclog --msg"),
                   (f"{LED_KEY}\ndtoverlay=tm1637,clk=5", "line 2 of @ has the same label as line 1 of @",
                    "its own label="))


class TwoPanels(ConfigCase):
    def test_lines_that_create_the_same_node(self):
        self.sim("attach tm1637 27 5")
        self.config("dtoverlay=tm1637,dio=5,label=b")  # what the first row merges into
        self.panel("b")
        self.table(*((f"dtoverlay={first}\ndtoverlay={second},label=b",
                      f"line 2 of @ has the same {shared} as line 1 of @, so the two merge into one panel",
                      f"Each module needs its own {fix}")
                     for first, second, shared, fix in [
                         ("tm1637,dio=22", "tm1637,dio=5", "CLK pin", "CLK: move that wire and set clk="),
                         ("tm1637,clk=27", "tm1640,dio=5", "CLK pin", "CLK"),
                         ("tm1638-led-key,stb=5", "tm1629,stb=5,clk=6", "STB pin", "pins"),
                         ("tm1650", "tm1650,dio=22,clk=6", "SDA pin", "pins"),
                         ("tm1629-spi,cs=0", "tm1638-qyf-spi", "chip select", "chip select"),
                         ("tm1680,bus=1,addr=0x72", "tm1680,strap=0", "bus and address", "address")]))

    def test_lines_that_do_not(self):
        for first, second in [("tm1637", "tm1637,clk=5"), ("tm1629-spi", "tm1629-spi,cs=1"),
                              ("tm1680", "tm1680,strap=0"), ("tm1650", "tm1650,bus=1")]:
            self.put(CONFIG, f"dtoverlay={first}\ndtoverlay={second},label=b")
            self.assertEqual(self.run_sh("titanctl doctor")[1].count("has not taken effect"), 2, second)


class Point(ConfigCase):
    def test_it_is_suggested_for_the_old_advice(self):
        self.sim("attach tm1637 27 22")
        for words, suggested in [("dots,colon=0107", True), ("colon=01:07\ndtparam=dots", True), ("dots", False),
                                 ("dots=off,colon=0107", False), ("dots,colon=0107,point", False),
                                 ("point,scroll_pause_ms=700", False)]:
            self.config(f"dtoverlay=tm1637,{words}")
            self.panel()
            self.put(CONFIG, f"dtoverlay=tm1637,{words}")
            output = self.sh("titanctl doctor")
            self.assertEqual("shows 5.5 as 55\n           Write point in place of both." in output, suggested, output)
            self.remove()


class Limits(ConfigCase):
    def test_an_include_loop(self):
        self.running()
        self.put(f"{BOOT}/a.txt", "\ninclude ./config.txt\n")
        self.put(f"{BOOT}/twice.txt", "gpu_mem=16\n")
        self.table((f"{LED_KEY}\ninclude twice.txt\ninclude twice.txt\ninclude a.txt\n",
                    f"line 2 of {BOOT}/a.txt makes an include loop: {BOOT}/./config.txt is already being read",
                    "Remove that line."))

    def test_files_bytes_and_line_length(self):
        self.running()
        self.sh(f">{BOOT}/empty.txt")
        files, filler = f"{LED_KEY}\n" + "include empty.txt\n" * 31, f"{LED_KEY}\n".ljust(256 * 1024, "\n")
        self.put(CONFIG, filler)
        self.sh("titanctl doctor")
        self.valid(files, f"{LED_KEY}\ninclude ../../dev/zero\n")
        for text, cause, fix in [
                (f"{files}include empty.txt", "line 33 of @ is not followed: doctor reads at most 32 files", "merge"),
                (f"{filler}#", "line 262121 of @ and the rest are not checked: doctor reads at most 256 KiB",
                 "shorten"),
                (f"{LED_KEY},digits={'1,' * 10000}",
                 "line 1 of @ is cut at 98 characters, and doctor checks no line over 500", "Shorten")]:
            self.put(CONFIG, text)
            self.finds(cause.replace("@", CONFIG), fix)

    def test_memory(self):
        """Each of these fits in 16 MB of address space."""
        self.running()
        unknown = "".join(f"dtparam=unknown{n}=1\n" for n in range(1000))
        for name, text, end in [
                ("unknown names", f"{LED_KEY}\n{unknown}",
                 "Stopped at the limit of 50 problems. Fix these, and run doctor again.\n"),
                ("above the overlay", f"{unknown}{LED_KEY}", "No problem found.\n"),
                ("valid", f"{LED_KEY}\n" + "dtparam=stb=17\n" * 1000, "No problem found.\n"),
                ("a long list", f"{LED_KEY},digits={'1:' * 10000}", "1 problem found.\n"),
                ("many overlays", f"{LED_KEY}\n" * 1000, "run doctor again.\n"),
                ("Debian", f"{DEBIAN}[none]\n" + f"{LED_KEY}\n" * 1000, "1 problem found.\n")]:
            with self.subTest(name):
                self.put(CONFIG, text)
                self.assertEqual(self.run_sh("(ulimit -v 16384; titanctl doctor) | tail -n1")[1][-len(end):], end)


class NoPanel(ConfigCase):
    def test_no_line(self):
        none = "@ names none of the shipped overlays"
        self.table(("dtparam=audio=on", none, LED_KEY),
                   (f"\n# {LED_KEY}", none, "Remove the # from the start of line 2 of @"))

    def test_no_such_overlay(self):
        self.table(*((f"dtoverlay={name},stb=4",
                      f"line 1 of @ asks for {name}.dtbo, which is not installed", remedy)
                     for name, remedy in [("tm1628", "dtoverlay=tm1629,tm1628\n"),
                                          ("pt6964", "dtoverlay=tm1629,tm1628\n"),
                                          ("tm1651", "dtoverlay=tm1637,tm1651\n"),
                                          ("fd650", "Write: dtoverlay=tm1650\n"),
                                          ("tm1638", "tm1638-led-key"),
                                          ("tm1638_ledkey", f"Write: {LED_KEY}\n"),
                                          ("tm1637.dtbo", "Write: dtoverlay=tm1637\n")]))

    def test_a_damaged_overlay(self):
        whole = self.guest.get(f"{BOOT}/overlays/tm1640.dtbo")
        for blob in b"", whole[:500], whole[:64] + b"\xff" * (len(whole) - 64):
            self.put(f"{BOOT}/overlays/tm16-cut.dtbo", blob)
            self.table(("dtoverlay=tm16-cut", "line 1 of @ asks for tm16-cut.dtbo, which is damaged",
                        "make install"))

    def test_filters(self):
        for revision, filters, hidden_by in [
                (PI_5, "[pi4]", "[pi4]"), (PI_4, "[pi4]", None), (PI_400, "[pi4]", None),
                (PI_4, "[pi400]", "[pi400]"), (ZERO_2, "[pi0w]", None), (ZERO_2, "[pi3]", "[pi3]"),
                (PI_5, "[pi4]\n[all]", None), (PI_5, "[pi4]\n[pi5]", None),
                (PI_5, "[cm5]\n[gpio4=1]", "[cm5]"), (PI_5, "[none]\n[pi5]", "[none]"),
                (PI_4, "[board-type=0x11]", None), (PI_4, "[board-type=0x14]", "[board-type=0x14]"),
                (PI_4, "[0x9abcdef0]", None), (PI_4, "[0x12345678]", "[0x12345678]")]:
            self.apply(overlay(f'serial-number = "100000009abcdef0";'
                               f"system {{ linux,revision = <{revision}>; }};"))
            line = f"line {len(filters.split()) + 1} of @"
            self.table((f"{filters}\n{LED_KEY}", *(
                (f"{line} is under {hidden_by}, which this Pi skips", "[all] above it")
                if hidden_by else (f"{line} has not taken effect", "Reboot."))))
            self.overlays.pop().close()

    def test_lines_for_other_boards_are_no_problem_beside_a_panel(self):
        self.apply(overlay(f"system {{ linux,revision = <{PI_5}>; }};"))
        self.running()
        self.valid(f"[pi4]\ndtoverlay=tm1637,bad\n[pi5]\n{LED_KEY}\n[cm4]\ndtparam=stb=5\n",
                   f"{LED_KEY}\n[gpio4=1]\ndtoverlay=tm1637,label=maybe\n")


class Systems(ConfigCase):
    MISSING = "line 1 of @ asks for tm1637.dtbo, which is not installed"

    def test_raspberry_pi_os_before_bookworm(self):
        self.sh(f"mv {BOOT}/* /boot")
        self.put("/boot/config.txt", "dtoverlay=tm1637")
        self.finds("line 1 of /boot/config.txt has not taken effect", "Reboot.")

    def test_the_line_is_in_the_old_place(self):
        self.put("/boot/config.txt", "DO NOT EDIT THIS FILE\ndtoverlay=tm1637\n")
        self.finds("line 2 of /boot/config.txt is in a file that the firmware does not read",
                   f"Move it to {CONFIG}, and reboot.")

    def test_ubuntu_reads_below_its_prefix(self):
        self.apply(overlay('chosen { os_prefix = "a/"; };'))
        for prefix in "current", "a":
            self.sh(f"mkdir -p {BOOT}/{prefix}/overlays; >{BOOT}/{prefix}/overlays/README")
            self.table(("dtoverlay=tm1637", self.MISSING, f"{BOOT}/{prefix}/overlays has none"))
        self.sh(f"cp {BOOT}/overlays/tm1637.dtbo {BOOT}/a/overlays")
        self.finds(f"line 1 of {CONFIG} has not taken effect", "Reboot.")

    def test_another_overlay_prefix(self):
        self.apply(overlay('chosen { overlay_prefix = "o-"; };'))
        self.sh(f"cp {BOOT}/overlays/tm1640.dtbo {BOOT}/o-tm1640.dtbo")
        self.table(("dtoverlay=tm1637", self.MISSING, f"overlays in {BOOT} are: tm1640\n"))

    def test_a_kernel_update_has_deleted_the_overlays(self):
        self.sh("mkdir -p /usr/share/titan-auxdisplay;"
                f"mv {BOOT}/overlays /usr/share/titan-auxdisplay")
        self.addCleanup(self.sh, "rm -r /usr/share/titan-auxdisplay")
        self.table(("dtoverlay=tm1637", self.MISSING, "Run: sudo titan-overlays\n"))

    def test_debian(self):
        update = '"sudo update-initramfs -u", and reboot'
        self.sh("mkdir -p /etc/default")
        self.table((DEBIAN, "@ names none of the shipped overlays", f"{CUSTOM}, run {update}"))
        self.put(CUSTOM, f"{LED_KEY}\n")
        self.finds(f"line 1 of {CUSTOM} has not been copied to config.txt", update)
        self.running()
        self.valid(f"{DEBIAN}{LED_KEY}\n")
        self.table((f"{DEBIAN}{LED_KEY}\ndtparam=stb=17",
                    "line 4 of @ will be lost at the next kernel update", f"Move it to {CUSTOM}"))
        self.put(CUSTOM, f"{LED_KEY},stb\n")
        self.table((f"{DEBIAN}{LED_KEY},stb\n", f"line 1 of {CUSTOM}: stb: it needs a value", update))

    def test_a_tree_that_takes_no_overlay(self):
        self.put(CONFIG, "dtoverlay=tm1637")
        self.finds("the running device tree has no __symbols__, so no overlay can be applied to it",
                   "Debian's 6.1", "unshare -m sh -c 'mount -t tmpfs none /sys/firmware &&"
                   "mkdir -p /sys/firmware/devicetree/base && titanctl doctor'")

    def test_only_root_may_read_the_file(self):
        self.sh(f"mkdir /etc; echo pat::1000:1000::/:/bin/sh >/etc/passwd; chmod 600 {CONFIG}")
        self.finds(f"only root may read {CONFIG}", "sudo titanctl doctor",
                   "su pat -c 'titanctl doctor'")

    def test_no_pi(self):
        self.sh("rm -r /boot")
        self.finds("the device tree has no node for a panel, and there is no config.txt",
                   "not a Raspberry Pi")
