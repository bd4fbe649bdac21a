#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh KERNEL [--soak | --coverage] [PATTERN...]: run the tests whose names contain a pattern,
# or all, on one of tools/tests/qemu/kernel.sh's kernels.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")

options=()
[ "${2:-}" != --coverage ] || options=(GCOV_PROFILE=y)
TITAN_BUILD=$("$here/qemu/prepare.sh" "${1:-}" "${options[@]}")
export TITAN_BUILD TITAN_KERNEL=$1
exec /usr/bin/python3 -B "$here/lib/runner.py" "${@:2}"
