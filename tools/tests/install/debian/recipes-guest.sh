#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Put the files that run.sh has built in place, and run the manual's recipes.
set -euo pipefail
[[ $0 = /srv/test/* ]] || { echo "This is for the guest of run.sh only." >&2; exit 1; }
exec </dev/null &>/dev/console

cp -r /srv/test/root/{etc,usr} /
depmod
systemd-tmpfiles --create titan-auxdisplay.conf
udevadm control --reload
insmod /srv/test/titan-sim.ko
python3 -u /srv/test/recipes.py
echo "finished $1"
