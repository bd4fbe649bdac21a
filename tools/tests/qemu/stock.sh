#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# stock.sh SERIES ARCH: unpack one of Debian's own kernels, once, and print its folder.
#
#   build     a KDIR that builds modules on this machine, with no ARCH or CROSS_COMPILE
#   release   what uname -r says
#
# and for 6.12 on arm64:
#
#   Image     the kernel
#   modules/  /lib/modules/RELEASE, with modules.dep; the modules may be compressed
#   dtbs/     the device trees, such as broadcom/bcm2837-rpi-3-b.dtb
#
# Exits with 77 if the mirror has no such kernel for that architecture.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/tests/qemu/lib.sh
. "$here/lib.sh"

[[ $# = 2 && $2 =~ ^(arm64|armhf|amd64)$ ]] ||
	die "usage: stock.sh 6.1|6.12|newest arm64|armhf|amd64"
series=$1 arch=$2
suite=$(suite_of "$series")
host=$(dpkg --print-architecture)
cross=$(cross_prefix "$arch")
dir=$CACHE/stock/$series-$arch
root=$dir/root

# depends PACKAGE PATTERN: the dependency whose name starts like that.
depends() {
	apt_in "$suite" "$arch" apt-cache depends "$1" | sed -n "s/^ *|\?Depends: \($2.*\)/\1/p" |
		sed -n 1p | grep . || die "$suite for $arch has no $1 that depends on $2*"
}

# A suite newer than this machine needs its own compiler, and its programs need its C library.
borrow_compiler() {
	local version=$1 target=${cross%-} libs loader program

	need patchelf libelf1
	unpack trixie "$host" "$root" libc6 {gcc,cpp}-"$version-${target/_/-}"
	libs=$root/usr/lib/$(gcc -print-multiarch)
	loader=$(echo "$libs"/ld-linux-*.so.?)
	find "$root"/usr/{bin,libexec,lib/linux-kbuild-*} -type f -executable | while read -r program; do
		patchelf --print-interpreter "$program" &>/dev/null || continue
		patchelf --set-interpreter "$loader" --force-rpath --set-rpath "$libs" "$program"
	done
	mkdir -p "$root/usr/$target/bin"
	ln -s "$(command -v "${cross}as")" "$root/usr/$target/bin/as"
}

# borrow_modpost PACKAGE: a 64-bit machine's modpost gets the size of 32-bit device tables wrong.
borrow_modpost() {
	local modpost

	need qemu-user
	unpack "$suite" armhf "$dir/armhf" "$1"
	unpack "${suite%-backports}" armhf "$dir/armhf" libc6
	modpost=$(cd "$root" && echo usr/lib/linux-kbuild-*/scripts/mod/modpost.real-lsb-32)
	[ -e "$dir/armhf/lib" ] || ln -s usr/lib "$dir/armhf/lib"
	printf '#!/bin/bash\nexec qemu-arm -L %q %q "$@"\n' "$dir/armhf" "$dir/armhf/$modpost" \
		>"$root/$modpost"
}

unavailable() {
	say "$suite for $arch $*"
	exit 77
}

fetch_headers() {
	local log

	log=$(LC_ALL=C unpack "$suite" "$arch" "$root" "$headers" 2>&1) && return
	[[ $log != *" 404 "* ]] || unavailable "lists $headers, but the mirror lacks the file"
	die "$log"
}

unpack_headers() {
	local build=$root/usr/src/$headers compiler=${cross}gcc kbuild version

	fetch_headers
	unpack "$suite" "$arch" "$root" "$(depends "$headers" 'linux-headers-.*-common')"
	kbuild=$(depends "$headers" linux-kbuild-)
	unpack "$suite" "$host" "$root" "$kbuild"
	[ "$arch" != armhf ] || borrow_modpost "$kbuild"
	sed -i "s|/usr/src/|$root&|" "$build/Makefile"
	version=$(sed -n 's/^CC = .*gcc-//p' "$build/.kernelvariables")
	if [ "$version" -gt "$("$compiler" -dumpversion)" ]; then
		borrow_compiler "$version"
		compiler=$root/usr/bin/$compiler-$version
	fi
	# Type information for BPF would need pahole, and nothing here uses it.
	cat >>"$build/.kernelvariables" <<-END
		override CROSS_COMPILE = $cross
		CC = $compiler
		override PAHOLE_VERSION = \$(CONFIG_PAHOLE_VERSION)
	END
	sed -i '/^CONFIG_DEBUG_INFO_BTF_MODULES=/d' "$build/include/config/auto.conf"
	ln -s "$build" "$dir/build"
}

unpack_image() {
	local image=$dir/image

	need kmod
	mkdir -p "$image/usr/lib"
	ln -s usr/lib "$image/lib"
	unpack "$suite" "$arch" "$image" "$(depends "$headers" linux-image-)"
	PATH=$PATH:/usr/sbin depmod -b "$image" "$release"
	ln -s "$image/boot/vmlinuz-$release" "$dir/Image"
	ln -s "$image/lib/modules/$release" "$dir/modules"
	ln -s "$image/usr/lib/linux-image-$release" "$dir/dtbs"
}

need_compiler "$arch"
mkdir -p "$CACHE/stock"
exec 9>"$dir.lock"
flock 9
if [ ! -f "$dir/release" ]; then
	release=$(kernel_release "$series" "$arch")
	[ -n "$release" ] || unavailable "has no headers for Linux $series"
	headers=linux-headers-$release
	rm -rf "$dir"
	unpack_headers
	[ "$series-$arch" != 6.12-arm64 ] || unpack_image
	echo "$release" >"$dir/release"
fi
echo "$dir"
