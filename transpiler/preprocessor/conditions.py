"""The condition of #if: comparisons of numbers or strings, joined by && and ||. It does no arithmetic."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from formc.transpiler.preprocessor.calculator import parse_integer
from formc.transpiler.source import PreprocessorError

_TOKEN = re.compile(r"""[ \t]*("(?:[^"\\]|\\.)*"|&&|\|\|?|[<>!=]=|(?:\[[^]]*\]|[^()"&|<>!=])+|.)""", re.S)
_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
Query = Callable[[str, str], int]
_FUNCTION = re.compile(r"[A-Za-z][ \t]*\(").search
_FUNCTIONS = ("exists", "isdefined", "isfactorized", "isnumerical", "maxpowerof", "minpowerof", "sizeof", "termsin")


def holds(text: str, query: Query) -> bool:
    """`query(function, name)` answers termsin(F) and the like. As in FORM, both sides of && are always evaluated."""
    return _evaluate(text, query) if _FUNCTION(text) else _holds_always(text)


@lru_cache(maxsize=4096)
def _holds_always(text: str) -> bool:
    return _evaluate(text, None)


def _evaluate(text: str, query: Query | None) -> bool:
    tokens = [token.rstrip(" \t") for token in _TOKEN.findall(text.rstrip(" \t;"))]
    parser = _Condition(["", *reversed(tokens)], query)
    try:
        value = parser.alternatives()
    except RecursionError:
        raise PreprocessorError("Parentheses in condition are nested too deeply") from None
    parser.expect("")
    return _is_true(value)


def _is_true(value: int | str) -> bool:
    return isinstance(value, int) and value != 0


class _Condition:
    def __init__(self, tokens: list[str], query: Query | None) -> None:
        self.tokens = tokens  # in reverse order, down to an empty one
        self.query = query

    def expect(self, token: str) -> None:
        found = self.tokens.pop()
        if found != token:
            unmatched = found in ("", "(", ")")
            raise PreprocessorError("Unmatched parentheses in condition" if unmatched else "illegal operator")

    def alternatives(self) -> int | str:
        value = self.conjunction()
        while self.tokens[-1] in ("||", "|"):
            self.tokens.pop()
            value = int(_is_true(value) | _is_true(self.conjunction()))
        return value

    def conjunction(self) -> int | str:
        value = self.comparison()
        while self.tokens[-1] == "&&":
            self.tokens.pop()
            value = int(_is_true(value) & _is_true(self.comparison()))
        return value

    def comparison(self) -> int | str:
        if self.tokens[-1] in ("", ")"):
            raise PreprocessorError("Unmatched parentheses in condition")
        left = self.operand()
        if self.tokens[-1] not in _COMPARISONS:
            return left
        compare = _COMPARISONS[self.tokens.pop()]
        right = self.operand()
        if self.tokens[-1] in _COMPARISONS:
            raise PreprocessorError("illegal order of operators")
        if isinstance(left, int) and isinstance(right, int):
            return int(compare(left, right))
        return int(compare(str(left), str(right)))

    def operand(self) -> int | str:
        token = self.tokens[-1]
        if token in _COMPARISONS or token == ")":
            return ""  # an empty variable stood here
        if token in ("", "&&", "||", "|", "&", "!", '"'):
            raise PreprocessorError("illegal operator" if token else "Unmatched parentheses in condition")
        self.tokens.pop()
        if token == "(":
            value = self.alternatives()
            self.expect(")")
            return value
        if token.startswith('"'):
            return token[1:-1]
        if self.tokens[-1] == "(" and token.lower() in _FUNCTIONS:
            return self.call(token.lower())
        return _word(token)

    def call(self, function: str) -> int:
        self.expect("(")
        name = self.tokens[-1]
        if name in ("", ")"):
            raise PreprocessorError(f"{function} needs a name")
        self.tokens.pop()
        self.expect(")")
        assert self.query
        return self.query(function, name)


def _word(token: str) -> int | str:
    number = parse_integer(token)
    if number is not None:
        return number
    if token.isalnum():
        return token
    if signed := re.fullmatch(r"([-+ ]+)([0-9]{1,3999})", token):
        return int(signed[2]) * (-1) ** signed[1].count("-")
    if re.match(r"[A-Za-z][A-Za-z0-9]*[-+*,._\\]", token):
        raise PreprocessorError(f"Illegal use of string in preprocessor condition: {token}")
    return token
