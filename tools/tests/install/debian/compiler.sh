#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The guest's gcc. Emulated, it would need minutes for the drivers. run.sh has compiled the same
# source for the same kernel with the same compiler, so all objects but panel.o are copied.

for argument; do
	[ "${previous:-}" != -o ] || output=$argument
	previous=$argument
done
object=/srv/test/objects/${PWD##*/linux-headers-}/drivers/${output##*/drivers/}
case $output in
*/drivers/panel.o | *.mod.o) ;;
*/drivers/*.o)
	if [ -e "$object" ]; then
		echo "$output: $previous" >"${output%/*}/.${output##*/}.d"
		exec cp "$object" "$output"
	fi
	;;
esac
exec ccache "/usr/bin/${0##*/}" "$@"
