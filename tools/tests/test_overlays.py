# SPDX-License-Identifier: GPL-2.0-only
"""Every parameter of the shipped overlays, applied by the Pi's rules and seen on simulated chips."""

import re
import sys
import tempfile
import unittest
from pathlib import Path

import harness

TOP = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(TOP / "tools/emu"))
import dtparam  # noqa: E402

OVERLAYS = sorted(path.stem for path in (TOP / "dts").glob("*.dts"))
ONE_TO_EIGHT = [0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f]
# The same with a grid for each segment: from the first segment line on, and from the eighth back
ONE_TO_EIGHT_ANODE = [0xf6, 0xcf, 0xfd, 0xb6, 0xa2, 0xb8, 0xbe, 0x00]
ONE_TO_EIGHT_QYF = [0x6f, 0xf3, 0xbf, 0x6d, 0x45, 0x1d, 0x7d, 0x00]
MACRO1 = 0x290


def from_config(text):
    with tempfile.TemporaryDirectory() as folder:
        for name in OVERLAYS:
            if f"dtoverlay={name}" in text:
                Path(folder, f"{name}.dtbo").write_bytes(harness.dtbo(name))
        return dtparam.all_from_config(text, folder)


def examples(page, language):
    text = (TOP / "Documentation" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def given(*parameters):
    """What boot() writes in config.txt for this test. Coverage counts these."""
    def decorate(test):
        test.parameters = ",".join(parameters).split(",")
        return test
    return decorate


class Case(harness.Case):
    def config(self, text):
        for dtbo in from_config(text):
            self.apply(dtbo)

    def boot(self, label="display"):
        parameters = getattr(getattr(self, self._testMethodName), "parameters", [])
        self.config("\ndtparam=".join([f"dtoverlay={self.overlay}", *parameters]))
        return self.panel(label)

    def shows(self, panel, text, *chips):
        panel.write("message", text + "\n")
        self.assertEqual([self.lit(chip) for chip in range(len(chips))], list(chips))

    def codes(self, pins, chip=0, label="display"):
        """The codes of the keys at these (K, KS), pressed in turn."""
        raise NotImplementedError
