# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The modules, through DKMS.

# The version that an earlier "make install" registered, if any.
old_version() {
	manifest | sed -n "s|^/usr/src/$NAME-\(.*\)/dkms.conf$|\1|p"
}

unregister_modules() {
	local old

	old=$(old_version)
	if [ -n "$old" ] && have dkms && [ -n "$(dkms status "$NAME/$old")" ]; then
		dkms remove "$NAME/$old" --all
	fi
}

# retire_modules SOURCE: drop modules built from any other source, once this one has compiled.
retire_modules() {
	local old trial status=0

	old=$(old_version)
	[ -n "$old" ] || return 0
	! diff -r "$1" "$DESTDIR/usr/src/$NAME-$old" &>/dev/null || return 0
	say "checking that the new source compiles"
	trial=$(mktemp -d)
	cp -r "$1/." "$trial"
	make -s -j"$(nproc)" -C "$DESTDIR/lib/modules/$(uname -r)/build" M="$trial" modules ||
		status=$?
	rm -r "$trial"
	[ $status = 0 ] || die "the new source does not compile. The installed driver was kept."
	unregister_modules
}

# For every kernel that has headers: the next boot may not use the one that runs now.
build_modules() {
	local running headers release

	running=$(uname -r)
	dkms install "$NAME/$VERSION" -k "$running" ||
		die "DKMS could not build the modules for $running; its log is named above."
	for headers in "$DESTDIR"/lib/modules/*/build/Makefile; do
		release=$(basename "${headers%/build/Makefile}")
		[ "$release" = "$running" ] || dkms install "$NAME/$VERSION" -k "$release" ||
			say "warning: no modules for $release; the panel stays dark under that kernel"
	done
}
