# SPDX-License-Identifier: GPL-2.0-only
"""What users of earlier releases rely on."""

KERNELS = ["plain", "arm32"]
