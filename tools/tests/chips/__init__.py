# SPDX-License-Identifier: GPL-2.0-only
"""The chip drivers and their buses."""

KERNELS = ["debug", "newest", "arm32"]
