#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Install, use and remove the last commit as a new user would, in a Debian guest. See guest.sh.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
top=$(realpath "$here/../../..")
emu=$top/tools/emu
# shellcheck source=tools/emu/lib.sh
. "$emu/lib.sh"
# shellcheck source=tools/tests/new-user/vm.sh
. "$here/vm.sh"
PATH=$PATH:/usr/sbin

need git device-tree-compiler python3
debian=$("$here/root.sh")
work=$(mktemp -d "$CACHE/new-user.XXXXXX")
trap 'rm -rf "$work"' EXIT
log=$CACHE/new-user.log

# What the guest finds in /srv/test: the repository, its script, and a simulator for each kernel.
pack() {
	local series stock built

	mkdir "$work/test"
	git init -q --bare -b main "$work/test/titan-auxdisplay.git"
	git -C "$top" push -q "$work/test/titan-auxdisplay.git" HEAD:refs/heads/main
	cp "$here/guest.sh" "$work/test"
	for series in 6.1 6.12; do
		stock=$("$emu/stock.sh" $series arm64)
		grep -qF "Linux version $(cat "$stock/release") " "$debian/$series/Image" ||
			die "Debian's kernel has changed. Delete $debian and $stock, then try again."
		built=$("$emu/build.sh" "$stock/build")
		cp "$built/tools/sim/titan-sim.ko" "$work/test/sim-$(cat "$stock/release").ko"
	done
	tar -cf "$work/test.tar" -C "$work" test
}

# As a Pi's firmware does: apply the overlays that the guest's config.txt names.
firmware() {
	local line

	rm -rf "$work/firmware"
	debugfs -R "rdump /boot/firmware $work" "$work/disk" 2>/dev/null
	"$emu/base-dtb.sh" arm64 "$work/dtb"
	while read -r line; do
		[[ $line = dtoverlay=* ]] || continue
		/usr/bin/python3 -B "$emu/dtparam.py" "$work/firmware/overlays" "$work/dtbo" "$line"
		fdtoverlay -i "$work/dtb" -o "$work/dtb" "$work/dtbo"
	done <"$work/firmware/config.txt"
}

# session SERIES NAME: boot that kernel and run that function of guest.sh.
session() {
	local run="systemd.run=\"tar -xf /dev/vdb -C /srv\" systemd.run=\"/srv/test/guest.sh $2\""

	run+=" systemd.run_success_action=poweroff systemd.run_failure_action=poweroff"
	say "booting Linux $1 for $2"
	firmware
	boot "$debian/$1" "$work/disk" "$run systemd.mask=systemd-udev-trigger.service" \
		-dtb "$work/dtb" -drive "file=$work/test.tar,format=raw,if=virtio,readonly=on" |
		tee -a "$log" | sed -un 's/\r//; /^\(not \)\?ok - /p'
	grep -q "^finished $2" "$log" || die "$2 failed: $(tail -n 40 "$log")"
}

pack
cp --sparse=always "$debian/disk" "$work/disk"
: >"$log"
say "this takes about half an hour; the guest's console is in $log"
session 6.1 install_from_clone
session 6.1 use_and_uninstall
session 6.1 install_package
session 6.1 use_and_update_kernel
session 6.12 use_and_purge
say "all passed"
