# SPDX-License-Identifier: GPL-2.0-only
"""titan-core: text, LEDs, keys, the framebuffer, and a panel's lifecycle."""

KERNELS = ["debug", "plain", "newest", "arm32"]
