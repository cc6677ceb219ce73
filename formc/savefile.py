"""The files of Save and Load. `docs/formats.md` describes them."""

from __future__ import annotations

import json
import os
import re
import struct
import zlib
from collections import deque
from collections.abc import Callable, Container, Iterable
from itertools import chain

from formc.hints import Any, BinaryIO
from formc.portable import KIND_OF, Portable, Variable
from formc.runtime.storage.keeping import checked_pieces
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError

MAGIC = b"formc saved expressions\n"
VERSION = 1

_FORM_MARK = b"\xff" * 8
_NUMBER = struct.Struct("<Q")
_CLASS_OF = {kind: kind_class for kind_class, kind in KIND_OF.items()}
_NAME = re.compile(r"[A-Za-z?][A-Za-z0-9_]*|\[[\t -\xff]*\]")
_NAME_KINDS = tuple(_CLASS_OF)
_BRACKET_KINDS = (*_NAME_KINDS, "dot", "number", "dummy", "chirality")
_LARGEST = (1 << 31) - 1
_MOST_NAMES = 1 << 23
_RANGES = {"number": (-_LARGEST, _LARGEST), "dummy": (1, 1 << 20), "chirality": (5, 7)}

_Known = set[tuple[str, int]]  # the kinds and ranks of variables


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


def load(file: str, worker: Any, names: Container[str] = ()) -> list[Portable]:
    """The expressions with these names, or else all, within the worker's budget."""
    try:
        with open(file.encode("latin-1"), "rb") as stream:
            _check_start(stream, file)
            portables = []
            for description in json.loads(_record(stream)):
                portable, count = _portable(description), _integer(description["pieces"], 0)
                pieces = (_record(stream) for _ in range(count))
                if not names or portable.name in names:
                    portables.append(portable._replace(pieces=checked_pieces(pieces, worker)))
                deque(pieces, maxlen=0)
            _expect(not stream.read(1))
            return portables
    except OSError as error:
        raise SourceError(f"Cannot open file {file}: {error.strerror}") from None
    except (zlib.error, struct.error, ValueError, LookupError, TypeError, RecursionError):
        raise SourceError(f"The saved file {file} is damaged") from None


def _write(stream: BinaryIO, expressions: list[Portable]) -> None:
    stream.write(MAGIC + _NUMBER.pack(VERSION))
    contents = json.dumps([_description(expression) for expression in expressions]).encode()
    for record in chain([contents], *(expression.pieces for expression in expressions)):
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


def _record(stream: BinaryIO) -> bytes:
    (length,) = _NUMBER.unpack(stream.read(_NUMBER.size))
    _expect(length <= os.fstat(stream.fileno()).st_size - stream.tell())
    return zlib.decompress(stream.read(length))


def _description(expression: Portable) -> dict[str, Any]:
    variables = [{"kind": KIND_OF[type(variable)], **variable._asdict()} for variable in expression.variables]
    for variable in variables:
        variable.pop("evaluator", None)
    return {**expression._asdict(), "variables": variables, "pieces": len(expression.pieces)}


# A description comes from a file, so each of these checks what it reads.


def _portable(description: dict[str, Any]) -> Portable:
    """Without its pieces."""
    known: _Known = set()
    variables = tuple(_variable(dict(fields), known) for fields in description["variables"])
    _expect(len({variable.name for variable in variables}) == len(variables) == len(known))
    brackets = description["brackets"]
    return Portable(
        _name(description["name"]),
        variables,
        (),
        tuple(_node(fields, _NAME_KINDS, known) for fields in description["parameters"]),
        None if brackets is None else tuple(_node(fields, _BRACKET_KINDS, known) for fields in brackets),
        _flag(description["anti"]),
        _integer(description["factorized"] or 0, 0, _MOST_NAMES),
    )


def _variable(fields: dict[str, Any], known: _Known) -> Variable:
    kind = fields.pop("kind")
    for key, value in fields.items():
        if key in ("dimension", "extra_dimension"):
            is_absent = value is None and key == "extra_dimension"
            fields[key] = None if is_absent else _node(value, ("number", "symbol"), known)
        else:
            fields[key] = _PROPERTIES[key](value)
    known.add((kind, fields["rank"]))
    return _CLASS_OF[kind](**fields)


def _node(fields: list[Any], kinds: tuple[str, ...], known: _Known) -> Node:
    kind, value, parts = fields
    _expect(kind in kinds and len(parts) == (2 if kind == "dot" else 0))
    if kind in _NAME_KINDS:
        _expect((kind, _integer(value)) in known)
    elif kind != "dot":
        _integer(value, *_RANGES[kind])
    return Node(kind, None if kind == "dot" else value, tuple(_node(part, ("vector",), known) for part in parts))


def _name(value: Any) -> str:
    _expect(isinstance(value, str) and _NAME.fullmatch(value) is not None)
    return str(value)


def _integer(value: Any, lowest: int = -_LARGEST, highest: int = _LARGEST) -> int:
    _expect(type(value) is int and lowest <= value <= highest)
    return int(value)


def _limit(value: Any) -> int | None:
    _expect(value is None or type(value) is int)
    return None if value is None else int(value)


def _flag(value: Any) -> bool:
    _expect(value in (False, True))
    return bool(value)


def _symmetry(value: Any) -> str:
    _expect(value in ("", "symmetric", "antisymmetric", "cyclic", "rcyclic"))
    return str(value)


def _expect(holds: bool) -> None:
    if not holds:
        raise ValueError("damaged")


_PROPERTIES: dict[str, Callable[[Any], object]] = {
    "name": _name,
    "rank": lambda value: _integer(value, 0, _MOST_NAMES),
    "symmetry": _symmetry,
    "commutes_with": lambda ranks: tuple(map(_integer, ranks)),
    **dict.fromkeys(("lowest", "highest", "fewest", "most"), _limit),
    **dict.fromkeys(("cycle", "weight"), _integer),
    **dict.fromkeys(("commuting", "tensor"), _flag),
}
