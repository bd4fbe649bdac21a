# SPDX-License-Identifier: GPL-2.0-only
"""Each cause that "titanctl doctor" names, brought about for real."""

import contextlib

from harness import compile_dts, digits, keymap, overlay, three_wire_node, tm1680_node
from pi import CONFIG, PiCase

AS_PAT = "su pat -c 'titanctl doctor'"
TAKEN = 'leds { compatible = "gpio-leds"; led { label = "relay"; gpios = <&gpio %d 0>; }; };'


def i2c_bus(body=""):
    return ('bus { compatible = "i2c-gpio"; sda-gpios = <&gpio 23 6>; scl-gpios = <&gpio 24 6>;'
            f"{body} {tm1680_node('')} }};")


class DoctorCase(PiCase):
    def stop_waiting(self):
        """The kernel may warn of a deferred probe at any moment until its node has gone."""
        self.remove()
        self.dmesg()

    def node(self, body="", **pins):
        self.apply(overlay(three_wire_node("tm1638", body, **pins)))


class Healthy(DoctorCase):
    def test_a_working_panel(self):
        self.three_wire().write("message", "1")
        self.assertEqual(self.sh("titanctl doctor"), """\
display (tm1638, node /display)
  ok       the overlay is loaded
  ok       the module tm1629 is loaded
  ok       the driver is bound: /sys/class/leds/display
  ok       it has its pins: stb=17 clk=27 dio=22
  ok       chip 0 answers
  ok       root may use its files; run this without sudo to check your own
No problem found.
""")

    def test_a_blank_panel_whose_chip_cannot_be_asked(self):
        self.three_wire("tm1620", digits(range(4)))
        output = self.sh("titanctl doctor")
        self.assertIn("unknown  chip 0 is write-only", output)
        self.assertIn("it is blank; try: echo 12.34 > /sys/class/leds/display/message", output)

    def test_the_suggested_text_suits_the_board(self):
        for chip, line, text in self.each([
                ("tm1637 27 22", "tm1637", "12:34"), ("tm1637 27 22", "tm1637,dots", "12.34"),
                ("tm1651 27 22", "tm1637,tm1651", "1234"), ("tm1637 27 22", "tm1637,dots,digits=0001", "12"),
                ("tm1640 27 22", "tm1640,width=16,swapxy", "He"), ("tm1680 2 3 2", "tm1680", "Hello")]):
            self.sim(f"attach {chip}")
            self.config(f"dtoverlay={line}")
            panel = self.panel()
            self.assertIn(f"try: echo {text} > {panel.path}/message", self.sh("titanctl doctor"))
            panel.write("message", text)
            self.assertEqual(panel.read("scroll_rounds"), "-1\n")

    def test_a_program_that_holds_the_keypad_open(self):
        self.three_wire(body=digits() + keymap((0, 0, 0x290)))
        self.assertNotIn("keypad", self.sh("titanctl doctor"))
        self.assertRegex(self.sh("exec 5</dev/input/event0; cp /bin/bash /tmp/desktop; mkfifo /tmp/up;"
                                 "/tmp/desktop -c 'echo >/tmp/up; read </tmp/up' & exec 5<&-; read </tmp/up;"
                                 "titanctl doctor; echo >/tmp/up; wait; rm /tmp/desktop /tmp/up"),
                         r"\n  note     desktop \(PID \d+\) holds the keypad open, so the keys are polled\n"
                         r" +If the board has no keys, add nokeys to its line to free the bus.\nNo problem")


class Overlay(DoctorCase):
    def test_no_device_tree(self):
        self.finds("this machine has no device tree", "make demo",
                   "unshare -m sh -c 'mount -t tmpfs none /sys/firmware && titanctl doctor'")

    def test_node_disabled(self):
        self.node('status = "disabled";')
        self.finds("the node is disabled", "Remove its status property")

    def test_bus_disabled(self):
        self.boot_partition()
        self.apply(overlay(i2c_bus('status = "disabled";')))
        self.finds("its bus, /bus, is disabled", "dtparam=i2c_arm=on")


class Module(DoctorCase):
    def unload(self, installed_for):
        self.addCleanup(self.sh, "insmod /modules/tm1629.ko")
        self.addCleanup(self.remove)
        folder = f"/lib/modules/{installed_for}"
        self.files(f"rmmod tm1629 && mkdir -p {folder}")
        self.node()
        return f"{folder}/modules.dep"

    def release(self):
        return self.get("/proc/sys/kernel/osrelease").strip()

    def test_not_installed(self):
        self.put(self.unload(self.release()), "kernel/drivers/leds/leds-gpio.ko.xz:\n")
        self.finds("the module tm1629 is not installed", "sudo make install")

    def test_built_for_another_kernel(self):
        self.put(self.unload("5.15.0"), "updates/dkms/tm1629.ko.xz:\n")
        self.finds(f"the module tm1629 is built for kernel 5.15.0, but not for {self.release()}",
                   "sudo dkms autoinstall")

    def test_not_loaded(self):
        self.put(self.unload(self.release()), "updates/dkms/tm1629.ko.xz:\n")
        self.finds("the module tm1629 is installed but not loaded", "sudo modprobe tm1629")


class Device(DoctorCase):
    def test_node_in_the_wrong_place(self):
        self.apply(overlay(f"box {{ {three_wire_node('tm1638', '')} }};"))
        self.finds("the kernel made no device for the node", "directly under /")

    def test_address_taken(self):
        self.apply(overlay('other@73 { compatible = "some,sensor"; reg = <0x73>; };', "i2c1"))
        with contextlib.suppress(OSError):  # the node stays, though its device is refused
            self.apply(overlay(tm1680_node(""), "i2c1"))
        self.finds("address 0x73 is taken on its bus, or not valid", "change the A1 pin")
        self.dmesg()

    def test_bus_without_a_driver(self):
        self.apply(overlay(i2c_bus().replace("i2c-gpio", "some,i2c")))
        self.finds("its I2C bus, /bus, has no driver", "dmesg")

    def test_gpio_controller_without_a_driver(self):
        self.apply(overlay('far: expander { compatible = "some,gpio"; gpio-controller;'
                           "#gpio-cells = <2>; };" + three_wire_node("tm1638", "", gpio="far")))
        self.finds("it is waiting for /expander, which has no driver", "load its module")
        self.stop_waiting()

    def test_regulator_without_a_driver(self):
        self.attach("tm1638")
        self.apply(overlay('vdd: supply { compatible = "some,regulator"; };' +
                           three_wire_node("tm1638", "vdd-supply = <&vdd>;")))
        self.finds("it is waiting for /supply, which has no driver", "load its module")
        self.stop_waiting()


class Pins(DoctorCase):
    def test_held_by_another_driver(self):
        self.apply(overlay(TAKEN % 27))
        self.node()
        self.finds("GPIO 27 (clk) is taken by relay", f"set clk= in {CONFIG}")
        self.dmesg()

    def test_a_pin_of_the_i2c_bus_is_held(self):
        self.boot_partition()
        self.apply(overlay(TAKEN % 24))
        self.apply(overlay(i2c_bus()))
        self.finds("GPIO 24 (scl) is taken by relay", f"set scl= in {CONFIG}")
        self.dmesg()

    def test_two_panels_on_one_clk(self):
        self.three_wire()
        for model, remedy in ("tm1638", "add stb2=5 to the line of display"), ("tm1628", "Move"):
            self.apply(overlay(three_wire_node(model, "", [5], name="second")))
            self.finds("GPIO 27 (clk) is taken by the panel display", remedy)
            self.overlays.pop().close()
        self.dmesg()

    def test_no_such_pin(self):
        self.node(dio=72)
        self.finds("GPIO 72 (dio) does not exist", f"set dio= in {CONFIG}")
        self.stop_waiting()

    def given_to_spi(self, pins):
        self.apply(compile_dts("/dts-v1/; /plugin/; &{/} { spi { pinctrl-0 = <&spi_pins>; }; };"
                               f"&gpio {{ spi_pins: spi-pins {{ {pins} }}; }};"))
        self.three_wire(strobes=(17, 18))
        self.finds("GPIO 18 (stb2) is taken by /spi", f"set stb2= in {CONFIG}")

    def test_given_to_spi_on_a_pi_4(self):
        self.given_to_spi("brcm,pins = <19 18>;")

    def test_given_to_spi_on_a_pi_5(self):
        self.given_to_spi('pins = "gpio1", "gpio18";')


class Probe(DoctorCase):
    def test_wrong_parameter(self):
        self.node("clock-frequency = <5>;", name="slow")
        self.finds("the driver refused the overlay: clock-frequency: 5; allowed: 1000 to 1000000",
                   "Correct that parameter")
        self.dmesg()

    def test_no_answer_on_i2c(self):
        self.apply(overlay(tm1680_node(""), "i2c1"))
        self.finds("the driver's last error: no answer at 0x73 from chip 0 (A1 high, A0 low): "
                   "check its power and wires; an open A0 is high: titanmec,address-straps "
                   "(strap= in config.txt) must match the wiring",
                   "echo 1-0073 | sudo tee /sys/bus/i2c/drivers/tm1680/bind")
        self.dmesg()

    def test_unbound_by_hand(self):
        self.attach("tm1638")
        self.node(name="unbound")
        self.panel("unbound")
        self.put("/sys/bus/platform/drivers/tm1629/unbind", "unbound")
        self.finds("the driver is not bound to it, and the log has no error",
                   "echo unbound | sudo tee /sys/bus/platform/drivers/tm1629/bind")


class Chips(DoctorCase):
    def test_the_second_of_two_is_unplugged(self):
        self.three_wire(strobes=(17, 18))
        self.sim("unplug 1 1")
        self.finds("chip 1 does not answer", "STB, CLK and DIO")

    def test_a_tm1680_is_unplugged(self):
        self.tm1680()
        self.sim("unplug 0 1")
        self.finds("chip 0 does not answer", "SDA and SCL")
        self.sim("unplug 0 0")
        self.dmesg()

    def test_brightness_0(self):
        self.three_wire().write("brightness", "0")
        self.finds("the brightness is 0", "echo 8 > /sys/class/leds/display/brightness")


class Permissions(DoctorCase):
    FRAME = "you may not write /sys/class/leds/display/frame"
    RULE = "cd /sys/class/leds/display; chgrp 44 frame brightness; chmod g+w frame brightness"

    def user(self, members="", then=":"):
        self.files("mkdir /etc; echo pat::1000:1000::/:/bin/sh >/etc/passwd;"
                   f"echo video::44:{members} >/etc/group; {then}")

    def test_no_udev_rule(self):
        self.three_wire()
        self.user()
        self.finds(f"{self.FRAME}: the udev rule has not been applied", "udevadm trigger", AS_PAT)

    def test_not_in_the_group(self):
        self.three_wire()
        self.user(then=self.RULE)
        self.finds(f"{self.FRAME}: you are not in its group", "sudo usermod -aG video pat", AS_PAT)

    def test_joined_the_group_after_logging_in(self):
        self.three_wire()
        self.user(then=f"{self.RULE}; chmod a+w /etc/group")
        self.finds(f"{self.FRAME}: you joined the group video after logging in", "Log out and in",
                   "su pat -c 'echo video::44:pat >/etc/group; titanctl doctor'")

    def test_the_keys_have_a_group_of_their_own(self):
        self.three_wire(body=digits() + keymap((0, 0, 0x100)))
        self.user("pat", f"{self.RULE}; echo input::102: >>/etc/group;"
                         "chgrp 102 /dev/input/event0; chmod g+r /dev/input/event0")
        self.finds("you may not read /dev/input/event0: you are not in its group",
                   "sudo usermod -aG input pat", AS_PAT)

    def test_only_root_may_read_the_log(self):
        restrict = "/proc/sys/kernel/dmesg_restrict"
        self.addCleanup(self.put, restrict, self.get(restrict))
        self.put(restrict, "1")
        self.node("clock-frequency = <5>;")
        self.user()
        self.finds("the driver is not bound, and only root can read the kernel log",
                   "sudo titanctl doctor", AS_PAT)
        self.dmesg()
