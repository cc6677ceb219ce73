"""The preprocessor's whole view of the run."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from formc.hints import NamedTuple, Protocol
from formc.transpiler.source import Location, SourceError, SourceStatement


class Unknown(Exception):
    """Raised by a host that runs nothing, for a value that only a run could give. Only a survey expects it."""


class Terminate(Exception):
    """`#terminate`: the run ends at once with this exit code. The preprocessor has printed nothing about it."""

    def __init__(self, code: int, location: Location) -> None:
        super().__init__(code)
        self.code = code
        self.location = location


class Piece(NamedTuple):
    """A part of the text of `#write` or `#toexternal`, paired with its argument.

    code    text                                      from
    ""      literal text, which may hold newlines     the format itself, its escapes, %s and %f
    "$"     "$a" or "$a[2]"                           %$
    "e"     "F", or "F(name)" with a Fortran name     %e, and likewise "E"
    "X"     ""                                        %X, and likewise "O"
    "x"     the number of an extra symbol             %3x
    """

    code: str
    text: str
    modifier: str = ""  # what stands between the % and the code: "+" in %+e, "4" in %4O


class Values(Protocol):
    """What the preprocessor asks and sets; a survey needs no more.

    A method reports a fault by raising a `SourceError`; the preprocessor fills in a missing location.

    Names of $-variables include the `$`.
    """

    def setting(self, name: str, value: str) -> None:
        """Take a setup parameter, named in lower case, from `form.set` or a `#:` line, before the first statement."""

    def variable(self, name: str) -> str | None:
        """The built-in preprocessor variable that describes the run, or None if there is no such variable.

        The name is in upper case up to its first underscore: EXTRASYMBOLS_, OLDNUMEXTRASYMBOLS_, OPTIMMINVAR_,
        OPTIMMAXVAR_, OPTIMSCHEME_, OPTIMVALUE_, NUMACTIVEEXPRS_, ACTIVEEXPRNAMES_, ZERO_, ZERO_name, UNCHANGED_,
        UNCHANGED_name.
        """

    def dollar_text(self, name: str, factor: int | None) -> str | None:
        """The text of `$a' or of `$a[factor]', on one line; None if the variable does not exist."""

    def assign_dollar(self, statement: SourceStatement) -> None:
        """Carry out `#$a = 1;` now. The text is "$a = 1"."""

    def query(self, function: str, name: str) -> int:
        """In `#if`: exists, termsin, sizeof, isnumerical, isfactorized, maxpowerof or minpowerof."""

    def terms(self, expression: str) -> Sequence[str] | None:
        """The text of each term for `#do t = F`; None if there is no such expression."""

    def instruction(self, name: str, text: str, location: Location) -> None:
        """Carry out `#name text`, where the name is in lower case and the text has its variables substituted.

        add, clearoptimize, closedictionary, endfloat, endinside, exchange, factdollar, inside, opendictionary,
        optimize, printtimes, setrandom, skipextrasymbols, sortreallocate, startfloat, usedictionary.
        The statements between `#inside` and `#endinside` come from the iterator as usual.
        """


class Host(Values, Protocol):
    """A run, which also prints."""

    def output(self, text: str) -> None:
        """Add text, exactly as it is, to standard output and the log."""

    def message(self, text: str) -> None:
        """Print the text and a newline, cut hard at the current line width as error messages are."""

    def fault(self, error: SourceError) -> None:
        """Print and count a fault as for a statement that does not compile: reading goes on, but no module runs."""

    def flush(self) -> None:
        """Another process is about to run, and may write to standard output."""

    def limit_time(self, seconds: int, expire: Callable[..., None]) -> None:
        """Call `expire`, which raises, when that time has passed. 0 lifts the limit."""

    def render(self, pieces: Sequence[Piece], newline: bool, deliver: Callable[[str], None] | None) -> str:
        """The finished text of a `#write`, broken into lines as FORM does. `newline` says whether to end the last.

        The beginning of a long text may go to `deliver` instead, so that it need not be held.
        """
