# SPDX-License-Identifier: GPL-2.0-only
"""Pictures, fonts and the clock on a matrix. Most cases need no guest; the others need fbdev."""

KERNELS = ["debug", "arm32"]
