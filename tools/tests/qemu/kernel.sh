#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kernel.sh NAME: build one of the test kernels, once, and print its build folder.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/tests/qemu/lib.sh
. "$here/lib.sh"
unset MAKEFLAGS MAKELEVEL

arch=arm64
case ${1:-} in
debug) series=6.12 parts=(base fbdev debug) ;;
plain) series=6.12 parts=(base plain) ;;
newest) series=newest parts=(base fbdev) ;;
arm32) series=6.1 parts=(base fbdev arm32) arch=armhf ;;
*) die "usage: kernel.sh debug|plain|newest|arm32" ;;
esac

need_compiler $arch
need bc bison flex
wanted=$(cd "$here/config" && grep -h ^CONFIG_ "${parts[@]/%/.config}")
source=$(kernel_source "$series")
build=$CACHE/kernel/$1
mkdir -p "$build"
exec 9>"$build.lock"
flock 9

kmake() {
	make -C "$source" O="$build" ARCH="${arch/armhf/arm}" CROSS_COMPILE="$(cross_prefix $arch)" \
		-j"$(nproc)" "$@"
}

if [ "$(cat "$build/built-with" 2>/dev/null)" != "$wanted" ]; then
	say "building the $1 kernel, once: about 4 minutes on two cores, twice that for debug"
	rm -f "$build/built-with"
	kmake -s tinyconfig >/dev/null
	echo "$wanted" >>"$build/.config"
	kmake -s olddefconfig 2>&1 | { grep -v 'override: ' || true; } >&2
	# An option that this version knows must not be lost to a missing dependency.
	while IFS='=' read -r name value; do
		[ "$value" = n ] || grep -qx "$name=$value" "$build/.config" ||
			! grep -rqxE --include='Kconfig*' "(menu)?config ${name#CONFIG_}" "$source" ||
			die "$name=$value did not reach $build/.config"
	done <<<"$wanted"
	image=Image
	[ $arch = arm64 ] || image=zImage
	kmake $image modules | {
		files=0
		while read -r _; do
			((++files % 200)) || say "$files files compiled"
		done
	}
	echo "$wanted" >"$build/built-with"
fi
echo "$build"
