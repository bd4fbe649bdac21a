#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Process 1 of the guest's first boot: turn the unpacked files into an installed system.
set -eu
export PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive
# The host supplies the initramfs.
export INITRD=No

mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t devtmpfs dev /dev
mkdir -p /dev/pts
mount -t devpts pts /dev/pts
ln -s /proc/self/fd /dev/fd
trap 'sync; echo o >/proc/sysrq-trigger; sleep 60' EXIT

cat >/etc/dpkg/dpkg.cfg.d/small <<END
force-unsafe-io
path-exclude=/usr/share/doc/*
path-exclude=/usr/share/locale/*
path-exclude=/usr/share/man/*
path-include=/usr/share/doc/titan*
path-include=/usr/share/man/man1/titan*
END
# The tests compile without debugging information. With this file kbuild would need it, for BTF.
echo 'path-exclude=/usr/src/linux-headers-*/vmlinux' >>/etc/dpkg/dpkg.cfg.d/small
rm -f /usr/src/linux-headers-*/vmlinux
echo 'deb [trusted=yes] file:/srv/archive ./' >/etc/apt/sources.list
echo guest >/etc/hostname
echo '127.0.0.1 localhost guest' >/etc/hosts
printf '#!/bin/sh\nexit 101\n' >/usr/sbin/policy-rc.d
chmod +x /usr/sbin/policy-rc.d

cd /srv/archive
ln -s mawk /usr/bin/awk
dpkg --force-depends -i base-passwd_*.deb base-files_*.deb dpkg_*.deb libc6_*.deb
rm /usr/bin/awk
dpkg --force-depends -i mawk_*.deb debconf_*.deb
xargs dpkg --force-depends --skip-same-version --unpack </srv/base 2>/dev/null
sed 's/_.*//' /srv/base | grep -vxE 'base-passwd|base-files|dpkg|libc6|mawk|debconf' |
	xargs dpkg --force-depends --configure
xargs dpkg --force-depends --unpack </srv/rest
dpkg --configure -a
apt-get update
apt-get check
rm /usr/sbin/policy-rc.d

# What Raspberry Pi OS has: a boot folder, and a first user in these groups.
mkdir -p /boot/firmware/overlays
echo '[all]' >/boot/firmware/config.txt
useradd -m -s /bin/bash -G video,input pi
echo 'pi ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/pi

echo "Debian is installed"
