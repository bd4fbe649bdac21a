# SPDX-License-Identifier: GPL-2.0-only
"""Run the examples of recipes.md and python.md as written, in the Debian 13 guest of run.sh.

The programs and the clock's service are real. Only the two sensors' files and poweroff are stand-ins.
"""

import os
import re
import struct
import time
import traceback
from pathlib import Path
from typing import Callable

from user import HERE, HOME, PANEL, SIM, Board, Page, keypad_is_open, root, run, running, unbind, wait_for

CLOCK = "titan-clock@display"
THERMAL = Path("/sys/class/thermal/thermal_zone0")
SHARED = Path("/run/titan-auxdisplay")
# What "systemctl enable" says.
ENABLED = r"((Created symlink|Unit \S+ is added as a dependency to a non-existent unit)[^\n]*\n)*"

recipes, python, readme = Page("recipes.md"), Page("python.md"), Page("README.md")
module = Board(0, "/sys/bus/platform/drivers/tm1637", "display-clk27")
player = Board(1, "/sys/bus/platform/drivers/tm1637", "display-clk5")
led_and_key = Board(2, "/sys/bus/platform/drivers/tm1629", "display-stb16")
matrix = Board(3, "/sys/bus/i2c/drivers/tm1680", "1-0073")


def recipe(containing: str, max_lines: int = 5) -> tuple[str, ...]:
    text = recipes.example(containing)
    assert text.count("\n") <= max_lines, f"more than {max_lines} lines:\n{text}"
    return "bash", "-c", text


def set_time(clock: str) -> None:
    root(f"date -s {clock}")


def clock_returns(board: Board = module) -> None:
    set_time("12:34:00")
    board.shows("12:34")


def start_clock(options: str) -> None:
    Path("/etc/default/titan-clock").write_text(f"OPTIONS='{options}'\n")
    root(f"systemctl restart {CLOCK}")


def publish(topic: str, value: str, options: str = "") -> None:
    root(f"mosquitto_pub -h 127.0.0.1 {options} -t {topic} -m '{value}'")


def set_up() -> None:
    for chip in ("tm1637 27 22", "tm1637 5 6", "tm1638 16 20 21", "tm1680 2 3 2"):
        (SIM / "control").write_text(f"attach {chip}")
    root("modprobe -a evdev i2c-gpio wire ledtrig-heartbeat")
    for bus in ("platform", "i2c"):
        Path(f"/sys/bus/{bus}/drivers_autoprobe").write_text("0")
    root("modprobe -a tm1637 tm1629 tm1680")
    root("mount -t tmpfs sensors /sys/bus/w1/devices && mount -t tmpfs sensors /sys/class/thermal")
    THERMAL.mkdir()
    (THERMAL / "type").write_text("cpu-thermal\n")
    (THERMAL / "temp").write_text("48312\n")
    Path("/etc/mosquitto/conf.d/log.conf").write_text("log_type subscribe\n")
    root("systemctl start mosquitto")
    module.bind()


def subscribed(topic: str, times: int = 1) -> None:
    wait_for(lambda: Path("/var/log/mosquitto/mosquitto.log").read_text().count(topic), times)


def python_page() -> None:
    """the Python examples, and the table from the tm1637 library"""
    def script(code: str) -> tuple[str, ...]:
        return "python3", "-c", python.example("def put") + code

    run("python3", "-c", readme.example("write_text"))
    module.shows("12:34")
    (PANEL / "message").write_text("\n")
    run(*script(python.example('put("brightness"')))
    module.shows("12:34")
    wait_for(lambda: module.state()["duty"], "1")
    with running(*script(python.example("subprocess"))) as process:
        module.shows("21:5°", "door", "21:5°")
        assert process.wait() == 0
    run("bash", "-c", python.example("python3 -u"))
    module.shows("t 21")
    for call, picture in (('print("T", 21.5, end="")', "21_5"), ('print("T")', "    ")):
        assert f"`{call}`" in python.text
        run("bash", "-c", f"python3 -u -c '{call}' > {PANEL}/message")
        module.shows(picture)
    with running(*script(python.example("evdev"))) as process:
        wait_for(lambda: keypad_is_open(process))
        with module.holding(3):
            module.shows("3   ")
        module.shows("    ")
    run(*script(python.example("def write")))
    module.shows("12:34")

    # What the library sends for each call. The program waits for SIGUSR1 (10) after each row.
    rows = re.findall(r"^\| `tm\..*?` \| `(.*?)` \|", python.text, re.M)
    pictures: list[list[str]] = [
        ["HELP"], ["12:34"], [" -42"], ["09:05"], ["24°C"], ["   H", "Hell"], [], ["12:34"]]
    wait = "\nsignal.sigwait([10])\n"
    with running(*script("import signal; signal.pthread_sigmask(signal.SIG_BLOCK, [10])\n" +
                         wait.join(rows))) as process:
        for row, expected in zip(rows, pictures, strict=True):
            module.shows(*expected)
            if "brightness" in row:
                wait_for(lambda: (module.state()["on"], module.state()["duty"]), ("1", "0"))
            process.send_signal(10)
    (PANEL / "scroll_step_ms").write_text("500")
    (PANEL / "brightness").write_text("8")


def home_server() -> None:
    """the home server's pages, with a file that cron writes, and dark at night"""
    run(*recipe("df "), complaints=ENABLED)
    clock_returns()
    set_time("12:34:55")
    root("systemctl start cron")
    # cron may have missed that minute.
    wait_for(lambda: (SHARED / "disk").exists())
    assert (SHARED / "disk").owner() == "pi"
    module.shows(root("df --output=pcent / | tail -n 1").rjust(4), "48°C")
    root("systemctl stop cron")
    set_time("23:00:00")
    wait_for(lambda: module.state()["on"], "0")
    clock_returns()


def ds18b20() -> None:
    """a DS18B20 beside the clock"""
    sensor = Path("/sys/bus/w1/devices/28-0316a2797c1f")
    sensor.mkdir()
    (sensor / "temperature").write_text("21500\n")
    run(*recipe("/w1/"))
    module.shows("21:5°")
    clock_returns()


def mqtt() -> None:
    """an MQTT topic, alone and as a page that is skipped when it is old"""
    with running(*recipe("outside | titanctl")):
        subscribed("home/outside")
        for value, picture in (("12.46", "12:46"), ("unavailable", "----"), ("-7", "  -7")):
            publish("home/outside", value)
            module.shows(picture)
        clock_returns()
    with running(*recipe("--max-age 600")):
        subscribed("home/outside", 2)
        publish("home/outside", "18 °C")
        module.shows("18°C")
    os.utime(SHARED / "outside", (0, time.time() - 700))
    clock_returns()
    # That is longer than the time's page lasts.
    for _ in range(70):
        assert module.digits() in ("06 db 4f 66", "06 5b 4f 66"), module.digits()
        time.sleep(0.1)


def thermometer() -> None:
    """a reading of one's own, also below zero"""
    with running(*recipe("thermal_zone0")):
        module.shows("48:3°")
        (THERMAL / "temp").write_text("-3500\n")
        module.shows("-3:5°")
        (THERMAL / "temp").write_text("-500\n")
        module.shows("-0:5°")


def doorbell() -> None:
    """a doorbell's notice flashes, and gives the panel back"""
    with running(*recipe("doorbell")):
        subscribed("home/doorbell")
        publish("home/doorbell", "ring")
        module.shows("door", "    ", "door")
        clock_returns()


def timer() -> None:
    """the kitchen timer"""
    (HOME / "timer").write_text(recipe("paused", 20)[-1])
    with running("bash", "timer", "3") as process:
        wait_for(lambda: keypad_is_open(process))
        wait_for(lambda: module.digits()[:5], "00 db")      # [ 2:..]
        module.press(1)
        wait_for(lambda: module.digits()[:5], "00 cf")      # [ 3:..]
        module.press(2)
        module.shows("    ")
        wait_for(lambda: any(module.lit()))
        paused = module.digits()
        root("date -s '+10 minutes'")
        for _ in range(2):
            module.shows("    ")
            wait_for(module.digits, paused)
        module.press(2)
        wait_for(lambda: module.digits() not in (paused, "00 00 00 00"))
        root("date -s '+10 minutes'")
        module.shows("End ", "    ", "End ")
        assert process.wait() == 0
    with running("bash", "timer") as process:
        wait_for(lambda: keypad_is_open(process))
        module.press(2)
        module.shows("    ")
        with module.holding(2):
            wait_for(lambda: process.poll() is not None)
    assert (PANEL / "blink").read_text() == "00 00 00 00\n"
    clock_returns()


def sign() -> None:
    """the sign"""
    with running(*recipe("sign.txt")):
        module.shows("OPEN", "Fres", "at 7")
        (HOME / "sign.txt").write_text("-50%\n")
        module.shows("-50%")
    clock_returns()


def key_runs_command() -> None:
    """a short and a long press run their commands"""
    poweroff = Path("/usr/local/sbin/poweroff")
    poweroff.write_text("#!/bin/sh\ntouch /run/powered-off\n")
    poweroff.chmod(0o755)
    with running(*recipe("poweroff", 6)) as process:
        wait_for(lambda: keypad_is_open(process))
        module.press(1)
        module.shows("gues", "uest")
        assert not Path("/run/powered-off").exists()
        with module.holding(1):
            wait_for(Path("/run/powered-off").exists)
    poweroff.unlink()


def unreachable_file() -> None:
    """the service logs a page's file that it cannot reach"""
    Path("/tmp/reading").write_text("1\n")
    start_clock("--pages file=/tmp/reading,time")
    wait_for(lambda: "/tmp/reading" in root(f"journalctl -o cat -u {CLOCK}"))
    start_clock("")


def start_at_boot() -> None:
    """the services just stop when the panel goes; when it returns there is one clock"""
    def states() -> list[str]:
        return root(f"systemctl show -P ActiveState {CLOCK} panel").split()

    def clocks() -> int:
        return int(root(r"grep -lsPa '^\S*titanctl\0clock\0' /proc/[0-9]*/cmdline | wc -l"))

    (HOME / "panel.sh").write_text(recipes.example("outside | titanctl"))
    publish("home/outside", "5", "-r")
    run(*recipe("panel.service", 14), complaints=ENABLED)
    module.shows("   5")
    unbind()
    wait_for(states, ["inactive", "inactive"])
    assert "Failed" not in root(f"journalctl -o cat -u {CLOCK}")
    module.bind()
    wait_for(states, ["active", "active"])
    # A clock that starts takes the panel, so the retained reading may not last.
    clock_returns()
    subscribed("home/outside", 4)
    publish("home/outside", "6")
    module.shows("   6")
    clock_returns()
    assert clocks() == 1
    root("systemctl stop panel")
    (HOME / "panel.sh").write_text("sleep inf\n")


def song(**tags: str) -> bytes:
    """Five minutes of silence, as a WAV file."""
    def chunk(name: str, data: bytes) -> bytes:
        return name.encode() + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)

    info = b"".join(chunk(name, f"{text}\0".encode()) for name, text in tags.items())
    return chunk("RIFF", b"WAVE" + chunk("fmt ", struct.pack("<HHIIHH", 1, 1, 8000, 16000, 2, 16)) +
                 chunk("LIST", b"INFO" + info) + chunk("data", bytes(16000 * 300)))


def mpd() -> tuple[str, ...]:
    """The command for MPD, from mpd.sh's disk, with two songs and no sound card."""
    root("mkdir /srv/mpd /srv/music && mount -o ro -L mpd /srv/mpd")
    Path("/srv/music/1.wav").write_bytes(song(IART="AbbA", INAM="SOS"))
    Path("/srv/music/2.wav").write_bytes(song(INAM="HELP"))
    (HOME / "mpd.conf").write_text('music_directory "/srv/music"\ndb_file "~/mpd.db"\nlog_file "~/mpd.log"\n'
                                   'bind_to_address "127.0.0.1"\nzeroconf_enabled "no"\n'
                                   'audio_output {\ntype "null"\nname "silence"\n}\n')
    libraries = ":".join(f"/srv/mpd/usr/lib/aarch64-linux-gnu/{folder}"
                         for folder in ("", "blas", "lapack", "pulseaudio", "samba"))
    return "nice", "env", f"LD_LIBRARY_PATH={libraries}", "/srv/mpd/usr/bin/mpd", "--no-daemon", "mpd.conf"


def now_playing() -> None:
    """now playing, with media keys and MPD"""
    assert recipes.example("key1=").strip() + ",clk=5,dio=6\n" in (HERE / "recipes.txt").read_text()
    player.bind()
    clock_returns(player)
    wait_for(lambda: root("mpc listall 2>&1 || sleep 1"), "1.wav\n2.wav")
    root("mpc add / && mpc play")
    with running(*recipe("idleloop", 4)) as process:
        player.shows("AbbA", " SOS")
        wait_for(lambda: keypad_is_open(process))
        player.press(3)
        player.shows("HELP")
        player.press(1)
        player.shows("AbbA")
        player.press(2)
        wait_for(lambda: "[paused]" in root("mpc status"))
        clock_returns(player)


def level_bar() -> None:
    """the level bar and a trigger, beside the clock"""
    def leds() -> str:
        return "".join(".#"[word >> 8 & 1] for word in led_and_key.lit())

    led_and_key.bind()
    bar = recipe("bar()", 6)[-1]
    for more, picture in (("", "#####..."), ("bar 100", "########"), ("bar 0", "........")):
        run("bash", "-c", bar + more)
        wait_for(leds, picture)
    run(*recipe("heartbeat"))
    for picture in (".......#", "........", ".......#"):
        wait_for(leds, picture)
    set_time("12:34:00")
    wait_for(lambda: led_and_key.lit()[:4], [0x06, 0xdb, 0x4f, 0xe6])


def clock_on_matrix() -> None:
    """the service draws on a matrix from inside its sandbox"""
    def pixels() -> list[str]:
        return ["".join(".#"[row >> x & 1] for x in range(24)) for row in matrix.lit()]

    matrix.bind()
    set_time("20:48:00")
    wait_for(pixels, """
        .###...##.....#..#..##..
        ....#.#..#....#..#.#..#.
        ....#.#..#....#..#.#..#.
        ....#.#..#....#..#.#..#.
        ....#.#..#.##.#..#.#..#.
        ....#.#..#.##.#..#.#..#.
        ....#.#..#....#..#.#..#.
        ..##..#..#.....###..##..
        .#....#..#.......#.#..#.
        .#....#..#.##....#.#..#.
        .#....#..#.##....#.#..#.
        .#....#..#.......#.#..#.
        .#....#..#.......#.#..#.
        .#....#..#.......#.#..#.
        .####..##........#..##..
        ........................""".split())


def passes(test: Callable[[], None]) -> bool:
    started = time.monotonic()
    try:
        test()
    except Exception:
        print(traceback.format_exc(), root(f"journalctl -o cat -n 10 -u {CLOCK}"))
        print(f"not ok - {test.__doc__}")
        return False
    print(f"ok - {test.__doc__} ({time.monotonic() - started:.0f} s)")
    return True


def main() -> None:
    set_up()
    # Under emulation MPD is slow to load its libraries, so it does that while the others wait.
    with running(*mpd(), complaints=".*"):
        results = [passes(test) for test in (
            python_page, home_server, ds18b20, mqtt, thermometer, doorbell, timer, sign, key_runs_command,
            unreachable_file, start_at_boot, now_playing, level_bar, clock_on_matrix)]
    assert all(results)
    assert not recipes.untested | python.untested, f"not run: {recipes.untested | python.untested}"
    assert not (SIM / "breaches").read_text()


if __name__ == "__main__":
    main()
