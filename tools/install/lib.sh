# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the scripts beside this one use the variables
# Shared by the scripts that install, remove, package and load the driver.

set -euo pipefail
shopt -s inherit_errexit nullglob
umask 022
unset MAKEFLAGS MAKELEVEL
PATH=$PATH:/usr/sbin:/sbin

NAME=titan-auxdisplay
TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
VERSION=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
DESTDIR=${DESTDIR:-}
# Every file that "make install" wrote and, with a final slash, every folder that it made.
MANIFEST=/var/lib/$NAME/installed

say() {
	echo "==> $*" >&2
}

# die LINE...
die() {
	printf '%s\n' "$NAME: $1" "${@:2}" >&2
	exit 1
}

have() {
	command -v "$1" >/dev/null
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

is_installed() {
	[ "$(dpkg-query -Wf '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# lacking PACKAGE...: print those that are not installed.
lacking() {
	local package

	for package; do
		is_installed "$package" || echo "$package"
	done
}

apt_update() {
	as_root apt-get -q update || say "apt-get update failed; trying with the old package lists"
}

apt_install() {
	say "installing $*"
	as_root apt-get -qy -o DPkg::Lock::Timeout=600 install --no-install-recommends "$@" ||
		die "apt could not install $*"
}

# boot_folder: where the Pi's firmware looks for config.txt and overlays/.
boot_folder() {
	if [[ -d $DESTDIR/boot/overlays && ! -e $DESTDIR/boot/firmware/config.txt ]]; then
		echo /boot
	else
		echo /boot/firmware
	fi
}
