#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# release-guest.sh STEP: install version 1.0, on a disk that release.sh keeps.
set -euo pipefail
[[ $0 = /srv/test/* ]] || { echo "This is for the guest of release.sh only." >&2; exit 1; }
exec </dev/null &>/dev/console
export DEBIAN_FRONTEND=noninteractive INITRD=No

as_pi() {
	runuser -u pi -- bash -ec "cd; $1"
}

# The emulated compiler takes most of the time, so it compiles nothing twice.
use_ccache() {
	local compiler

	printf '%s\n' 'cache_dir = /srv/ccache' 'hash_dir = false' 'umask = 0' 'max_size = 500M' \
		'sloppiness = include_file_ctime,include_file_mtime' >/etc/ccache.conf
	mkdir -m 777 /srv/ccache
	for compiler in cc gcc gcc-12 aarch64-linux-gnu-gcc-12; do
		ln -s /usr/bin/ccache /usr/local/bin/$compiler
	done
	echo 'DPkg::Path "/usr/local/bin:/usr/sbin:/usr/bin";' >/etc/apt/apt.conf.d/ccache
}

from_clone() {
	use_ccache
	find /boot /etc /root /usr /var/lib /var/cache /tmp -xdev | sort >/srv/before
	chown -R pi /srv/test/titan-auxdisplay.git
	as_pi 'git clone file:///srv/test/titan-auxdisplay.git; cd titan-auxdisplay
		sudo make install CFLAGS=-O0'
}

as_package() {
	as_pi 'cd titan-auxdisplay; sudo make uninstall; DEB_BUILD_OPTIONS=noopt make deb
		sudo apt-get -y install ./*.deb'
}

# DKMS takes the modules that release.sh has compiled.
mkdir -p /etc/dkms
printf '%s\n' 'MAKE[0]="cp /srv/test/*.ko drivers"' CLEAN=true >/etc/dkms/titan-auxdisplay.conf
"$1"
rm /etc/dkms/titan-auxdisplay.conf
[ "$(dkms status)" = "titan-auxdisplay/1.0, $(uname -r), aarch64: installed" ]
rm -r /srv/test/titan-auxdisplay.git
echo "finished $1"
