# SPDX-License-Identifier: GPL-2.0-only
"""titanctl map."""

KERNELS = ["plain"]
