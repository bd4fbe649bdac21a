#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Print the path of a disk image with Debian 13's MPD and its libraries, making it once.
# Installing those 300 packages in the guest would take longer than all the recipes.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tools/tests/qemu/lib.sh
. "$(dirname "$(realpath "$0")")/../../qemu/lib.sh"
PATH=$PATH:/usr/sbin

image=$CACHE/mpd.ext4
need e2fsprogs
exec 9>"$image.lock"
flock 9
if [ ! -e "$image" ]; then
	packages=$(apt_in trixie arm64 apt-get -s install --no-install-recommends mpd |
		awk '$1 == "Inst" && $2 ~ /^(mpd|lib|zlib|ocl-icd|samba-libs)/ { print $2 }')
	rm -rf "$image.root" "$image.new"
	# shellcheck disable=SC2086 # one word per package
	unpack trixie arm64 "$image.root" $packages
	mke2fs -q -t ext4 -L mpd -d "$image.root" "$image.new" 1G >&2
	rm -r "$image.root"
	mv "$image.new" "$image"
fi
echo "$image"
