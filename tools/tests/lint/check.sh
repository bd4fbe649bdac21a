# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the scripts that source this exit with $failed

failed=0

# check NAME COMMAND...: it must succeed and print nothing, since some linters always exit 0.
check() {
	local name=$1 output
	shift

	if output=$("$@" 2>&1) && [ -z "$output" ]; then
		echo "ok - $name"
	else
		echo "not ok - $name"
		echo "#   ${output//$'\n'/$'\n'#   }"
		failed=1
	fi
}
