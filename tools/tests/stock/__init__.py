# SPDX-License-Identifier: GPL-2.0-only
"""Tests that boot Debian's own kernel: the demo, and QEMU's Raspberry Pi."""

KERNELS = ["plain"]
