# SPDX-License-Identifier: GPL-2.0-only
"""The installer and the package. debian/ is make test-install."""

KERNELS = ["plain"]
