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

cat >/etc/dpkg/dpkg.cfg.d/small <<END
force-unsafe-io
path-exclude=/usr/share/doc/*
path-exclude=/usr/share/locale/*
path-exclude=/usr/share/man/*
path-include=/usr/share/doc/titan*
path-include=/usr/share/man/man1/titan*
END
# Under emulation, each depmod takes minutes to read all of Debian's modules.
{
	echo 'path-exclude=*/lib/modules/*/kernel/*'
	printf 'path-include=*/lib/modules/*/kernel/drivers/%s*\n' \
		i2c/algos/ i2c/busses/i2c-gpio input/evdev input/matrix-keymap leds/trigger/
} >/etc/dpkg/dpkg.cfg.d/modules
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
# shellcheck disable=SC2046 # the shell expands each name to its file
dpkg --force-depends --skip-same-version --unpack $(sed 's/$/_*.deb/' /srv/base) 2>/dev/null
dpkg --force-depends --configure -a
apt-get update
xargs apt-get -y --no-install-recommends -o Dpkg::Use-Pty=0 install </srv/installed
rm /usr/sbin/policy-rc.d

# What Raspberry Pi OS has: a boot folder, and a first user in these groups.
mkdir -p /boot/firmware/overlays
echo '[all]' >/boot/firmware/config.txt
useradd -m -s /bin/bash -G video,input pi
echo 'pi ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/pi

cd /
sync
echo "Debian is installed"
echo o >/proc/sysrq-trigger
sleep 60
