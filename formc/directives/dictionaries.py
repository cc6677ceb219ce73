"""Dictionaries: #opendictionary, #add, #closedictionary and #usedictionary."""

from __future__ import annotations

import re
from math import gcd

from formc.directives import Area
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.algebra.formulas import evaluate
from formc.runtime.printing.dictionary import Translation
from formc.runtime.printing.printer import printer_for, sole_function
from formc.transpiler.source import Location, SourceError
from formc.transpiler.syntax.text import tidy

if TYPE_CHECKING:
    from formc.session import Session

_ENTRY = re.compile(r'\s*(.+?)\s*:\s*"(.*)"[\s;]*', re.S)
_NUMBER = re.compile(r"([1-9][0-9]*)(?:/([1-9][0-9]*))?")
_RANGE = re.compile(r"\(([1-9][0-9]{0,8})(?:,([1-9][0-9]{0,8}))?\)")
_USE = re.compile(r"\s*(\w+)\s*(?:\((.*)\))?[\s;]*")

# The fields of a Translation that each kind of word has.
_KINDS = {
    "numbers": ("numbers",),
    "variables": ("names", "ranges"),
    "specials": ("specials",),
    "funwithargs": ("calls",),
}
_SWITCHES: dict[str, dict[str, bool]] = {
    "infunctions": {"in_functions": True},
    "notinfunctions": {"in_functions": False},
    "$": {"in_dollars": True},
    "allnumbers": {"in_fractions": True},
    "integersonly": {"in_fractions": False},
}


def _empty() -> Translation:
    return Translation({}, {}, {}, {}, [])


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.printer = printer_for(session.worker)
        self.dictionaries: dict[str, Translation] = {}
        self.open: Translation | None = None

    def instruction_opendictionary(self, text: str, location: Location) -> None:
        self._demand_closed()
        name = text.strip().removesuffix(";").strip()
        if not re.fullmatch(r"\w+", name):
            raise SourceError("Proper syntax is #opendictionary name")
        self.open = self.dictionaries.setdefault(name, _empty())

    def instruction_closedictionary(self, text: str, location: Location) -> None:
        self.open = None
        self.printer.restyle(dictionary=None)

    def _demand_closed(self) -> None:
        if self.open is not None:
            raise SourceError("A dictionary is still open; it needs #closedictionary first")

    def instruction_add(self, text: str, location: Location) -> None:
        entry, dictionary = _ENTRY.fullmatch(text), self.open
        if dictionary is None:
            raise SourceError("#add needs an open dictionary")
        if entry is None:
            raise SourceError('Proper syntax is #add object: "text"')
        word, translation = tidy(entry[1]), entry[2]
        if word in ("*", "^", "**"):
            dictionary.specials["*" if word == "*" else "^"] = translation.encode("latin-1")
        elif number := _NUMBER.fullmatch(word):
            top, bottom = int(number[1]), int(number[2] or 1)
            dictionary.numbers[top // gcd(top, bottom), bottom // gcd(top, bottom)] = translation
        elif ends := _RANGE.fullmatch(word):
            dictionary.ranges.append((int(ends[1]), int(ends[2] or ends[1]), translation))
        else:
            self._add_object(dictionary, word, translation)

    def _add_object(self, dictionary: Translation, word: str, translation: str) -> None:
        session = self.session
        if session.compiler.names.find(word.partition("(")[0] if word.endswith(")") else word) is None:
            raise SourceError(f"{word} is not a declared variable, or a function with its arguments")
        node = session.compiler.scope.formula(word)
        session.declare_news()
        if node.kind != "number" and (name := session.environment.simple_argument(node)):
            dictionary.names[name] = translation
        elif node.kind == "function" and (function := sole_function(evaluate(node, session.worker))):
            dictionary.calls[function] = translation
        else:
            raise SourceError(f"{word} cannot be a word of a dictionary")

    def instruction_usedictionary(self, text: str, location: Location) -> None:
        self._demand_closed()
        use = _USE.fullmatch(text)
        if use is None or use[1] not in self.dictionaries:
            raise SourceError(f"There is no dictionary {use[1] if use else text.strip()}")
        message = f">>>>>>>>Could not translate coefficient with dictionary {use[1]}<<<<<<<<<<<<"
        kinds = set(_KINDS)
        changes: dict[str, Any] = {}
        for option in (use[2] or "").lower().replace(",", " ").split():
            if option in _SWITCHES:
                changes |= _SWITCHES[option]
            elif option in ("warnings", "nowarnings"):
                changes["warn"] = (lambda: self.session.output.message(message)) if option == "warnings" else None
            elif option.startswith("no") and option[2:] in _KINDS:
                kinds.discard(option[2:])
            elif option.endswith("only") and option[:-4] in _KINDS:
                kinds = {option[:-4]}
            else:
                raise SourceError(f"Unrecognized option in #usedictionary: {option}")
        changes |= {field: getattr(_empty(), field) for kind in _KINDS.keys() - kinds for field in _KINDS[kind]}
        self.printer.restyle(dictionary=self.dictionaries[use[1]]._replace(**changes))
