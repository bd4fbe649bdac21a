# SPDX-License-Identifier: GPL-2.0-only
"""How text is laid out and drawn, which does not depend on the kernel's version."""

KERNELS = ["debug", "arm32"]
