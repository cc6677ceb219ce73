"""`id` and its relatives: `id once ifmatch->done f(x?) = x`."""

from __future__ import annotations

from formc.hints import NamedTuple
from formc.transpiler.builtins import GENERATED_INDEX
from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import Node
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.syntax.text import closing, split, split_items

_MODES = ("once", "only", "multi", "many", "select", "all")
_JUMPS = ("ifmatch", "ifnomatch")


class Rule(NamedTuple):
    """One `id` or `also`. With `id all`, the match's options are "all" and perhaps "normalize"."""

    match: Match
    replacement: Node
    if_match: str | None = None  # a label
    if_no_match: str | None = None
    most: int = 0  # the limit of `id all(n)`; 0 for none

    @property
    def jumps(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.if_match, self.if_no_match)))


class Identify(NamedTuple):
    """An `id` with the `also`s that follow it."""

    rules: tuple[Rule, ...]
    jumps: tuple[str, ...] = ()
    runtime = "matching.identify"


class Also(NamedTuple):
    """Exists only until the compiler joins it to the statement before it."""

    rule: Rule

    @property
    def jumps(self) -> tuple[str, ...]:
        return self.rule.jumps

    def joined(self, previous: object) -> Identify:
        if not isinstance(previous, Identify):
            raise SourceError("Idold/also should follow an id/idnew statement.")
        if "all" in previous.rules[0].match.options or "all" in self.rule.match.options:
            raise SourceError("The option all cannot be combined with idold/also")
        return Identify((*previous.rules, self.rule), previous.jumps + self.jumps)

    def after_environment(self, last_inside: object) -> Identify:
        """FORM lets it follow an environment that ends with an id, and it starts a statement of its own there."""
        return self.joined(last_inside)._replace(rules=(self.rule,), jumps=self.jumps)


class _Options:
    """What stands before the pattern."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.words: list[str] = []
        self.selected: list[Node] = []
        self.labels: dict[str, str] = {}
        self.most = 0

    def read(self, text: str) -> Match:
        *options, pattern = split(text) or [""]
        if not options and pattern[:7].lower() != "select{":
            return Match(self.scope.pattern(pattern))
        for option in options:
            for word in [option] if option.endswith(")") else split_items(option):
                self._add(word)
        if pattern[:7].lower() == "select{":  # the blank before a brace is gone
            self._add(pattern[:6])
            pattern = pattern[6:]
        elif "select" in self.words and (name := pattern.partition("{")[0]).isalnum() and name != pattern:
            self._add(name)
            pattern = pattern[len(name) :]
        while "select" in self.words and pattern.startswith("{"):
            end = closing(pattern, 0) + 1
            self._add(pattern[:end])
            pattern = pattern[end:]
        if sum(word in _MODES for word in self.words) > 1 or {"all", "disorder"} <= set(self.words):
            raise SourceError("Conflicting options in id-statement")
        words = [word for word in self.words if word != "select" or not self.selected]
        words = ["only" if word == "select" else word for word in words]
        return Match(self.scope.pattern(pattern), tuple(words), tuple(self.selected))

    def _add(self, text: str) -> None:
        word = text.lower()
        jump, arrow, label = text.partition("->")
        if arrow and jump.lower() in _JUMPS:
            if not (label.isascii() and label.isalnum()):
                raise SourceError(f"Illegal label in {text}")
            self.labels[jump.lower()] = label
        elif word in _MODES or word == "disorder":
            self.words.append(word)
        elif word.startswith("all(") and word.endswith(")"):
            self._add_all(word[4:-1])
        elif "select" in self.words:
            self._select(text)
        else:
            raise PlacedError(f"Illegal option {text} in id-statement", text, known=(*_MODES, "disorder"))

    def _add_all(self, option: str) -> None:
        self.words.append("all")
        if option.isascii() and option.isdigit() and len(option) < 10:
            self.most = int(option)
        elif option and "normalize".startswith(option):
            self.words.append("normalize")
        else:
            raise SourceError(f"Illegal option all({option}) in id-statement")

    def _select(self, text: str) -> None:
        members = self.scope.set(text)
        if not members.elements:
            raise SourceError("Built in sets and ranges cannot be used in the select option")
        self.selected.append(Node("set", members))


def match(text: str, scope: Scope) -> Match:
    """What stands in `if (match(...))`."""
    options = _Options(scope)
    result = options.read(text)
    if options.labels or "all" in result.options:
        raise SourceError("The options all, ifmatch and ifnomatch cannot be used in match")
    return result


def _has_lone_mark(text: str) -> bool:
    return "?," in text or "?)" in text


def _has_generated_index(node: Node) -> bool:
    return node[:2] == ("index", GENERATED_INDEX.rank) or any(map(_has_generated_index, node.parts))


def _may_be_vector(found: Match) -> bool:
    formula = found.pattern.formula
    return (formula.parts[0] if formula.kind == "minus" else formula).kind in ("vector", "wildcard", "dollar")


def _rule(text: str, scope: Scope) -> Rule:
    left, right = scope.sides(text)
    options = _Options(scope)
    found = options.read(left)
    replacement = scope.formula(right, found.pattern)
    if _has_lone_mark(right) and not _may_be_vector(found) and _has_generated_index(replacement):
        raise SourceError("The generated index ? is only allowed in the substitution of a vector")
    return Rule(found, replacement, options.labels.get("ifmatch"), options.labels.get("ifnomatch"), options.most)


def _identify(prefix: str = "") -> Resolver:
    def resolve(text: str, scope: Scope) -> Identify:
        rule = _rule(prefix + text, scope)
        return Identify((rule,), rule.jumps)

    return resolve


def _also(text: str, scope: Scope) -> Also:
    return Also(_rule(text, scope))


RESOLVERS: dict[str, Resolver] = {
    "identify": _identify(),
    "idnew": _identify(),
    "also": _also,
    "idold": _also,
    **{option: _identify(f"{option},") for option in ("disorder", "many", "multi", "once", "only", "select")},
    **{jump: _identify(jump) for jump in _JUMPS},
}
