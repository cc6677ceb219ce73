"""Expressions on their way into and out of a run. Those that come in are stored, as if `Load` had read them."""

from __future__ import annotations

import re

from formc.catalogue import Entry
from formc.hints import TYPE_CHECKING, NamedTuple
from formc.portable import Portable, make_portable
from formc.runtime.errors import RunError
from formc.transpiler.ir.nodes import Function, Node, Symbol, Vector
from formc.transpiler.location import Origin, Passage
from formc.transpiler.names import Names
from formc.transpiler.preprocessor.dots import expand_dots
from formc.transpiler.preprocessor.typography import check_statement
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.session import Session

_NAME = re.compile(r"(\.?)(?<![\w$])([A-Za-z][A-Za-z0-9]*(?!\w)|\[[^][]*\])(?= *([.(]?))", re.ASCII)
_BLANKS = str.maketrans("\t\r\n", "   ")


class Written(NamedTuple):
    """An expression in FORM's notation. It is read when the program first names it, under the declarations of then."""

    name: str
    text: str
    noncommuting: frozenset[str] = frozenset()  # of the names that the program may not have declared


Input = Portable | Written


def take_in(given: Input, session: Session) -> None:
    """A stored expression of the same name gives way."""
    session.unread.pop(given.name, None)
    if (old := session.catalogue.named(given.name)) and old.status == "stored":
        session.area("storage").forget(old)
    if session.compiler.names.find(given.name):
        raise SourceError(f"Conflicting name: {given.name}")
    if isinstance(given, Written):
        session.unread[given.name] = given
    else:
        session.area("storage").adopt(given)


def read_mentioned(text: str, session: Session) -> None:
    for written in [written for written in session.unread.values() if _mentions(text, written.name)]:
        if session.unread.pop(written.name, None):
            _read(written, session)


def has_value(entry: Entry) -> bool:
    """A run may end before the module that defines an expression has run."""
    return entry.status == "stored" or entry.value is not None


def portable_of(entry: Entry, session: Session) -> Portable:
    """It owes nothing to the session, and may outlive it."""
    if entry.status == "stored":
        return session.area("storage").stored[entry.rank]
    if entry.value is None:  # no module has run, as under -c
        return Portable(entry.name, (), (), entry.parameters)
    value = session.crew.keep(entry.value) if session.crew else entry.value
    return make_portable(entry.name, value, entry.parameters, entry.factorized, session.worker)


def _mentions(text: str, name: str) -> bool:
    return name in text and re.search(rf"(?<![A-Za-z0-9$]){re.escape(name)}(?!\w)", text, re.ASCII) is not None


def _read(written: Written, session: Session) -> None:
    label = f"<{written.name.strip('[:]')}>"
    text = re.sub(r"\\\r?\n[ \t]*", "", written.text).translate(_BLANKS).strip(" ;")  # FORM cuts long numbers so
    location = Location(label, 1, Origin(Passage(label, text)))
    read_mentioned(text, session)
    try:
        check_statement(text, location, location, "\n")
        text = expand_dots(text, True) if "..." in text else text
        _declare_missing(text, written.noncommuting, session.compiler.names)
        node = session.compiler.formula(text, location) or Node("number", 0)  # a fault need not cause more
        value = session.run(None, source=session.with_stored(node))
        take_in(make_portable(written.name, value, (), 0, session.worker), session)
    except (SourceError, RunError) as error:
        error.location = error.location or location
        raise


def _declare_missing(text: str, noncommuting: frozenset[str], names: Names) -> None:
    uses = _NAME.findall(text)
    vectors = {name for before, name, after in uses if "." in (before, after)}
    functions = {name for _, name, after in uses if after == "("} | noncommuting
    for name in dict.fromkeys(name for _, name, _ in uses):
        if names.find(name) or names.autodeclare(name):
            continue
        if name in vectors:
            names.declare(Vector(name, 0))
        else:
            names.declare(Function(name, 0, name not in noncommuting) if name in functions else Symbol(name, 0))
