"""The file that `formc -o` writes: an extension module, followed by the program's sources and kernels.

    extension module | batch of kernels ... | zlib(JSON manifest) | manifest's length | MAGIC

A loader ignores what follows a module, and reading that part needs no import. So a formc with another runtime
interface still runs the program, from its sources. `docs/formats.md` describes the manifest.
"""

from __future__ import annotations

import json
import os
import struct
import zlib
from importlib.machinery import EXTENSION_SUFFIXES

from formc.hints import TYPE_CHECKING, Any, NamedTuple
from formc.transpiler.source import SourceError

if TYPE_CHECKING:
    from formc import Result

MAGIC = b"formc library\n"
VERSION = 1
_STUB_MARK = b"compiled by formc"  # in the extension module's docstring
_LENGTH = struct.Struct("<Q")


class Library(NamedTuple):
    program: str
    sources: dict[str, str]
    folders: tuple[str, ...]
    defines: tuple[tuple[str, str], ...]  # those given with -o, which a run may override
    interface: str  # of the runtime that its kernels were compiled for
    batches: dict[str, bytes]  # extension modules, by name
    shapes: dict[str, str]  # the name of each one's batch
    python: str = EXTENSION_SUFFIXES[0]  # names its version and platform

    @property
    def is_from_another_python(self) -> bool:
        return bool(self.batches) and self.python != EXTENSION_SUFFIXES[0]


def library_trailer(library: Library) -> bytes:
    batches = [
        {"name": name, "size": len(image), "crc32": zlib.crc32(image)} for name, image in library.batches.items()
    ]
    manifest = zlib.compress(json.dumps({**library._asdict(), "version": VERSION, "batches": batches}).encode())
    return b"".join((*library.batches.values(), manifest, _LENGTH.pack(len(manifest)), MAGIC))


def open_library(path: str) -> Library:
    try:
        with open(path, "rb") as file:
            content = file.read()
    except OSError as error:
        raise SourceError(f"Cannot open file {path}: {error.strerror}") from None
    if not content.endswith(MAGIC):
        fault = "truncated or stripped" if _STUB_MARK in content else "truncated, or not a library that formc made"
        raise SourceError(f"{path} is {fault}; compile it again with `formc prog.frm -o prog.so`")
    try:
        return _read(content, path)
    except (ValueError, KeyError, TypeError, struct.error, zlib.error):
        raise SourceError(f"The library {path} is damaged; compile it again with `formc prog.frm -o prog.so`") from None


def _read(content: bytes, path: str) -> Library:
    end = len(content) - len(MAGIC) - _LENGTH.size
    start = end - _LENGTH.unpack_from(content, end)[0]
    manifest = json.loads(zlib.decompress(content[start:end]))
    if manifest["version"] > VERSION:
        raise SourceError(f"The library {path} needs a later version of formc; upgrade, or compile it again")
    batches = {}
    for batch in reversed(manifest["batches"]):
        start, end = start - batch["size"], start
        batches[batch["name"]] = content[start:end]
        if zlib.crc32(content[start:end]) != batch["crc32"]:
            raise ValueError(batch["name"])
    defines = tuple((name, value) for name, value in manifest["defines"])
    program = (manifest["program"], manifest["sources"], tuple(manifest["folders"]), defines)
    shapes = {shape: name for shape, name in dict(manifest.get("shapes", {})).items() if name in batches}
    return Library(*program, manifest["interface"], batches, shapes, manifest.get("python", EXTENSION_SUFFIXES[0]))


def run(path: str, **options: Any) -> Result:
    """What `prog.run(...)` calls in a library that an earlier formc wrote."""
    import formc

    return formc.run(os.path.abspath(path), **options)
