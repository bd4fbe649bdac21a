#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# guest.sh SESSION: what the new user does and sees during one boot. It stops at the first failure.
set -Eeuo pipefail
[[ $0 = /srv/test/guest.sh ]] || { echo "This is for the guest of run.sh only." >&2; exit 1; }
exec </dev/null &>/dev/console
export DEBIAN_FRONTEND=noninteractive INITRD=No
trap 'echo; echo "not ok - $BASH_COMMAND, at lines $LINENO ${BASH_LINENO[*]}"' ERR

SIM=/sys/kernel/debug/titan-sim
CLONE=/home/pi/titan-auxdisplay
# A label that would break out of careless quoting in the udev rule.
SIGN="Bob's sign"

ok() {
	printf '\nok - %s\n' "$*"
}

as_pi() {
	runuser -u pi -- bash -ec "[ ! -d $CLONE ] || cd $CLONE; $1"
}

same() {
	[ "$1" = "$2" ] || { echo "got '$1', expected '$2'"; false; }
}

loaded() {
	awk '/^(titan_core|tm16)/ { print $1 }' /proc/modules | sort | xargs
}

# shows CHIP SEGMENTS: now or soon.
shows() {
	local lit

	for _ in {1..30}; do
		lit=$(sed -n "s/^chip=$1 .* on=1 .* lit=\([^ ]*\).*/\1/p" $SIM/state)
		[ "$lit" != "$2" ] || break
		sleep 1
	done
	same "$lit" "$2"
}

# Whatever is on the disk and belongs to no package, apart from what Debian itself keeps changing.
unpackaged() {
	local -x TMPDIR=/run

	comm -23 <(find /boot /etc /root /usr /var/lib /var/cache /tmp -xdev | sort) \
		<(sed -E 'p; s,^/(bin|sbin|lib)(/|$),/usr&,' /var/lib/dpkg/info/*.list | sort -u) |
		grep -vE '^/var/lib/(dpkg|apt|systemd|sudo)/|^/var/cache/(apt|debconf|ldconfig|man)/'
}

nothing_is_left() {
	same "$(dkms status)" ""
	same "$(find / -xdev \( -path /srv -o -path /home \) -prune -o \
		\( -iname '*titan-*' -o -name 'titanctl*' -o -name 'tm16[238]*' \) -print)" ""
	same "$(cat /lib/modules/*/modules.{dep,alias} | grep -E 'titan-core|titanmec' || true)" ""
	echo "New files of no package:"
	unpackaged | comm -13 /srv/before - | tee /srv/new
	# These come with DKMS, the compiler and the kernels, which stay.
	same "$(grep -vE '^/etc/alternatives/|^/usr/bin/(c\+\+|lz[a-z]*|unlzma)$|^/var/lib/dkms/mok\.' /srv/new |
		grep -vE '^/usr/lib/modules/6\.12[^/]*/modules\.' || true)" ""
}

edit_config() {
	printf '%s\n' dtoverlay=tm1638-led-key "dtoverlay=tm1680,label=$SIGN" >>/boot/firmware/config.txt
}

restore_config() {
	sed -i /^dtoverlay=/d /boot/firmware/config.txt
}

# Real chips are there before udev looks at the devices, so run.sh leaves that step of the boot to us.
plug_in() {
	insmod "/srv/test/sim-$(uname -r).ko"
	echo attach tm1638 17 27 22 >$SIM/control
	echo attach tm1680 2 3 2 >$SIM/control
	udevadm trigger --action=add
	for _ in {1..120}; do
		[[ ! -e /dev/titan/display/keys || ! -e /dev/titan/Bob_s_sign/fb ]] || break
		sleep 1
	done
	udevadm settle
	ls -lR /dev/titan
}

use() {
	local module led

	plug_in
	same "$(loaded)" "titan_core tm1629 tm1680"
	for module in titan-core tm1629 tm1680; do
		[[ $(modinfo -n $module) = */$(uname -r)/updates/dkms/$module.ko* ]]
	done
	ok "udev loads the DKMS modules on $(uname -r)"

	as_pi 'echo 12.34 >/sys/class/leds/display/message'
	shows 0 6,db,4f,66,0,0,0,0
	same "$(runuser -u nobody -- sh -c 'echo 0 >/sys/class/leds/display/message' 2>&1 |
		grep -c 'Permission denied' || true)" 1
	ok "a user's echo lights the panel, and that of a user outside the group does not"

	led=$(find /sys/class/leds -name 'display:*' | sort | sed -n 1p)
	as_pi "echo 1 >$led/brightness"
	shows 0 106,db,4f,66,0,0,0,0
	modprobe ledtrig-timer
	as_pi "echo timer >$led/trigger"
	udevadm settle
	as_pi "echo 100 >$led/delay_on; echo none >$led/trigger"
	ok "the user can set a single LED and its trigger"

	as_pi "echo 1 0 0 0 0 0 0 80000000 >\"/sys/class/leds/$SIGN/frame\""
	shows 1 1,0,0,0,0,0,0,80000000
	as_pi 'head -c 32 /dev/zero | tr "\0" "\3" >/dev/titan/Bob_s_sign/fb'
	shows 1 3030303,3030303,3030303,3030303,3030303,3030303,3030303,3030303
	ok "the user can draw on the matrix, also under its stable name"

	echo key 0 3 1 1 >$SIM/control
	# Type, code and value of the second event; the first is MSC_SCAN.
	same "$(as_pi 'timeout 60 head -c 48 /dev/titan/display/keys' | od -An -tx2 -j40 -N6)" \
		" 0001 0290 0001"
	echo key 0 3 1 0 >$SIM/control
	ok "the user gets a key from the keypad's stable name"

	as_pi 'titanctl list; titanctl doctor'
	ok "titanctl doctor is content"
}

# Under emulation, each depmod takes minutes to read all of Debian's modules.
drop_unused_modules() {
	{
		echo 'path-exclude=*/lib/modules/*/kernel/*'
		printf 'path-include=*/lib/modules/*/kernel/drivers/%s/*\n' i2c input leds
	} >/etc/dpkg/dpkg.cfg.d/modules
	find /lib/modules/*/kernel -type f -regextype egrep ! -regex '.*/drivers/(i2c|input|leds)/.*' -delete
}

install_from_clone() {
	drop_unused_modules
	unpackaged >/srv/before
	chown -R pi /srv/test/titan-auxdisplay.git
	as_pi "git clone file:///srv/test/titan-auxdisplay.git $CLONE"
	as_pi 'sudo make install'
	same "$(dkms status)" "titan-auxdisplay/1.0, $(uname -r), aarch64: installed"
	ok "make install gets the tools and headers, and DKMS builds the modules"
	as_pi 'sudo make install'
	same "$(dkms status)" "titan-auxdisplay/1.0, $(uname -r), aarch64: installed"
	same "$(cat /boot/firmware/config.txt)" "[all]"
	same "$(as_pi 'git status --short --ignored')" ""
	ok "it can be run twice, and changes neither config.txt nor the clone"
	edit_config
}

use_and_uninstall() {
	use
	as_pi 'sudo make uninstall; sudo make uninstall'
	same "$(loaded)" ""
	udevadm settle
	[ ! -e /dev/titan ]
	nothing_is_left
	ok "make uninstall leaves nothing behind, and can be run twice"

	modprobe -r matrix-keymap
	as_pi 'make -j2 load; make load'
	echo 56.78 >/sys/class/leds/display/message
	shows 0 6d,fd,7,7f,0,0,0,0
	as_pi 'make unload; make unload'
	same "$(loaded)" ""
	ok "make load and make unload work from the clone"
	restore_config
}

install_package() {
	as_pi 'make deb; sudo apt-get -y install ./titan-auxdisplay_1.0_arm64.deb'
	same "$(dkms status)" "titan-auxdisplay/1.0, $(uname -r), aarch64: installed"
	ok "make deb builds a package, and DKMS builds its modules"
	edit_config
}

use_and_update_kernel() {
	use
	apt-get -y --no-install-recommends install linux-{image,headers}-6.12-arm64
	[[ $(dkms status) = *", 6.12."*": installed"* ]]
	ok "DKMS builds the modules for a new kernel by itself"
}

use_and_purge() {
	use
	apt-get -y purge titan-auxdisplay
	nothing_is_left
	ok "purging the package leaves nothing behind"
}

"$1"
echo "finished $1"
