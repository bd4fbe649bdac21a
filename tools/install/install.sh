#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall. With DESTDIR it only copies or removes files there.
here=$(dirname "$0")
# shellcheck source=tools/install/lib.sh
. "$here/lib.sh"
# shellcheck source=tools/install/manifest.sh
. "$here/manifest.sh"
# shellcheck source=tools/install/dkms.sh
. "$here/dkms.sh"

prefix=${PREFIX:-/usr/local}
boot=$(boot_folder)

check_system() {
	[ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
	! is_installed $NAME ||
		die "the Debian package is installed. Remove it with: sudo apt remove $NAME"
}

next_steps() {
	local user=${SUDO_USER:-root} group

	cat <<-END

		$NAME $VERSION is installed. Add one of these lines to $boot/config.txt:

		    dtoverlay=tm1638-led-key   (TM1638 "LED&KEY" board; also tm1638-qyf, tm1638-lkm)
		    dtoverlay=tm1629           (any three-wire chip: STB on GPIO 17, CLK on 27, DIO on 22)
		    dtoverlay=tm1680           (TM1680 on the I2C pins; also tm1680-gpio)

		Then reboot, and try:

		    echo 12.34 > /sys/class/leds/display/message

		If the panel stays dark, run: titanctl doctor
	END
	[ -e "$DESTDIR$boot/config.txt" ] ||
		echo "There is no config.txt here: give your boot loader an overlay from $boot/overlays."
	[ "$user" != root ] || return 0
	for group in video input; do
		[[ " $(id -nG "$user") " = *" $group "* ]] ||
			echo "To use it without root: sudo usermod -aG $group $user"
	done
}

install_all() {
	[[ $prefix = /* ]] || die "PREFIX must start with a slash, and is: $prefix"
	[ -n "$DESTDIR" ] || "$here/prepare.sh"
	stage=$(mktemp -d)
	trap 'rm -rf "$stage"' EXIT
	say "building the overlays and titanctl"
	"$here/stage.sh" "$stage" "$prefix" "$boot/overlays" /etc/udev/rules.d
	check_files "$stage"
	[ -n "$DESTDIR" ] || retire_modules "$stage/usr/src/$NAME-$VERSION"
	remove_files
	copy_files "$stage"
	[ -n "$DESTDIR" ] || build_modules
	next_steps
}

uninstall_all() {
	if [ ! -e "$DESTDIR$MANIFEST" ]; then
		echo "$NAME is not installed."
		return
	fi
	if [ -z "$DESTDIR" ]; then
		"$here/load.sh" unload || say "the modules stay loaded until the next boot"
		unregister_modules
	fi
	remove_files
	echo "$NAME is removed."
	if grep -sE '^\s*dtoverlay=tm16(29|38|80)' "$DESTDIR$boot/config.txt"; then
		echo "That is still in $boot/config.txt, for you to delete."
	fi
}

[[ $* =~ ^(un)?install$ ]] || die "usage: install.sh install|uninstall"
[ -n "$DESTDIR" ] || check_system "$1"
"$1_all"
