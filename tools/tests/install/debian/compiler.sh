#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The guest's gcc. Emulated, it would need many minutes, so it copies the objects that run.sh has
# compiled from the same source with the same headers. It does compile drivers/panel.c.

for argument; do
	[ "${previous:-}" != -o ] || output=$argument
	previous=$argument
done
case $PWD:$output in
*/drivers/panel.o | *.mod.o) ;;
*/titanctl:*.o) object=/srv/test/objects/titanctl/$output ;;
*/drivers/*.o) object=/srv/test/objects/${PWD##*/linux-headers-}/drivers/${output##*/drivers/} ;;
esac
[ -e "${object:-}" ] || exec ccache "/usr/bin/${0##*/}" "$@"
# kbuild wants a list of dependencies.
[ "${PWD##*/}" = titanctl ] || echo "$output: $previous" >"${output%/*}/.${output##*/}.d"
exec cp "$object" "$output"
