#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh KERNEL [--soak | --coverage] [PATTERN...]: run the tests whose names contain a pattern,
# or all, on one of tools/emu/kernel.sh's kernels.
set -euo pipefail
shopt -s inherit_errexit
here=$(dirname "$(realpath "$0")")

options=()
[ "${2:-}" != --coverage ] || options=(GCOV_PROFILE=y)
TITAN_BUILD=$("$here/prepare.sh" "${1:-}" "${options[@]}")
export TITAN_BUILD TITAN_KERNEL=$1
exec /usr/bin/python3 -B "$here/runner.py" "${@:2}"
