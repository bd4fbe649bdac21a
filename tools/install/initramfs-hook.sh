#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# With MODULES=dep, initramfs-tools copies in the driver of each framebuffer. DKMS does not update
# those copies, so after an upgrade the old modules would load. Booting does not need them.

[ "${1:-}" != prereqs ] || exit 0
find "${DESTDIR:?}" -path '*/lib/*' \( -name 'titan-core.ko*' -o -name 'tm16[0-9][0-9].ko*' \) -delete
