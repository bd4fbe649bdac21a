# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The clock's service. Its options are the user's to edit, so the manifest lists only their example.

LIB=/usr/local/lib
OPTIONS=/etc/default/titan-clock
EXAMPLE=/usr/share/$NAME/titan-clock.default

add_options() {
	add_folder "${OPTIONS%/*}"
	[ -e "$DESTDIR$OPTIONS" ] || replace_file "$DESTDIR$EXAMPLE" "$OPTIONS"
}

remove_unedited_options() {
	! cmp -s "$DESTDIR$EXAMPLE" "$DESTDIR$OPTIONS" || rm "$DESTDIR$OPTIONS"
}

# systemd looks for a command only in the bin folders of /usr and /usr/local.
# point_unit_at PREFIX ROOT
point_unit_at() {
	local folder=$2$LIB/systemd/system/titan-clock@.service.d path=$1/bin

	[[ ! $1 =~ ^/usr(/local)?/*$ ]] || return 0
	mkdir "$folder"
	printf '[Service]\nExecSearchPath=%s\n' "${path//%/%%}" >"$folder/prefix.conf"
}

make_run_folder() {
	! is_live || ! have systemd-tmpfiles || systemd-tmpfiles --create "$NAME.conf"
}

# tell_systemd ARGUMENT...: if it runs this system.
tell_systemd() {
	[[ -n $DESTDIR || ! -d /run/systemd/system ]] || systemctl "$@"
}

# "systemctl disable" needs the name of each instance, and systemd on the system.
disable_clocks() {
	local link

	tell_systemd stop 'titan-clock@*.service'
	for link in "$DESTDIR"/etc/systemd/system/*.wants/titan-clock@*.service; do
		rm "$link"
		rmdir --ignore-fail-on-non-empty "${link%/*}"
	done
}
