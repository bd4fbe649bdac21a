# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays and their parameters."""

KERNELS = ["plain"]
