#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# guest.sh STEP: what the user does and sees during one boot. It stops at the first failure.
set -Eeuo pipefail
[[ $0 = /srv/test/guest.sh ]] || { echo "This is for the guest of run.sh only." >&2; exit 1; }
exec </dev/null &>/dev/console
export DEBIAN_FRONTEND=noninteractive INITRD=No
trap 'grep -si error /var/lib/dkms/*/*/build/make.log || :
	echo; echo "not ok - $BASH_COMMAND, at lines $LINENO ${BASH_LINENO[*]}"' ERR

# shellcheck source=tools/tests/install/debian/checks.sh
. /srv/test/checks.sh
# shellcheck source=tools/tests/install/debian/panels.sh
. /srv/test/panels.sh

# The disk has version 1.0, from release-guest.sh.
pull() {
	add_old_panels
	cp $CONFIG /srv/config.txt
	modprobe -a tm1629 tm1680
	chown -R pi /srv/test/titan-auxdisplay.git
	as_pi 'git pull -q --ff-only'
}

upgrade_clone() {
	pull
	as_pi 'sudo make install'
	is_built
	cmp $CONFIG /srv/config.txt
	ok "make install upgrades version 1.0"

	add_new_panels
	as_pi 'sudo make install'
	is_built
	same "$(as_pi 'git status --short --ignored')" ""
	ok "it can be run twice, and changes neither config.txt nor the clone"
}

# ccache knows the objects by the folder in which DKMS built them.
load_from_clone() {
	local folder

	folder=/var/lib/dkms/titan-auxdisplay/$(version)/build
	mkdir -p "$folder"
	mount --bind $CLONE "$folder"
	modprobe -r matrix-keymap
	as_pi "cd $folder; make load; make load"
	same "$(loaded)" "$MODULES"
	echo 56.78 >/sys/class/leds/display/message
	shows 0 6d,fd,7,7f,0,0,0,0
	as_pi 'make unload; make unload'
	same "$(loaded)" ""
	umount "$folder"
	rm -r /var/lib/dkms/titan-auxdisplay
	ok "make load and make unload work from the clone"
}

use_and_uninstall() {
	use
	as_pi 'sudo make uninstall; sudo make uninstall'
	same "$(loaded)" ""
	clock_is inactive
	udevadm settle
	[ ! -e /dev/titan ]
	rm /etc/default/titan-clock /boot/firmware/overlays/mine.dtbo
	nothing_is_left
	ok "make uninstall leaves only what the user wrote, and can be run twice"

	load_from_clone
	dpkg --purge dkms device-tree-compiler linux-headers-{arm64,"$(uname -r)"}
	as_pi 'sudo make install'
	is_built
	light_up 1.1 86,6,0,0,0,0,0,0
	ok "a first make install gets the tools and headers, and DKMS builds the modules"
}

# A hook with the name and the effect of Armbian's.
update_kernel() {
	local hook=/etc/kernel/postinst.d/zzz-copy-new-files

	printf '#!/bin/sh\nrm -r /boot/firmware/overlays && mkdir /boot/firmware/overlays\n' >$hook
	chmod +x $hook
	cp /boot/firmware/overlays/mine.dtbo /etc/titan-auxdisplay/overlays
	touch /boot/firmware/overlays/lost.dtbo
	apt-get -y --no-install-recommends install "$(apt-cache pkgnames linux-headers-6.12 | grep 'arm64$')"
	rm $hook
	[[ $(dkms status) = *", 6.12."*": installed"* ]]
	[ ! -e /boot/firmware/overlays/lost.dtbo ]
	cmp /{boot/firmware,etc/titan-auxdisplay}/overlays/mine.dtbo
	ok "for a new kernel DKMS builds the modules, and the hook puts the overlays back"
}

upgrade_package_and_kernel() {
	local override=/etc/dkms/titan-auxdisplay.conf

	pull
	# The other guest compiles this source for this kernel, so DKMS takes ready modules here.
	printf '%s\n' 'MAKE[0]="cp /srv/test/modules/*.ko drivers"' CLEAN=true >$override
	as_pi 'make deb; sudo apt-get -y install ./titan-auxdisplay_*.deb'
	rm $override
	is_built
	cmp $CONFIG /srv/config.txt
	[[ $(dpkg-query -Wf '${Conffiles}' titan-auxdisplay) = *" /etc/default/titan-clock "* ]]
	ok "the package from make deb upgrades version 1.0"
	add_new_panels
	update_kernel
}

use_and_purge() {
	use
	rm /etc/titan-auxdisplay/overlays/mine.dtbo
	apt-get -y purge titan-auxdisplay
	clock_is inactive
	nothing_is_left
	ok "purging the package leaves nothing behind"

	as_pi 'make unload'
	as_pi "sudo apt-get -y install ./titan-auxdisplay_$(version)_arm64.deb"
	is_built
	[ -e /boot/firmware/overlays/tm1637.dtbo ]
	light_up 1.1 86,6,0,0,0,0,0,0
	ok "a first install of the package works"
}

# The emulated compiler takes most of the time. It is spared the debugging information that DKMS
# would strip, optimizing titanctl, and whatever it has compiled in this run or an earlier one.
spare_the_compiler() {
	export KCFLAGS=-g0 CFLAGS=-O0 DEB_BUILD_OPTIONS=noopt
	# With this file kbuild has pahole make BTF of that information, and fails for lack of it.
	echo 'path-exclude=/usr/src/linux-headers-*/vmlinux' >>/etc/dpkg/dpkg.cfg.d/modules
	echo 'Defaults env_keep += "CFLAGS KCFLAGS"' >>/etc/sudoers.d/pi
	echo 'depend_mode = true' >>/etc/ccache.conf
	mount /dev/vdc /srv/ccache
	chmod 777 /srv/ccache
}

spare_the_compiler
"$1"
ccache --show-stats --zero-stats
echo "finished $1"
