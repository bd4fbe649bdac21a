# SPDX-License-Identifier: GPL-2.0-only
"""A guest dressed as a Pi, for the tests of titanctl."""

import re

from harness import BUILD, Case, compile_dts

BOOT = "/boot/firmware"
CONFIG = f"{BOOT}/config.txt"
CUSTOM = "/etc/default/raspi-firmware-custom"
DEBIAN = f"# Do not modify this file!\n# Your own lines go in {CUSTOM}.\n"


class PiCase(Case):
    def files(self, command: str) -> None:
        self.addCleanup(self.sh, "rm -rf /boot /etc /lib/modules")
        self.sh(command)

    def boot_partition(self, config: str = "") -> None:
        """With the shipped overlays, which go to each guest once."""
        if not self.guest.exists("/tmp/overlays"):
            self.sh("mkdir /tmp/overlays")
            for path in (BUILD / "dts").glob("*.dtbo"):
                self.put(f"/tmp/overlays/{path.name}", path.read_bytes())
        self.files(f"mkdir -p {BOOT} && cp -r /tmp/overlays {BOOT}")
        self.put(CONFIG, config)

    def install(self, name: str, source: str) -> None:
        self.put(f"{BOOT}/overlays/{name}.dtbo", compile_dts(f"/dts-v1/; /plugin/; {source}"))

    def finds(self, cause: str, remedy: str, command: str = "titanctl doctor") -> None:
        """This is the one problem."""
        status, output = self.run_sh(command)
        self.assertEqual(re.findall("PROBLEM  (.*)", output), [cause], output)
        self.assertIn(remedy, output)
        self.assertEqual(status, 1)
