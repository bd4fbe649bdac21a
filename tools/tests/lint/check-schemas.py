#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""check-schemas.py SCHEMAS: print where the bindings disagree with probe about nodes.py's nodes."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import compile_dts
from nodes import RIGHT, WRONG, Node

TREE = """/dts-v1/; / {
    compatible = "foo"; model = "foo"; #address-cells = <1>; #size-cells = <1>;
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    i2c1: i2c { #address-cells = <1>; #size-cells = <0>; };
    spi1: spi { #address-cells = <1>; #size-cells = <0>; };
};"""


def complaints(nodes: list[Node]) -> list[str]:
    """What dt-validate says of each node. It is slow to start, so it gets all of them at once."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.dtb") for number in range(len(nodes))]
        for file, node in zip(files, nodes):
            file.write_bytes(compile_dts(f"{TREE} &{node.parent} {{ {node.source} }};"))
        result = subprocess.run(["/usr/bin/dt-validate", "-s", sys.argv[1], *map(str, files)],
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode:
        sys.exit(result.stdout)
    # A complaint is a line and indented details.
    return ["".join(re.findall(rf"^{re.escape(str(file))}:(.*\n(?:\t.*\n)*)", result.stdout, re.M))
            for file in files]


def main() -> None:
    wrong = [row for rows in WRONG.values() for row in rows if row.schema_refuses]
    said = complaints([row.node for row in wrong] + RIGHT)
    for row, text in zip(wrong, said):
        blamed = re.sub(r"^\S+@\S+ ", "", row.line).partition(":")[0]
        # After any error, innocent properties are listed as unevaluated too.
        if blamed not in re.sub("Unevaluated properties.*", "", text):
            print(f"the bindings do not blame {blamed} where probe says: {row.line}")
    for node, text in zip(RIGHT, said[len(wrong):]):
        if text:
            print(f"the bindings refuse {node.source[:300]}:{text}")


if __name__ == "__main__":
    main()
