"""The preprocessor's calculator: {2*(3+1)} becomes 8, and what is no sum, such as {a,b}, stays.

Arithmetic wraps at 64 bits. From loosest to tightest, each level grouping to the left:
+ and -, then * / % & |, then ^ and the postfix operators ! ^% ^/.
"""

from __future__ import annotations

import re
from functools import lru_cache

from formc.transpiler.source import PreprocessorError

_BRACES = re.compile(r"\{([-+*/%&|^!() \t0-9]+)\}")
_TOKEN = re.compile(r"[0-9]+|\^[%/]|[^ \t]")
_MAX_DIGITS = 4000  # int() refuses more


class _NoSum(Exception):
    """The text is not for the calculator."""


def calculate(text: str) -> str:
    """Work out every pair of braces that holds a sum, innermost first."""
    while "{" in text:
        result = _BRACES.sub(_replace, text)
        if result == text:
            break
        text = result
    return text


@lru_cache(maxsize=4096)
def evaluate(text: str) -> int | None:
    """The value of a sum without braces, or None if it is not one."""
    plain = parse_integer(text)
    if plain is not None:
        return _wrap(plain)
    tokens = ["", *reversed(_TOKEN.findall(text))]
    try:
        value = _sum(tokens)
    except (_NoSum, RecursionError):
        return None
    return value if len(tokens) == 1 else None


def parse_integer(text: str) -> int | None:
    """The value of digits with at most a sign before them and blanks around them."""
    if text.isdecimal() and len(text) < _MAX_DIGITS:
        return int(text)
    text = text.strip(" \t")
    digits = text[1:] if text.startswith(("-", "+")) else text
    return int(text) if digits.isdecimal() and len(digits) < _MAX_DIGITS else None


def _replace(match: re.Match[str]) -> str:
    start = match.start()
    value = None if start and match.string[start - 1] == "\\" else evaluate(match[1])
    return match[0] if value is None else str(value)


def _wrap(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


def _sum(tokens: list[str]) -> int:
    total = 0
    while True:
        sign = 1
        while tokens[-1] in ("+", "-"):
            sign = -sign if tokens.pop() == "-" else sign
        total = _wrap(total + sign * _product(tokens))
        if tokens[-1] not in ("+", "-"):
            return total


def _product(tokens: list[str]) -> int:
    value = _power(tokens)
    while tokens[-1] in ("*", "/", "%", "&", "|"):
        operator = tokens.pop()
        value = _wrap(_combine(operator, value, _power(tokens)))
    return value


def _combine(operator: str, left: int, right: int) -> int:
    if operator == "*":
        return left * right
    if operator == "&":
        return left & right
    if operator == "|":
        return left | right
    if right == 0:
        raise PreprocessorError("Division by zero in preprocessor calculator")
    quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
    return quotient if operator == "/" else left - quotient * right


def _power(tokens: list[str]) -> int:
    value = _operand(tokens)
    while tokens[-1] in ("^", "!", "^%", "^/"):
        operator = tokens.pop()
        value = _wrap(_raise(value, _operand(tokens)) if operator == "^" else _postfix(operator, value))
    return value


def _raise(base: int, exponent: int) -> int:
    if exponent < 0:
        raise PreprocessorError(f"Negative exponent in preprocessor calculator: {exponent}")
    return pow(base, exponent, 2**64) if base else 0  # FORM's 0^0 is 0


def _postfix(operator: str, value: int) -> int:
    import math

    if operator == "!":
        if value < 0:
            raise PreprocessorError(f"Negative value in preprocessor factorial: {value}")
        return math.factorial(min(value, 66))  # 2^64 divides 66!
    if value <= 0:
        kind = "logarithm" if operator == "^%" else "square root"
        raise PreprocessorError(f"Illegal value in preprocessor {kind}: {value}")
    return value.bit_length() - 1 if operator == "^%" else math.isqrt(value)


def _operand(tokens: list[str]) -> int:
    if tokens[-1] == "(":
        tokens.pop()
        value = _sum(tokens)
        if tokens[-1] != ")":
            raise _NoSum
    elif (number := parse_integer(tokens[-1])) is not None:
        value = _wrap(number)
    else:
        raise _NoSum
    tokens.pop()
    return value
