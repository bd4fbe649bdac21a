#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Install Debian 12 for arm64 on a disk image, once, and print its folder.
#
# The system has a compiler, but no DKMS, dtc or kernel headers. It finds those, and a
# newer kernel, in a package archive on its own disk, so it needs no network.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")
# shellcheck source=tools/tests/qemu/lib.sh
. "$here/../../qemu/lib.sh"
# shellcheck source=tools/tests/install/debian/vm.sh
. "$here/vm.sh"
PATH=$PATH:/usr/sbin

base=('?essential' apt mount usr-is-merged)
installed=(systemd-sysv udev sudo git make gcc libc6-dev debhelper ccache linux-image-arm64)
available=(build-essential dkms dh-dkms device-tree-compiler linux-headers-arm64)
dir=$CACHE/debian
root=$dir/root

# closure PACKAGE...: those, and all that they depend on.
closure() {
	local plan

	plan=$(apt_in bookworm arm64 apt-get -s install --no-install-recommends "$@") || die "$plan"
	awk '$1 == "Inst" { print $2 }' <<<"$plan"
}

# recompress PACKAGE.deb: xz is slow to undo under emulation, and zstd is not.
recompress() {
	dpkg-deb --fsys-tarfile "$1" | zstd -q -1 -o data.tar.zst
	ar d "$1" "$(ar t "$1" | grep '^data')"
	ar q "$1" data.tar.zst
	rm data.tar.zst
}

make_archive() {
	local newer packages package

	say "downloading the guest's packages"
	# These headers bring their kernel with them.
	newer=linux-headers-$(kernel_release 6.12 arm64)
	packages=$(closure "${base[@]}" "${installed[@]}" "${available[@]}" "$newer")
	mkdir -p "$root/srv/archive"
	cd "$root/srv/archive"
	# shellcheck disable=SC2086 # one word per package
	apt_in bookworm arm64 apt-get -qq download $packages
	for package in *.deb; do
		recompress "$package"
	done
	apt-ftparchive packages . >Packages
}

# Just enough for dpkg to run in the guest and install the same packages properly.
unpack_base() {
	local folder package

	for folder in bin sbin lib; do
		mkdir -p "$root/usr/$folder"
		ln -s "usr/$folder" "$root/$folder"
	done
	closure "${base[@]}" >"$root/srv/base"
	while read -r package; do
		dpkg-deb --fsys-tarfile "$root/srv/archive/$package"_*.deb |
			tar -x --keep-directory-symlink -C "$root"
	done <"$root/srv/base"
	echo "${installed[*]}" >"$root/srv/installed"
	cp "$here/first-boot.sh" "$root/srv"
}

# make_boot_files SERIES: what QEMU needs to start the disk with that kernel.
make_boot_files() {
	local tree=$dir/tree release

	mkdir -p "$tree" "$dir/$1"
	dpkg-deb -x "$root/srv/archive/linux-image-$1".*.deb "$tree"
	unpack bookworm arm64 "$tree" busybox-static
	release=$(ls "$tree/lib/modules")
	depmod -b "$tree" "$release"
	cp "$tree/boot/vmlinuz-$release" "$dir/$1/Image"
	mkdir -p "$dir/init"/{dev,root}
	cp "$tree/bin/busybox" "$dir/init"
	{
		echo '#!/busybox sh'
		modprobe -d "$tree" -S "$release" -aD virtio_pci virtio_blk crc32c_generic ext4 |
			awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
			xz -dcf "$module" >"$dir/init/$(basename "$module" .xz)"
			echo "/busybox insmod /$(basename "$module" .xz)"
		done
		echo '/busybox mount -t devtmpfs dev /dev'
		echo 'until [ -b /dev/vda ]; do /busybox sleep 1; done'
		echo '/busybox mount -t ext4 /dev/vda /root'
		# shellcheck disable=SC2016 # from the kernel's command line
		echo 'exec /busybox switch_root /root "${start:-/sbin/init}"'
	} >"$dir/init/init"
	chmod +x "$dir/init/init"
	(cd "$dir/init" && find . | cpio --quiet -o -H newc -R 0:0) >"$dir/$1/initramfs"
	rm -r "$tree" "$dir/init"
}

need qemu-system-arm apt-utils binutils cpio e2fsprogs fakeroot kmod xz-utils zstd
recipe=$(cat "$here"/{root,first-boot}.sh | sha256sum)
exec 9>"$dir.lock"
flock 9
if [ "$(cat "$dir/recipe" 2>/dev/null)" != "$recipe" ]; then
	rm -rf "$dir"
	(make_archive)
	unpack_base
	make_boot_files 6.1
	make_boot_files 6.12
	fakeroot mke2fs -q -t ext4 -d "$root" "$dir/disk" 6G >&2
	rm -rf "$root"
	say "installing Debian in the guest, once; the log is $dir/log"
	boot "$dir/6.1" "$dir/disk" start=/srv/first-boot.sh >"$dir/log"
	grep -q '^Debian is installed' "$dir/log" || die "that failed: $(tail -n 20 "$dir/log")"
	# Process 1 cannot unmount its own root. Status 1 means that the journal was replayed.
	e2fsck -p "$dir/disk" >&2 || [ $? = 1 ]
	echo "$recipe" >"$dir/recipe"
fi
echo "$dir"
