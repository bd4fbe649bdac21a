#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build against Debian's kernels, and run the end-to-end tests on those that "make test" leaves out.
here=$(dirname "$(realpath "$0")")
kernels=(6.1 newest arm32)
status=0

# Each build leaves a core idle while it unpacks, configures or links, so they run side by side.
# The tests wait, since some are timed. If a build fails here, run.sh fails on it too.
for kernel in "${kernels[@]}"; do
	nice "$here/qemu/prepare.sh" "$kernel" >/dev/null &
done
"$here/lint/build-matrix.sh" || status=1
wait

for kernel in "${kernels[@]}"; do
	echo "# the $kernel kernel"
	"$here/run.sh" "$kernel" || status=1
done
exit $status
