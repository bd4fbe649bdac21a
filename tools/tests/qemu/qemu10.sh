#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# qemu10.sh: print the path of qemu-system-aarch64 10, whose Pi has SPI and I2C controllers.
# On Debian 12 it is unpacked from backports, once, and uses the libraries of the installed QEMU.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tools/tests/qemu/lib.sh
. "$(dirname "$(realpath "$0")")/lib.sh"

need qemu-system-arm
if [ "$(host_suite)" != bookworm ]; then
	command -v qemu-system-aarch64
	exit
fi

dir=$CACHE/qemu10
exec 9>"$dir.lock"
flock 9
if [ ! -d "$dir" ]; then
	rm -rf "$dir.new"
	unpack bookworm-backports "$(dpkg --print-architecture)" "$dir.new" qemu-system-arm
	mv "$dir.new" "$dir"
fi
echo "$dir/usr/bin/qemu-system-aarch64"
