#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# release-guest.sh clone|package: install a release, on a disk that release.sh keeps.
set -euo pipefail
[[ $0 = /srv/test/* ]] || { echo "This is for the guest of release.sh only." >&2; exit 1; }
exec </dev/null &>/dev/console
export DEBIAN_FRONTEND=noninteractive INITRD=No

as_pi() {
	runuser -u pi -- bash -ec "cd; $1"
}

clone() {
	as_pi 'cd titan-auxdisplay; sudo make install CFLAGS=-O0'
}

package() {
	dpkg -i /srv/test/*.deb
}

printf '%s\n' MODULES=list BUSYBOX=n COMPRESS=zstd COMPRESSLEVEL=1 RESUME=none FSTYPE=ext4 \
	>/etc/initramfs-tools/conf.d/small
printf '%s\n' virtio_pci virtio_blk crc32c_generic ext4 titan-core >>/etc/initramfs-tools/modules
# DKMS takes the modules that release.sh has compiled.
printf '%s\n' 'MAKE[0]="cp /srv/test/*.ko drivers"' CLEAN=true >/etc/dkms/titan-auxdisplay.conf
find /boot /etc /root /usr /var/lib /var/cache /tmp -xdev | sort >/srv/before
chown -R pi /srv/test/titan-auxdisplay.git
as_pi 'git clone file:///srv/test/titan-auxdisplay.git'
"$1"
rm -r /etc/dkms/titan-auxdisplay.conf /srv/test/*
[[ $(dkms status) = titan-auxdisplay/*", $(uname -r), aarch64: installed" ]]
# As on a headless Pi with a matrix, the initramfs has the release's modules.
update-initramfs -c -k "$(uname -r)"
echo "finished $1"
