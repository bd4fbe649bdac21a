# SPDX-License-Identifier: GPL-2.0-only
"""titanctl doctor, which reads files whose format depends on the kernel's version."""

KERNELS = ["plain", "newest", "arm32"]
