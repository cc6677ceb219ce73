"""The file of a table base: an SQLite database, marked as formc's by its application number and versioned.

Elements are kept as FORM text, so that any later formc can read them. Each change is one transaction.
"""

from __future__ import annotations

import os
import sqlite3
import zlib
from collections.abc import Iterable
from contextlib import closing, suppress
from urllib.parse import quote

from formc.hints import NamedTuple
from formc.transpiler.ir.tables import Indices
from formc.transpiler.source import SourceError

APPLICATION = int.from_bytes(b"FTBL", "big")
VERSION = 1

_SCHEMA = f"""
    PRAGMA page_size = 1024;
    PRAGMA application_id = {APPLICATION};
    PRAGMA user_version = {VERSION};
    CREATE TABLE tables (name TEXT PRIMARY KEY, dimensions INTEGER, arguments TEXT, commuting INTEGER, unfilled TEXT);
    CREATE TABLE elements (name TEXT, indices TEXT, compressed INTEGER, formula BLOB, UNIQUE (name, indices));
"""
_SQLITE_HEADER = b"SQLite format 3\0"


class Heading(NamedTuple):
    name: str
    dimensions: int
    arguments: str
    commuting: bool
    unfilled: str


def create(path: str) -> None:
    """An empty base takes the place of whatever was there, in one step."""
    draft = f"{path}.{os.getpid()}.new"
    try:
        with closing(sqlite3.connect(draft)) as database:
            database.executescript(_SCHEMA)
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)


class BaseFile:
    """Besides `SourceError`, the methods raise what `FAULTS` lists if the file is damaged or out of reach."""

    def __init__(self, path: str, read_only: bool) -> None:
        self.read_only = read_only
        self.compresses = True
        _check_header(path)
        mode = "ro" if read_only else "rw"
        self._database = sqlite3.connect(f"file:{quote(os.fsencode(os.path.abspath(path)))}?mode={mode}", uri=True)

    def close(self) -> None:
        self._database.close()

    def headings(self) -> list[Heading]:
        return [Heading(*row) for row in self._database.execute("SELECT * FROM tables ORDER BY rowid")]

    def indices(self, name: str) -> list[Indices]:
        rows = self._database.execute("SELECT indices FROM elements WHERE name = ? ORDER BY rowid", (name,))
        return [tuple(int(index) for index in text.split(",") if index) for (text,) in rows]

    def formula(self, name: str, indices: Indices) -> str | None:
        query = "SELECT compressed, formula FROM elements WHERE name = ? AND indices = ?"
        row = self._database.execute(query, (name, spelled(indices))).fetchone()
        return row and (zlib.decompress(row[1]) if row[0] else row[1]).decode("latin-1")

    def add(self, tables: Iterable[tuple[Heading, dict[Indices, str]]]) -> None:
        with self._database:
            for heading, elements in tables:
                self._database.execute("INSERT OR IGNORE INTO tables VALUES (?, ?, ?, ?, ?)", heading)
                self._database.executemany(
                    "INSERT INTO elements VALUES (?1, ?2, ?3, ?4) ON CONFLICT (name, indices)"
                    " DO UPDATE SET compressed = ?3, formula = ?4",
                    ((heading.name, spelled(indices), *self._packed(text)) for indices, text in elements.items()),
                )

    def _packed(self, text: str) -> tuple[bool, bytes]:
        data = text.encode("latin-1")
        packed = zlib.compress(data) if self.compresses else data
        return (True, packed) if len(packed) < len(data) else (False, data)


FAULTS = (sqlite3.Error, zlib.error, OSError, ValueError, TypeError)


def spelled(indices: Indices) -> str:
    return ",".join(map(str, indices))


def _check_header(path: str) -> None:
    with open(path, "rb") as file:
        header = file.read(100)
    if header[:7] == bytes(7) and header[8:15] == bytes(7) and header[7:16].strip(b"\0"):
        raise SourceError(
            f"{path} is a table base of FORM's, which is not supported. Have FORM list it with `enter` and PrintTable"
        )
    if not header.startswith(_SQLITE_HEADER) or int.from_bytes(header[68:72], "big") != APPLICATION:
        raise SourceError(f"{path} is not a table base")
    if int.from_bytes(header[60:64], "big") > VERSION:
        raise SourceError(f"The table base {path} was written by a later version of formc")
