#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Upgrade to the last commit, use, remove and install it as a user would, in a Debian guest.
# See guest.sh.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
top=$(realpath "$here/../../../..")
qemu_dir=$top/tools/tests/qemu
# shellcheck source=tools/tests/qemu/lib.sh
. "$qemu_dir/lib.sh"
# shellcheck source=tools/tests/install/debian/vm.sh
. "$here/vm.sh"
PATH=$PATH:/usr/sbin

# What a guest finds in /srv/test: the repository, its scripts, a simulator for each kernel, and
# the modules for 6.1.
pack() {
	local series stock built

	mkdir "$work/test"
	git init -q --bare -b main "$work/test/titan-auxdisplay.git"
	git -C "$top" push -q "$work/test/titan-auxdisplay.git" HEAD:refs/heads/main
	cp "$here"/{guest.sh,checks.sh,panels.sh,mine.dts} "$work/test"
	for series in 6.1 6.12; do
		stock=$("$qemu_dir/stock.sh" $series arm64)
		grep -qF "Linux version $(cat "$stock/release") " "$debian/$series/Image" ||
			die "Debian's kernel has changed. Delete $debian and $stock, then try again."
		built=$("$qemu_dir/build.sh" "$stock/build")
		cp "$built/tools/tests/sim/titan-sim.ko" "$work/test/sim-$(cat "$stock/release").ko"
		[ $series != 6.1 ] || install -Dt "$work/test/modules" "$built"/drivers/*.ko
	done
}

# firmware FOLDER: as a Pi's does, apply the overlays that config.txt names on the disk there.
firmware() {
	local line

	rm -rf "$1/firmware"
	debugfs -R "rdump /boot/firmware $1" "$1/disk" 2>/dev/null
	"$qemu_dir/base-dtb.sh" arm64 "$1/dtb"
	while read -r line; do
		[[ $line = dtoverlay=* ]] || continue
		/usr/bin/python3 -B "$top/tools/dtparam/dtparam.py" "$1/firmware/overlays" "$1/dtbo" "$line"
		fdtoverlay -i "$1/dtb" -o "$1/dtb" "$1/dtbo"
	done <"$1/firmware/config.txt"
}

# guest WAY SERIES:STEP...: take the disk that has the release from a "clone" or a "package",
# boot it with each kernel in turn, and run that function of guest.sh.
guest() {
	local dir=$work/$1 log=$CACHE/new-user-$1.log objects=$CACHE/new-user-$1.ccache step

	mkdir "$dir"
	cp -r "$work/test" "$dir"
	cp --sparse=always "$release/$1" "$dir/disk"
	[ -e "$objects" ] || mke2fs -q -t ext4 "$objects" 1G >/dev/null
	: >"$log"
	for step in "${@:2}"; do
		firmware "$dir"
		session "$debian/${step%:*}" "$dir/disk" "$dir/test" "guest.sh ${step#*:}" \
			-dtb "$dir/dtb" -drive "file=$objects,format=raw,if=virtio,cache=unsafe"
	done
}

need git device-tree-compiler e2fsprogs python3
say "expect about 20 minutes on two idle cores, 50 the first time, and twice that on a busy machine"
say "the guests' consoles are in $CACHE/new-user-*.log"
exec 8>"$CACHE/new-user.lock"
flock 8
debian=$("$here/root.sh")
release=$("$here/release.sh" "$debian")
work=$(mktemp -d "$CACHE/new-user.XXXXXX")
trap 'wait; rm -rf "$work"' EXIT
pack
guest clone 6.1:upgrade_clone 6.1:use_and_uninstall &
guest package 6.1:upgrade_package_and_kernel 6.12:use_and_purge
wait $!
say "all passed, in $((SECONDS / 60)) minutes"
