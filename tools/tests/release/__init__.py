# SPDX-License-Identifier: GPL-2.0-only
"""What users of 1.0 (commit 24f053c) and 1.1 (45845ef) rely on. None of it may be removed.

The folders 1.0/ and 1.1/ hold what those releases built and saved; their overlays are from dtc 1.6.1.
"""

KERNELS = ["plain"]
