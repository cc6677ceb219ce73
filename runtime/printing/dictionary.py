"""A dictionary in use: the words that are printed in place of names, numbers and operators."""

from __future__ import annotations

from collections.abc import Callable

from formc.hints import NamedTuple


class Translation(NamedTuple):
    names: dict[int, str]  # by simple argument
    calls: dict[bytes, str]  # by the words of a function with its arguments
    specials: dict[str, bytes]  # for * and ^
    numbers: dict[tuple[int, int], str]
    ranges: list[tuple[int, int, str]]  # of extra symbols: the first, the last and their word
    in_fractions: bool = True
    in_functions: bool = True
    in_dollars: bool = False
    warn: Callable[[], None] | None = None  # about a number that stays in floating point

    def number(self, numerator: int, denominator: int) -> list[str]:
        """The tokens of a positive number, or none if no part of it has a word."""
        if denominator != 1 and not self.in_fractions:
            return []
        if (numerator, denominator) in self.numbers:
            return [self.numbers[numerator, denominator]]
        top, bottom = self.numbers.get((numerator, 1)), self.numbers.get((denominator, 1))
        if denominator == 1 or (top is None and bottom is None):
            return []
        return [str(numerator) if top is None else top, "/", str(denominator) if bottom is None else bottom]

    def extra_symbol(self, number: int) -> str | None:
        for first, last, word in self.ranges:
            if first <= number <= last:
                return word.replace("%#", str(number)).replace("%@", str(number - first + 1))
        return None
