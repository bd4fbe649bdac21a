#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# busybox.sh ARCH: print the path of a static busybox for a guest, fetching it once.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tools/tests/qemu/lib.sh
. "$(dirname "$(realpath "$0")")/lib.sh"

[ $# = 1 ] || die "usage: busybox.sh ARCH"
find "$(guest_packages "$1" busybox-static)" -type f -path '*/bin/busybox'
