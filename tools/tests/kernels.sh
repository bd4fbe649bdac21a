#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build against Debian's kernels, and run the end-to-end tests on those that "make test" leaves out.
here=$(dirname "$(realpath "$0")")
status=0

"$here/lint/build-matrix.sh" || status=1
for kernel in newest arm32; do
	echo "# the $kernel kernel"
	"$here/run.sh" "$kernel" || status=1
done
exit $status
