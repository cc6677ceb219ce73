"""Expressions on their way into and out of a run. Those that come in are stored, as if `Load` had read them."""

from __future__ import annotations

import re

from formc.catalogue import Entry
from formc.hints import TYPE_CHECKING, NamedTuple
from formc.portable import Portable, make_portable
from formc.runtime.errors import RunError
from formc.transpiler.ir.nodes import Function, Symbol
from formc.transpiler.location import Origin, Passage
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.session import Session

_NAME = re.compile(r"(?<![\w$])([A-Za-z][A-Za-z0-9]*(?!\w)|\[[^][]*\])(\s*\()?", re.ASCII)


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
    label = f"<{written.name}>"
    text = " ".join(written.text.split("\n")).strip(" \t\r;")
    location = Location(label, 1, Origin(Passage(label, text)))
    read_mentioned(text, session)
    _declare_missing(written, session)
    portable = Portable(written.name, (), ())  # after a fault the name exists all the same, and causes no more
    if (node := session.compiler.formula(text, location)) is not None:
        try:
            value = session.run(None, source=session.with_stored(node))
        except RunError as error:
            error.location = error.location or location
            raise
        portable = make_portable(written.name, value, (), 0, session.worker)
    session.attempt(location, take_in, portable, session)


def _declare_missing(written: Written, session: Session) -> None:
    names = session.compiler.names
    for name, has_arguments in dict.fromkeys(_NAME.findall(written.text)):
        if not (names.find(name) or names.autodeclare(name)):
            commuting = name not in written.noncommuting
            names.declare(Function(name, 0, commuting) if has_arguments or not commuting else Symbol(name, 0))
