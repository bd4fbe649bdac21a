#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# build-matrix.sh [SERIES-ARCH...]: build the drivers with W=1 against Debian's own kernels.
# Prints "ok", "not ok" or "skip" for each. Any warning is a failure.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/emu/lib.sh
. "$here/../emu/lib.sh"
unset MAKEFLAGS MAKELEVEL ARCH CROSS_COMPILE

# stock.sh's exit status when the mirror has no such headers.
NO_PACKAGE=77

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# build KDIR: from the files that DKMS gets.
build() {
	rm -rf "$work/source"
	mkdir "$work/source"
	cp -r "$here"/../../{Kbuild,drivers} "$work/source" &&
		make -s -C "$1" M="$work/source" clean &&
		make -s -j"$(nproc)" -C "$1" M="$work/source" W=1 modules &&
		ls "$work"/source/drivers/{titan-core,tm1629,tm1680}.ko >/dev/null
}

[ $# -gt 0 ] || set -- {6.1,6.12,newest}-{arm64,armhf,amd64}
failed=0
for name; do
	status=0
	stock=$("$here/../emu/stock.sh" "${name%-*}" "${name##*-}") || status=$?
	if [ $status = $NO_PACKAGE ]; then
		echo "skip - build $name (the mirror has no headers for it)"
	elif [ $status != 0 ]; then
		echo "not ok - build $name (its headers could not be set up)"
		failed=1
	elif build "$stock/build" &>"$work/log" && ! grep -qi warning "$work/log"; then
		echo "ok - build $name ($(cat "$stock/release"))"
	else
		sed 's/^/# /' "$work/log"
		echo "not ok - build $name ($(cat "$stock/release"))"
		failed=1
	fi
done
exit $failed
