#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# build.sh KDIR [MAKE ARGUMENT...]: build the drivers, the overlays and the test modules
# in a copy of the checkout under the cache, and print that folder.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/tests/qemu/lib.sh
. "$here/lib.sh"
unset MAKEFLAGS MAKELEVEL

[ -d "${1:-}" ] || die "usage: build.sh KDIR [MAKE ARGUMENT...]"
kdir=$(realpath "$1")
shift
top=$(realpath "$here/../../..")
need device-tree-compiler rsync

# A kernel from kernel.sh does not remember what it was built with.
if [ -f "$kdir/built-with" ] && grep -q '^CONFIG_ARM64=y' "$kdir/.config"; then
	set -- ARCH=arm64 CROSS_COMPILE="$(cross_prefix arm64)" "$@"
elif [ -f "$kdir/built-with" ]; then
	set -- ARCH=arm CROSS_COMPILE="$(cross_prefix armhf)" "$@"
fi

out=$CACHE/build/$(echo "$top $kdir $*" | md5sum | cut -c-12)
mkdir -p "$out"
exec 9>"$out.lock"
flock 9
rsync -rlc --delete --exclude=.git --exclude='.*.cmd' --exclude='*.o' --exclude='*.ko' \
	--exclude='*.mod' --exclude='*.mod.c' --exclude='*.dtbo' --exclude='*.gcno' \
	--exclude=Module.symvers --exclude=modules.order --exclude=/guest \
	"$top/" "$out/" >&2
make -s -C "$out" -j"$(nproc)" KDIR="$kdir" TITAN_TESTS=y "$@" >&2
echo "$out"
