# SPDX-License-Identifier: GPL-2.0-only
"""titan-core: LEDs, keys, the framebuffer, the bus budget, and a panel's lifecycle."""

KERNELS = ["debug", "newest", "arm32"]
