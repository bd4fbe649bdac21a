# SPDX-License-Identifier: GPL-2.0-only
"""Read and write flattened device trees. An overlay's fix-ups travel with the cells they patch."""

import struct
from dataclasses import dataclass, field
from typing import Iterator

MAGIC = 0xD00DFEED
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
HEADER = struct.Struct(">10I")
LOCAL = ""


@dataclass
class Value:
    data: bytes = b""
    # The offset of each phandle, and its label in the base tree or LOCAL
    references: dict[int, str] = field(default_factory=dict)

    def cell(self, offset: int) -> int:
        return int.from_bytes(self.data[offset:offset + 4], "big")


@dataclass
class Node:
    name: str
    properties: dict[str, Value] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def make(self, path: str) -> "Node":
        """The node at a path below this one, which is added if it is missing."""
        node = self
        for name in filter(None, path.split("/")):
            if not any(child.name == name for child in node.children):
                node.children.append(Node(name))
            node = next(child for child in node.children if child.name == name)
        return node

    def walk(self, path: str = "") -> Iterator[tuple[str, "Node"]]:
        yield path or "/", self
        for child in self.children:
            yield from child.walk(f"{path}/{child.name}")


def cells(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}I", *numbers)


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def parse(blob: bytes) -> Node:
    def text(start: int) -> bytes:
        return blob[start:blob.index(0, start)]

    if len(blob) < HEADER.size or blob[:4] != cells(MAGIC) or len(blob) < Value(blob).cell(4):
        raise ValueError("not a whole compiled device tree")
    _, _, at, strings, *_ = HEADER.unpack_from(blob)
    stack = [Node("")]
    while (token := struct.unpack_from(">I", blob, at)[0]) != END:
        at += 4
        if token == BEGIN_NODE:
            stack.append(Node(text(at).decode()))
            stack[-2].children.append(stack[-1])
            at += len(padded(text(at) + b"\0"))
        elif token == END_NODE:
            stack.pop()
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", blob, at)
            data = blob[at + 8:at + 8 + size]
            stack[-1].properties[text(strings + name).decode()] = Value(data)
            at += 8 + len(padded(data))
    return stack[0].children[0]


def load(blob: bytes) -> Node:
    root = parse(blob)
    fixups, local_fixups = root.make("__fixups__"), root.make("__local_fixups__")
    root.children.remove(fixups)
    root.children.remove(local_fixups)
    for label, places in fixups.properties.items():
        for place in places.data.decode().split("\0")[:-1]:
            path, name, offset = place.split(":")
            root.make(path).properties[name].references[int(offset)] = label
    for path, node in local_fixups.walk():
        for name, offsets in node.properties.items():
            for at in range(0, len(offsets.data), 4):
                root.make(path).properties[name].references[offsets.cell(at)] = LOCAL
    return root


def with_fixups(root: Node) -> Node:
    tables = Node("")
    for path, node in root.walk():
        for name, value in node.properties.items():
            for offset, label in value.references.items():
                if label == LOCAL:
                    table, key, entry = f"__local_fixups__{path}", name, cells(offset)
                else:
                    table, key, entry = "__fixups__", label, f"{path}:{name}:{offset}\0".encode()
                tables.make(table).properties.setdefault(key, Value()).data += entry
    return Node("", root.properties, root.children + tables.children)


def dump(root: Node) -> bytes:
    strings = bytearray()

    def flatten(node: Node) -> bytes:
        data = cells(BEGIN_NODE) + padded(node.name.encode() + b"\0")
        for name, value in node.properties.items():
            key = name.encode() + b"\0"
            if key not in strings:
                strings.extend(key)
            data += cells(PROPERTY, len(value.data), strings.index(key)) + padded(value.data)
        return data + b"".join(map(flatten, node.children)) + cells(END_NODE)

    no_reserved_memory = bytes(16)
    tree = flatten(with_fixups(root)) + cells(END)
    tree_at = HEADER.size + len(no_reserved_memory)
    strings_at = tree_at + len(tree)
    header = HEADER.pack(MAGIC, strings_at + len(strings), tree_at, strings_at, HEADER.size,
                         17, 16, 0, len(strings), len(tree))
    return header + no_reserved_memory + tree + bytes(strings)
