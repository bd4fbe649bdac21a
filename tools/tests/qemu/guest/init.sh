#!/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# A test guest's first process.

/bin/busybox --install -s /bin
export PATH=/bin
mount -t devtmpfs dev /dev
mkdir /dev/pts
mount -t devpts pts /dev/pts
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t debugfs debug /sys/kernel/debug
for module in matrix-keymap titan-sim titan-core; do
	insmod /modules/$module.ko || exit
done
for driver in /modules/tm*.ko; do
	insmod "$driver" || exit
done
# A console port, because a plain one stays disconnected after a suspend on some kernels.
until [ -e /dev/hvc0 ]; do sleep 0.1; done
exec agent /dev/hvc0
