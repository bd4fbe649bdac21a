#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# find-libraries.sh HEADER: define HAVE_... in HEADER for each optional library that $CC can link,
# and say what is left out. Only a link tells: a cross compiler finds the host's headers too.
set -eu
output=$1
trap 'rm -f "$output.new" "$output.test"' EXIT

# probe MACRO HEADER FUNCTION LINKER-FLAGS WARNING
probe() {
	# shellcheck disable=SC2086 # both are lists of words
	if printf '#include <%s>\nint main(void) { return !%s; }\n' "$2" "$3" |
		$CC -x c -o "$output.test" - $4 2>/dev/null; then
		echo "#define $1 // $4"
	else
		echo "titanctl is built without $5" >&2
	fi
}

{
	probe HAVE_LIBPNG png.h 'png_create_read_struct(PNG_LIBPNG_VER_STRING, 0, 0, 0)' '-lpng -lz -lm' \
		'libpng (libpng-dev), so "draw" reads netpbm but not PNG.'
	probe HAVE_ZLIB zlib.h 'gzopen("", "r")' -lz \
		'zlib (zlib1g-dev), so "say" cannot use gzipped console fonts.'
} >"$output.new"
cmp -s "$output.new" "$output" || mv "$output.new" "$output"
