"""An index of an expression's brackets. It knows where each lies in the pieces, and reads one when it is asked for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from formc.api.deriving import spelled_key
from formc.api.expression import Expression
from formc.api.text import decoded
from formc.runtime.expressions.brackets import Bracketing
from formc.runtime.reading.pieces import bracket_runs, insides


class _Run(NamedTuple):
    """Neighbours with the same outside: the bytes from `start` to `end` of a piece."""

    piece: int
    start: int
    end: int


class Brackets(Mapping[str, Expression]):
    def __init__(self, whole: Expression) -> None:
        portable, worker = whole._portable, whole._vocabulary.worker()
        self._whole = whole
        self._bracketing = Bracketing(portable.brackets or (), worker.environment, portable.anti)
        self._runs: dict[str, list[_Run]] = {}
        self._latest: tuple[int, bytes] = (-1, b"")  # a piece may come from the disk, and hold many brackets
        for number, piece in enumerate(portable.pieces):
            for key, start, end in bracket_runs(piece, self._bracketing, worker):
                self._runs.setdefault(decoded(key), []).append(_Run(number, start, end))

    def __len__(self) -> int:
        return len(self._runs)

    def __iter__(self) -> Iterator[str]:
        return iter(self._runs)

    def __getitem__(self, key: str) -> Expression:
        """The key may be spelled in any way: "y*x" finds "x*y"."""
        if isinstance(key, str) and (runs := self._runs.get(key) or self._runs.get(spelled_key(key, self._whole))):
            return self._whole._part(_Contents(self, runs))
        raise KeyError(key)

    def __repr__(self) -> str:
        return repr(dict(self)) if len(self) <= 20 else f"<{len(self):,} brackets>"

    def contents(self, run: _Run) -> bytes:
        number, piece = self._latest
        if number != run.piece:
            self._latest = _, piece = run.piece, self._whole._portable.pieces[run.piece]
        return insides(piece[run.start : run.end], self._bracketing, self._whole._vocabulary.worker())


class _Contents(Sequence[bytes]):
    def __init__(self, brackets: Brackets, runs: list[_Run]) -> None:
        self._brackets, self._runs = brackets, runs

    def __len__(self) -> int:
        return len(self._runs)

    def __getitem__(self, position: Any) -> Any:
        return self._brackets.contents(self._runs[position])
