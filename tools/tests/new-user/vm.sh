# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The machine that runs the Debian root.

VM=(qemu-system-aarch64 -M virt -cpu cortex-a53 -smp 2 -m 1024 -nic none -nographic -no-reboot)

# boot FOLDER DISK ARGUMENTS [QEMU OPTION...]: run root.sh's kernel until the guest powers off.
boot() {
	timeout --foreground 2h "${VM[@]}" -kernel "$1/Image" -initrd "$1/initramfs" \
		-drive "file=$2,format=raw,if=virtio,cache=unsafe" \
		-append "console=ttyAMA0 quiet panic=-1 mitigations=off $3" "${@:4}" </dev/null
}
