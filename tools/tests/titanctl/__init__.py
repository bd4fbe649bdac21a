# SPDX-License-Identifier: GPL-2.0-only
"""titanctl's commands, on a 64-bit and a 32-bit kernel. KASAN would only slow them down."""

KERNELS = ["plain", "arm32"]
