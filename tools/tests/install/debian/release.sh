#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# release.sh DEBIAN: install version 1.0 on copies of root.sh's disk, once, and print their folder.
#
#   clone     has it from make install
#   package   has it from the Debian package
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/tests/qemu/lib.sh
. "$here/../../qemu/lib.sh"
# shellcheck source=tools/tests/install/debian/vm.sh
. "$here/vm.sh"

RELEASE=24f053c
debian=$1
dir=$debian/release
log=$dir/log

# The release is not under test, so its modules are compiled here, where that is quick.
build_modules() {
	local stock

	stock=$("$here/../../qemu/stock.sh" 6.1 arm64)
	git clone -q "$dir/files/titan-auxdisplay.git" "$dir/source"
	MAKEFLAGS='' make -s -C "$dir/source" -j"$(nproc)" KDIR="$stock/build" modules >&2
	cp "$dir"/source/drivers/*.ko "$dir/files"
	rm -rf "$dir/source"
}

recipe=$({ echo $RELEASE && cat "$here/release-guest.sh"; } | sha256sum)
if [ "$(cat "$dir/recipe" 2>/dev/null)" != "$recipe" ]; then
	git -C "$here" cat-file -e "$RELEASE^{commit}" ||
		die "this clone lacks the release to upgrade from. Run: git fetch --unshallow"
	say "installing version 1.0 in the guest, once; the log is $log"
	rm -rf "$dir"
	mkdir -p "$dir/files"
	cp "$here/release-guest.sh" "$dir/files"
	git init -q --bare -b main "$dir/files/titan-auxdisplay.git"
	git -C "$here" push -q "$dir/files/titan-auxdisplay.git" $RELEASE:refs/heads/main
	build_modules
	cp --sparse=always "$debian/disk" "$dir/clone"
	session "$debian/6.1" "$dir/clone" "$dir/files" "release-guest.sh from_clone"
	cp --sparse=always "$dir/clone" "$dir/package"
	session "$debian/6.1" "$dir/package" "$dir/files" "release-guest.sh as_package"
	echo "$recipe" >"$dir/recipe"
fi
echo "$dir"
