# SPDX-License-Identifier: GPL-2.0-only
"""The compiled overlays of each release."""

import functools
import tarfile
from pathlib import Path

from harness import dtparam

HERE = Path(__file__).parent


@functools.cache
def released(version: str) -> dict[str, bytes]:
    with tarfile.open(HERE / version / "overlays.tar.xz") as archive:
        return {Path(each.name).stem: file.read() for each in archive if (file := archive.extractfile(each))}


def with_parameters(dtbo: bytes, parameters: str) -> bytes:
    overlay = dtparam.Overlay(dtbo)
    for word in parameters.split():
        name, _, value = word.partition("=")
        overlay.set(name, value or "true")
    # 1.1's spidev node has a phandle, which the firmware accepts and the guest's loader does not.
    for node in overlay.nodes.values():
        if node.name.startswith("spidev@"):
            del node.properties["phandle"]
    return overlay.finish()
