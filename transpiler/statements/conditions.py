"""The conditions of `if`, `elseif` and `while`.

All operators have one precedence and group to the left: `a > 0 && b == 0` is `((a > 0) && b) == 0`.
"""

from __future__ import annotations

import re

from formc.transpiler.ir.flow import Condition, Weight
from formc.transpiler.ir.nodes import Node
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.keywords import CONDITION_AREAS, find_resolver
from formc.transpiler.statements.matching import match
from formc.transpiler.syntax.items import integer, is_name
from formc.transpiler.syntax.text import closing, find_outside, name_end, split, split_items

_OPERATOR = re.compile(r"[=!<>]=|&&|\|\||[<>=]")
_NUMBER = re.compile(r"[-+]*\d+(/\d+)?")

ZERO = Condition("value", Node("number", 0))


def condition(text: str, scope: Scope) -> Condition:
    """`text` is what stands between the outer parentheses."""
    result, at = _operand(text, 0, scope)
    while at < len(text):
        operator = _OPERATOR.match(text, at)
        if operator is None:
            raise SourceError(f"Illegal sequence in a condition: {text[at:]}")
        right, at = _operand(text, operator.end(), scope)
        result = _compared("==" if operator[0] == "=" else operator[0], result, right)
    return _plain(result)


def _plain(operand: Condition) -> Condition:
    """Anywhere but to the right of == or !=, multipleof(n) is just n."""
    return Condition("value", Node("number", operand.value)) if operand.kind == "multipleof" else operand


def _compared(operator: str, left: Condition, right: Condition) -> Condition:
    left, right = _plain(left), right if operator in ("==", "!=") else _plain(right)
    return Condition(operator, None, (left, right))  # type: ignore[arg-type]


def _operand(text: str, at: int, scope: Scope) -> tuple[Condition, int]:
    """The operand that starts at `at`, and where it ends."""
    if text.startswith("(", at):
        end = closing(text, at)
        inner = condition(text[at + 1 : end], scope)
        return inner if inner.parts else Condition("!=", None, (inner, ZERO)), end + 1  # (5) is 1
    if number := _NUMBER.match(text, at):
        return Condition("value", scope.formula(number[0])), number.end()
    if text.startswith("$", at):
        end = name_end(text, at + 1)
        end = closing(text, end) + 1 if text.startswith("[", end) else end
        return Condition("value", scope.value(text[at:end])), end
    end = name_end(text, at)
    word = text[at:end].lower()
    if len(word) > 2 and "coefficient".startswith(word):
        return Condition("coefficient"), end
    if not word:
        raise SourceError(f"Illegal sequence in a condition: ({text})")
    if (word not in _WORDS and word not in CONDITION_AREAS) or not text.startswith("(", end):
        raise SourceError(f"Unrecognized word in a condition: {text[at:end]}")
    last = closing(text, end)
    if word in CONDITION_AREAS:
        resolver = find_resolver(CONDITION_AREAS[word], word, "CONDITIONS")
        return Condition("library", resolver(text[end + 1 : last], scope)), last + 1
    return Condition(word, _WORDS[word](text[end + 1 : last], scope)), last + 1  # type: ignore[arg-type]


def weights(text: str, scope: Scope) -> tuple[Weight, ...]:
    """x,1,p.q,2,p+vd,1,p+?functions,1"""
    pieces = split(text)
    if not pieces or len(pieces) % 2:
        raise SourceError("count takes pairs of a variable and its weight")
    return tuple(
        _weight(target, integer(weight), scope) for target, weight in zip(pieces[::2], pieces[1::2], strict=True)
    )


def _weight(text: str, weight: int, scope: Scope) -> Weight:
    plus = find_outside(text, "+")
    target = scope.formula(text if plus < 0 else text[:plus])
    if target.kind not in ("symbol", "vector", "function", "dot") or (target.kind == "function" and target.parts):
        raise SourceError(f"{text} is not a symbol, function, vector or dotproduct")
    if plus < 0:
        return Weight(target, weight)
    letters, _, functions = text[plus + 1 :].partition("?")
    if target.kind != "vector" or letters.lower().strip("vdf+"):
        raise SourceError(f"Illegal option in count: {text}")
    places = "".join(letter for letter in "vdf" if letter in letters.lower())
    return Weight(target, weight, places, scope.functions(functions))


def expressions(text: str, scope: Scope) -> tuple[int, ...]:
    """A name that is not declared is allowed, and no term belongs to it."""
    numbers = []
    for name in split_items(text):
        if not is_name(name) or scope.find(name):
            numbers.append(scope.demand(name, "expression").rank)
    return tuple(numbers)


def occurs(text: str, scope: Scope) -> tuple[Node, ...]:
    targets = tuple(map(scope.formula, split_items(text)))
    for target in targets:
        if target.kind != "dot" and (target.kind not in ("symbol", "vector", "index", "function") or target.parts):
            raise SourceError(f"Illegal variable in occurs({text})")
    return targets


def _positive_integer(text: str, scope: Scope) -> int:
    if integer(text) < 1:
        raise SourceError(f"Expected a positive integer instead of {text}")
    return integer(text)


def _flag(text: str, scope: Scope) -> int:
    if not 1 <= integer(text) <= 32:
        raise SourceError(f"Flag number {text} is outside the range 1-32")
    return integer(text)


_WORDS: dict[str, Resolver] = {
    "count": weights,
    "match": match,
    "expression": expressions,
    "occurs": occurs,
    "flag": _flag,
    "multipleof": _positive_integer,
}
