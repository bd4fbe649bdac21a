# SPDX-License-Identifier: GPL-2.0-only
"""Measure each figure on a repeatable 1 GHz guest, and print it beside its target."""

import subprocess

import harness
from guest import Guest
from harness import BUILD, SIM, Panel, children, digits, keymap, overlay, three_wire_node

MESSAGE = "/sys/class/leds/display/message"
SPI = "/sys/bus/spi/devices/spi0.0"
BASELINE = """spi {
    compatible = "spi-gpio"; num-chipselects = <1>; #address-cells = <1>; #size-cells = <0>;
    cs-gpios = <&pl061 4 1>; sck-gpios = <&pl061 5 0>; mosi-gpios = <&pl061 6 0>;
    display@0 {
        compatible = "baseline"; reg = <0>; spi-max-frequency = <500000>;
        spi-cpol; spi-cpha; spi-lsb-first;
    };
};"""
LED_KEY = digits() + keymap(*((2, column, 0x100 + column) for column in range(8)))
LED = children("leds", 2, "led@0,8 { reg = <0 8>; };")
ONE_DIGIT, ALL_DIGITS = ("12345678", "12340678"), ("12345678", "87654321")


class Bench(harness.Case):
    """The harness, for its boards and for its check that no chip saw a breach."""

    missed = 0
    baseline_us = 0.0

    def row(self, what: str, figure: str, target: str = "", met: bool = True) -> None:
        self.missed += not met
        verdict = "" if not target else "met" if met else "MISSED"
        print(f"{what:34} {figure:58} {target:22} {verdict}".rstrip(), flush=True)

    def measure(self, arguments: str) -> int:
        return int(self.sh(f"measure {arguments}"))

    def write_us(self, texts: tuple[str, str], path: str = MESSAGE) -> float:
        return self.measure(f"writes {path} {texts[0]} {texts[1]}") / 1000

    def on_real_pins(self, body: str) -> Panel:
        """QEMU's PL061, like the baseline: the simulator's own work would count as ours."""
        self.apply(overlay(three_wire_node("tm1638", body, [0], "pl061", clk=1, dio=2)))
        return self.quiet(self.panel())

    def cost(self, what: str, panel: Panel, name: str, value: str, most: int) -> None:
        self.sent()
        panel.write(name, value)
        self.sh("sleep 0.1")
        count = len(" ".join(self.sent()).split())
        self.row(what, f"bytes: {count} (limit {count * 32} us); baseline: 24", f"{most}",
                 count <= most)

    def measure_memory(self) -> None:
        """This comes first, while nothing has been freed that a panel could use again."""
        def slab_kib() -> int:
            return int(self.get("/proc/meminfo").split("Slab:")[1].split()[0])

        names = [f"panel{number}" for number in range(12)]
        self.put("/sys/bus/platform/drivers_autoprobe", "0")
        self.apply(overlay("".join(
            three_wire_node("tm1638", LED_KEY, [pin], name=name, clk=pin + 1, dio=pin + 2)
            for name, pin in zip(names, range(4, 40, 3)))))
        self.put("/sys/bus/platform/drivers_autoprobe", "1")
        for pin in range(4, 40, 3):
            self.attach("tm1638", pin, pin + 1, pin + 2)
        before = slab_kib()
        for name in names:
            self.put("/sys/bus/platform/drivers/tm1629/bind", name)
        self.row("memory per panel, with its keypad", f"{(slab_kib() - before) / 12:.0f} KiB")
        for module in ("titan-core", "tm1629", "tm1680"):
            sizes = subprocess.check_output(["aarch64-linux-gnu-size", BUILD / f"drivers/{module}.ko"])
            self.row(f"text of {module}.ko", f"{int(sizes.splitlines()[1].split()[0])} bytes")

    def measure_baseline(self) -> None:
        self.sh("insmod /modules/titan-bench.ko")
        self.apply(overlay(BASELINE))
        self.baseline_us = self.write_us(ONE_DIGIT, f"{SPI}/grids")
        self.row("baseline: spi-gpio, any change", f"24 bytes, {self.baseline_us:.0f} us")

    def measure_bytes(self) -> None:
        bare = self.measure("idle")
        panel = self.three_wire("tm1638", LED_KEY + LED)
        panel.write("message", "12345678")
        self.cost("same text again", panel, "message", "12345678", 0)
        extra, count = self.measure("idle") - bare, len(self.sent())
        self.row("idle, keys closed, refresh_ms 0", f"{count} transfers, {extra} wake-ups in 3 s",
                 "0, 0", count == 0 and extra <= 0)
        self.cost("one digit", panel, "message", "12340678", 2)
        self.cost("one LED", Panel(self.guest, "display::led-0-8"), "brightness", "1", 2)
        self.cost("brightness", panel, "brightness", "3", 1)
        self.cost("first and last digit", panel, "message", "02340670", 4)
        self.cost("all eight digits", panel, "message", "88888888", 16)
        panel.read("status")
        self.cost("one digit after a key read", panel, "message", "88888880", 3)

    def measure_one_digit(self) -> None:
        self.on_real_pins(digits() + "clock-frequency = <1000000>;")
        us = self.write_us(ONE_DIGIT)
        self.row("one digit at 1 MHz",
                 f"{us:.1f} us (limit 16 us), {self.baseline_us / us:.2f} x as fast as the baseline",
                 "at least 4 x", 4 * us <= self.baseline_us)

    def measure_one_digit_on_slower_pins(self) -> None:
        """Both on the simulated controller, with a chip that listens to neither."""
        self.attach("tm1638", 7, 8, 9)
        self.apply(overlay(BASELINE.replace("pl061", "gpio")))
        self.apply(overlay(three_wire_node("tm1638", digits() + "clock-frequency = <1000000>;")))
        self.quiet(self.panel())
        us, baseline = self.write_us(ONE_DIGIT), self.write_us(ONE_DIGIT, f"{SPI}/grids")
        self.row("the same on simulated pins",
                 f"{us:.1f} us, {baseline / us:.2f} x as fast as the baseline's {baseline:.0f} us")

    def measure_eight_digits(self) -> None:
        self.on_real_pins(digits())
        us = self.write_us(ALL_DIGITS)
        self.row("eight digits at 250 kHz",
                 f"{us:.0f} us, {us / 512:.2f} x the limit of 512 us (baseline {self.baseline_us:.0f} us)",
                 "at most 1.4 x", us <= 1.4 * 512)

    def measure_timing(self) -> None:
        for hz, posted in self.each([(1000000, 0), (1000000, 1), (250000, 0), (250000, 1)]):
            self.sim(f"posted {posted}")
            self.three_wire("tm1638", LED_KEY + f"clock-frequency = <{hz}>;")
            with self.keypad().file:
                self.write_us(ALL_DIGITS)
            (half,), breaches = self.settings("min_half_ns"), self.get(f"{SIM}/breaches").count("\n")
            self.row(f"timing at {hz // 1000} kHz{', posted writes' * posted}",
                     f"{breaches} breaches, shortest half period {half} ns",
                     f"0, at least {500000000 // hz} ns", not breaches and half * hz >= 500000000)

    def measure_key_delay(self) -> None:
        self.three_wire("tm1638", LED_KEY).write("refresh_ms", "1000")
        ms = self.measure("keys") / 1e6
        self.row("key to event, worst of 1000", f"{ms:.1f} ms", "at most 40 ms", ms <= 40)

    def measure_polling(self) -> None:
        self.on_real_pins(LED_KEY)
        alone = self.measure("spin")
        percent = 100 * (1 - alone / self.measure("spin </dev/input/event0"))
        self.row("polling four key bytes", f"{percent:.2f}% of the CPU (limit 0.80%)", "at most 1.5%",
                 percent <= 1.5)

    def measure_burst(self) -> None:
        self.apply(overlay(BASELINE))
        self.three_wire("tm1638", LED)
        Panel(self.guest, "display::led-0-8").write("trigger", "burst")
        self.sent()
        self.sh(f"echo >{SPI}/burst; sleep 0.1")
        count, lit = len(self.sent()), self.lit()[0] == 0x100
        self.row("10,000 toggles of an LED", f"{count} transfers, ends {'lit' if lit else 'dark'}",
                 "at most 100, ends lit", count <= 100 and lit)

    def measure_tm1680(self) -> None:
        panel = self.tm1680("titanmec,grids = <16>;")
        for what, frame, most in [("one pixel", "1" + " 0" * 15, 2), ("24 x 16", "ffffff " * 16, 49)]:
            self.sent()
            panel.write("frame", frame)
            sizes = [len(data.split()) - 1 for data in self.sent()]
            self.row(f"TM1680: {what}", f"{len(sizes)} transfer, {sum(sizes)} bytes after the address",
                     f"1 of {most}", sizes == [most])

    def measure_eight_chips(self) -> None:
        one, full = {}, {}
        for count in self.each([1, 2, 4, 8]):
            # The simulator's work is the same each time.
            for pin in range(4, 12):
                self.attach("tm1638", pin)
            self.apply(overlay(three_wire_node("tm1638", digits(), range(4, 4 + count))))
            self.quiet(self.panel())
            rest = "8" * 8 * (count - 1)
            one[count] = self.write_us((ONE_DIGIT[0] + rest, ONE_DIGIT[1] + rest))
            full[count] = self.write_us((ALL_DIGITS[0] * count, ALL_DIGITS[1] * count))
        self.row("one digit on 8 chips", f"{one[8]:.0f} us; {one[1]:.0f} us alone (simulated pins)",
                 "within 10%", one[8] <= 1.1 * one[1])
        self.row("all digits on 1, 2, 4, 8 chips",
                 ", ".join(f"{us:.0f}" for us in full.values()) + " us (simulated pins)",
                 "linear, within 2%", all(us <= 1.02 * count * full[1] for count, us in full.items()))

    def measure_scroll_step(self) -> None:
        panel = self.on_real_pins(digits())
        alone, us = self.measure("spin"), {}
        panel.write("scroll_step_ms", "20")
        for size in (40, 4000):
            panel.write("message", "0123456789" * (size // 10))
            us[size] = 20000 * (1 - alone / self.measure("spin"))
        self.row("a scroll step", f"{us[4000]:.0f} us with 4000 bytes; {us[40]:.0f} us with 40",
                 "within 5%", us[4000] <= 1.05 * us[40])

    def measure_drift(self) -> None:
        panel = self.three_wire("tm1638", digits([0]))
        panel.write("scroll_step_ms", "0")
        panel.write("message", "0123456789")
        self.sent()
        start = self.measure("scroll 33")
        times = [int(line.split()[0]) for line in self.get(f"{SIM}/log").splitlines()]
        ms = (times[999] - start) / 1e6 - 33000
        self.row("scrolling at 33 ms, HZ 100", f"step 1000 is {ms:.1f} ms late", "under 33 ms",
                 abs(ms) < 33)


def main() -> None:
    harness.running = Guest(BUILD, ["-icount", "shift=0,sleep=off"], "maxcpus=1")
    bench = Bench()
    try:
        harness.running.log()
        bench.setUp()
        print("Figures from an emulated 1 GHz CPU; limits are bits divided by the clock.")
        for name in bench.each(name for name in vars(Bench) if name.startswith("measure_")):
            getattr(bench, name)()
    finally:
        harness.running.stop()
    print(f"Targets missed: {bench.missed}")


if __name__ == "__main__":
    main()
