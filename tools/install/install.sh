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
# shellcheck source=tools/install/service.sh
. "$here/service.sh"

prefix=${PREFIX:-/usr/local}
boot=$(boot_folder)
overlays=$DESTDIR/usr/sbin/titan-overlays
own_overlays=/etc/$NAME/overlays

check_system() {
	[ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
	# A package that was only removed still owns the kernel hooks.
	[[ $(package_status $NAME) =~ ^(not-installed)?$ ]] ||
		die "the Debian package is installed. Remove it with: sudo apt purge $NAME"
}

next_steps() {
	local user=${SUDO_USER:-root} group

	cat <<-END

		$NAME $VERSION is installed. Add one of these lines to $(line_file):

		    dtoverlay=tm1637           (four-digit clock: CLK on GPIO 27, DIO on 22; also tm1640, tm1650)
		    dtoverlay=tm1638-led-key   (TM1638 "LED&KEY" board; also tm1638-qyf, tm1638-lkm)
		    dtoverlay=tm1629           (any three-wire chip: STB on GPIO 17, CLK on 27, DIO on 22)
		    dtoverlay=tm1680           (TM1680 on the I2C pins; also tm1680-gpio)

		Then $(how_to_apply). This lights the panel:

		    echo 1234 > /sys/class/leds/display/message

		This makes it a clock: sudo systemctl enable --now titan-clock@display
		If it stays dark, run: titanctl doctor
	END
	warn_of_tree
	[ -e "$DESTDIR$boot/config.txt" ] ||
		echo "There is no config.txt here: give your boot loader an overlay from $boot/overlays."
	[ "$user" != root ] || return 0
	for group in video input; do
		[[ " $(id -nG "$user") " = *" $group "* ]] ||
			echo "To use it without root: sudo usermod -aG $group $user"
	done
}

# Version 1.0 copied its overlays itself. Tell titan-overlays that it may replace them.
adopt_overlays() {
	local path

	manifest | while IFS= read -r path; do
		[[ $path != /boot/*.dtbo || ! -e $DESTDIR$path ]] ||
			echo "copy $(sha256sum <"$DESTDIR$path" | sed 's/ .*//') ${path##*/}"
	done >>"$DESTDIR${MANIFEST%/*}/copies"
}

# Each step leaves a system that works: new modules serve the old overlays and the old titanctl, so
# they go first, and nothing is removed until what replaces it is in place.
install_all() {
	local stage

	[[ $prefix = /* ]] || die "PREFIX must start with a slash, and is: $prefix"
	[ -n "$DESTDIR" ] || "$here/prepare.sh"
	work=$(mktemp -d)
	stage=$work/root
	trap 'rm -rf "$work"' EXIT
	say "building the overlays and titanctl"
	"$here/stage.sh" "$stage" "$prefix" /etc/udev/rules.d "$LIB"
	point_unit_at "$prefix" "$stage"
	check_files "$stage"
	if is_live; then
		copy_files "$stage" /usr/share/initramfs-tools
		upgrade initramfs || die "the initramfs could not be rebuilt. The installed driver was kept."
		install_modules "$stage"
	fi
	remove_unedited_options
	copy_files "$stage"
	add_options
	make_run_folder
	tell_systemd daemon-reload
	[ -e "$DESTDIR$boot/config.txt" ] || add_folder "$boot/overlays"
	adopt_overlays
	"$overlays" || die "the overlays could not be copied to $boot; any old ones were kept." \
		"Make room there, then try again."
	remove_obsolete "$stage"
	add_folder "$own_overlays"
	next_steps
}

uninstall_all() {
	local kept

	if [ ! -e "$DESTDIR$MANIFEST" ]; then
		echo "$NAME is not installed."
		return
	fi
	disable_clocks
	if is_live; then
		"$here/load.sh" unload || say "the modules stay loaded until the next boot"
		unregister_all
		rm -rf "$DESTDIR$RUN"
	fi
	[ ! -x "$overlays" ] || "$overlays" --remove
	remove_unedited_options
	manifest | remove_files
	tell_systemd daemon-reload
	echo "$NAME is removed."
	for kept in "$OPTIONS" "$own_overlays"; do
		[ ! -e "$DESTDIR$kept" ] || echo "Your $kept was kept."
	done
	if grep -sE '^\s*dtoverlay=tm16(29|37|38|40|50|80)' "$DESTDIR$(line_file)"; then
		echo "That is still in $(line_file), for you to delete."
	fi
}

[[ $* =~ ^(un)?install$ ]] || die "usage: install.sh install|uninstall"
[ -n "$DESTDIR" ] || check_system "$1"
"$1_all"
