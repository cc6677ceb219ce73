"""The files of Save and Load. `docs/formats.md` describes them."""

from __future__ import annotations

import json
import os
import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from formc.portable import KIND_OF, Portable, Variable
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError

MAGIC = b"formc saved expressions\n"
VERSION = 1

_FORM_MARK = b"\xff" * 8
_NUMBER = struct.Struct("<Q")
_CLASS_OF = {kind: kind_class for kind_class, kind in KIND_OF.items()}
_NODE_FIELDS = ("dimension", "extra_dimension")


def save(file: str, expressions: Iterable[Portable]) -> None:
    """The file appears whole or not at all."""
    path = os.path.realpath(file.encode("latin-1"))
    temporary = b"%s.%d.tmp" % (path, os.getpid())
    try:
        try:
            with open(temporary, "wb") as stream:
                _write(stream, list(expressions))
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(temporary, path)
        finally:
            if os.path.exists(temporary):
                os.remove(temporary)
    except OSError as error:
        raise SourceError(f"Cannot write file {file}: {error.strerror}") from None


def load(file: str) -> list[Portable]:
    try:
        with open(file.encode("latin-1"), "rb") as stream:
            _check_start(stream, file)
            records = _records(stream)
            return [_portable(description, records) for description in json.loads(next(records))]
    except OSError as error:
        raise SourceError(f"Cannot open file {file}: {error.strerror}") from None
    except (zlib.error, struct.error, ValueError, LookupError, TypeError):
        raise SourceError(f"The saved file {file} is damaged") from None


def _write(stream: BinaryIO, expressions: list[Portable]) -> None:
    stream.write(MAGIC + _NUMBER.pack(VERSION))
    contents = json.dumps([_description(expression) for expression in expressions]).encode()
    for record in (contents, *(piece for expression in expressions for piece in expression.pieces)):
        packed = zlib.compress(record, 1)
        stream.write(_NUMBER.pack(len(packed)) + packed)


def _check_start(stream: BinaryIO, file: str) -> None:
    start = stream.read(len(MAGIC))
    if start.startswith(_FORM_MARK):
        raise SourceError(f"{file} was saved by FORM, whose format is not supported; pass it on as text with #write")
    if start != MAGIC:
        raise SourceError(f"{file} is not a file of saved expressions")
    (version,) = _NUMBER.unpack(stream.read(_NUMBER.size))
    if version != VERSION:
        raise SourceError(f"{file} has version {version} of the saved format, and this formc reads version {VERSION}")


def _records(stream: BinaryIO) -> Iterator[bytes]:
    size = os.fstat(stream.fileno()).st_size
    while True:
        (length,) = _NUMBER.unpack(stream.read(_NUMBER.size))
        yield zlib.decompress(stream.read(min(length, size)))


def _description(expression: Portable) -> dict[str, Any]:
    variables = [{"kind": KIND_OF[type(variable)], **variable._asdict()} for variable in expression.variables]
    for variable in variables:
        variable.pop("evaluator", None)
    return {**expression._asdict(), "variables": variables, "pieces": len(expression.pieces)}


def _portable(description: dict[str, Any], records: Iterator[bytes]) -> Portable:
    brackets = description["brackets"]
    return Portable(
        description["name"],
        tuple(map(_variable, description["variables"])),
        tuple([next(records) for _ in range(description["pieces"])]),
        tuple(map(_node, description["parameters"])),
        None if brackets is None else tuple(map(_node, brackets)),
        description["anti"],
        description["factorized"],
    )


def _variable(fields: dict[str, Any]) -> Variable:
    nodes = {name: _node(fields[name]) for name in _NODE_FIELDS if fields.get(name)}
    kind_class = _CLASS_OF[fields.pop("kind")]
    return kind_class(**fields | nodes)


def _node(fields: list[Any]) -> Node:
    kind, value, parts = fields
    return Node(kind, value, tuple(map(_node, parts)))
