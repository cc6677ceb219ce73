"""The preprocessor's public face."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from formc.transpiler.preprocessor.host import Host
from formc.transpiler.preprocessor.sources import Sources
from formc.transpiler.source import Location, ModuleEnd, SourceError, SourceStatement


class Preprocessor:
    """Iterating gives the program's statements and module ends, up to and including one `.end`.

    Nothing past an item is read, or echoed, before the next one is asked for. A statement's text is stripped and has
    blanks for its newlines and tabs. The preprocessor itself counts CMODULE_, handles its own part of `.clear`, and
    supplies a missing `.end` with FORM's warning. Iteration raises `SourceError` for a fault that ends the run (print
    it with `str`), and `Terminate`. Always call `close` at the end.

    With `survey=True` nothing is run, written or printed, and the host may raise `Unknown`.
    """

    def __init__(
        self,
        sources: Sources,
        host: Host,
        *,
        defines: Iterable[tuple[str, str]] = (),
        quiet: bool = False,
        setup_file: str | None = None,
        setup_folder: str | None = None,
        pipes: str | None = None,
        preprocess_only: bool = False,
        survey: bool = False,
    ) -> None:
        self.sources = sources
        self.host = host

    def __iter__(self) -> Iterator[SourceStatement | ModuleEnd]:
        raise SourceError("preprocessing is not supported")

    @property
    def location(self) -> Location:
        """The line being read, for "Program terminating at"."""
        return Location(self.sources.program, 0)

    def is_defined(self, name: str) -> bool:
        """Whether a Redefine statement may name this variable."""
        raise SourceError("preprocessing is not supported")

    def redefine(self, name: str, value: str) -> None:
        """The effect of a Redefine statement; call it before asking for the item after the module's end."""
        raise SourceError("preprocessing is not supported")

    def note_error(self) -> None:
        """A statement did not compile. As in FORM, a loop that holds it ends the run with "++++Errors in Loop"."""

    def close(self) -> None:
        """Close the files of `#write` and end the external commands."""
