"""An expression as Python sees it. It holds a Portable, whose pieces it reads one at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from numbers import Rational
from typing import Any, Literal, get_args

from formc.api.terms import Factor, Term
from formc.api.text import Writable, decoded, encoded
from formc.api.vocabulary import Vocabulary
from formc.portable import Portable, Variable
from formc.runtime.printing.style import UNBROKEN, Style
from formc.runtime.reading.pieces import Scribe, count_terms, read_terms
from formc.transpiler.ir.nodes import Index, Symbol

Format = Literal[
    "normal", "c", "fortran", "fortran90", "doublefortran", "quadfortran", "pfortran",
    "maple", "mathematica", "reduce", "latex",
]  # fmt: skip

_TERMS_IN_A_REPR = 20
_TERMS_IN_A_NOTEBOOK = 200
_TERMS_QUICK_TO_HASH = 100
_LONGEST_REPR = 2000
_LONGEST_LATEX = 50_000
_NARROWEST = 39


class Expression:
    """A sum of terms. It never changes, and outlives the run that made it.

    `Expression("(1+x)^2")` makes one of FORM's notation, a number or a SymPy expression. Its names become symbols,
    vectors in a dot product, or commuting functions if they have arguments.
    """

    __module__ = "formc"

    _portable: Portable
    _vocabulary: Vocabulary
    _is_part: bool  # of something larger, whose variables it has

    def __init__(self, value: object = 0) -> None:
        from formc.api.deriving import converted

        vars(self).update(vars(converted(value)))

    @classmethod
    def _of(cls, portable: Portable, vocabulary: Vocabulary, is_part: bool = False) -> Expression:
        expression = cls.__new__(cls)
        expression._portable, expression._vocabulary, expression._is_part = portable, vocabulary, is_part
        return expression

    def _part(self, pieces: Sequence[bytes]) -> Expression:
        return Expression._of(Portable("", self._vocabulary.variables, pieces), self._vocabulary, is_part=True)

    def __reduce__(self) -> tuple[Callable[..., Expression], tuple[object, ...]]:
        portable = self._portable._replace(pieces=tuple(self._portable.pieces))
        return Expression._of, (portable, self._vocabulary, self._is_part)

    # Terms

    @cached_property
    def _count(self) -> int:
        return sum(map(count_terms, self._portable.pieces))

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Term]:
        """The terms in FORM's order. They are made as they are asked for."""
        return (Term(Fraction(top, bottom), factors) for top, bottom, factors in self._read())

    def _read(self) -> Iterator[tuple[int, int, tuple[Factor, ...]]]:
        def factor(kind: Any, name: str, arguments: tuple[int | bytes, ...], power: int) -> Factor:
            values = tuple(self._part((each,)) if isinstance(each, bytes) else each for each in arguments)
            return Factor(kind, decoded(name), values, power)

        return read_terms(self._portable.pieces, factor, self._vocabulary.worker())

    def brackets(self, *names: str) -> Mapping[str, Expression]:
        """The contents of each bracket, by the text of what stands outside it.

        With names, the brackets are those of `Bracket names;`. Without, they are those that the program left.
        """
        from formc.api.deriving import bracketed

        return bracketed(self, names)._brackets if names else self._brackets

    @cached_property
    def _brackets(self) -> Mapping[str, Expression]:
        from formc.api.brackets import Brackets

        return Brackets(Expression._of(self._portable, self._vocabulary))  # a copy, lest there be a cycle

    def __getitem__(self, key: str) -> Expression:
        """As FORM's `F[x^2]`: the contents of that bracket, or zero."""
        if not isinstance(key, str):
            raise TypeError('a bracket is named by text, such as "x^2" or "1"; for terms, iterate')
        return self._brackets.get(key) or self._part(())

    def _factors(self) -> list[Expression]:
        """Those of a factorised expression."""
        keys = ("factor_" + f"^{number}" * (number > 1) for number in range(1, self._portable.factorized + 1))
        return [self[key] for key in keys]

    # Values

    def to_fraction(self) -> Fraction:
        """Raises ValueError unless the expression is a number."""
        if (number := self._number()) is None:
            raise ValueError(f"{self!r} is not a number")
        return number

    def _number(self) -> Fraction | None:
        terms = list(islice(self, 2))
        if not terms:
            return Fraction(0)
        return None if len(terms) > 1 or terms[0].factors else terms[0].coefficient

    def __int__(self) -> int:
        if (number := self.to_fraction()).denominator != 1:
            raise ValueError(f"{self!r} is not an integer")
        return number.numerator

    def __float__(self) -> float:
        return float(self.to_fraction())

    def to_sympy(self, names: Mapping[str, Any] | None = None) -> Any:
        """`names` gives SymPy's objects for some of FORM's names, such as a Symbol that has assumptions."""
        from formc.api.symbolic import to_sympy

        return to_sympy(self, names or {})

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        """Whether the terms are the same, in whatever order their runs declared the names."""
        if isinstance(other, Rational):
            return self._number() == other
        if not isinstance(other, Expression):
            return NotImplemented
        mine, theirs = self._portable, other._portable
        if len(self) != len(other) or mine.factorized != theirs.factorized:
            return False
        is_alike = mine.variables == theirs.variables and len(mine.pieces) == len(theirs.pieces)
        if is_alike and all(map(bytes.__eq__, mine.pieces, theirs.pieces)):
            return True
        if len(self) <= _TERMS_QUICK_TO_HASH and hash(self) != hash(other):
            return False
        from formc.api.deriving import are_equal

        return are_equal(self, other)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Of what no order of declarations changes: that leaves out signs, and the order of factors and arguments."""
        if (number := self._number()) is not None:
            return hash(number)
        return sum(hash((abs(top), bottom, sum(map(_outline, factors)))) for top, bottom, factors in self._read())

    def _as_input(self, name: str) -> Portable:
        """A part brings only the variables that it has, which the program might otherwise find in its way."""
        variables = self._portable.variables
        return self._portable._replace(name=name, variables=_used(variables, self) if self._is_part else variables)

    # Text

    def text(self, format: Format = "normal", width: int | None = None) -> str:
        """The terms as FORM writes them under `Format format;`, or as LaTeX. Without a width they take one line."""
        parts: list[str] = []
        self._write(parts.append, format, width)
        return "".join(parts)

    def write(self, file: Writable, format: Format = "normal", width: int | None = None) -> None:
        """The same as `text`, a little at a time."""
        self._write(file.write, format, width)

    def _write(self, write: Callable[[str], object], format: Format, width: int | None) -> None:
        if width is not None and width < _NARROWEST:
            raise ValueError(f"the width must be at least {_NARROWEST}")
        if format == "latex":
            from formc.api.latex import write_latex

            write_latex(self, write, width)
            return
        scribe = Scribe(self._vocabulary.worker(), _style(format, width), lambda text: write(decoded(text)))
        if not self._portable.factorized:
            scribe.terms(self._portable.pieces)
        for number, factor in enumerate(self._factors()):
            scribe.token(b"*(" if number else b"(")
            scribe.terms(factor._portable.pieces)
            scribe.token(b")")
        scribe.finish()

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        parts: list[str] = []
        if len(self) <= _TERMS_IN_A_REPR:
            self._write(parts.append, "normal", None)
        else:
            scribe = Scribe(self._vocabulary.worker(), _style("normal", None), parts.append)
            scribe.terms(self._portable.pieces, _TERMS_IN_A_REPR)
            scribe.finish()
        text = decoded("".join(parts))
        if len(self) <= _TERMS_IN_A_REPR and len(text) <= _LONGEST_REPR:
            return f"Expression({text!r})"
        return f"<Expression of {len(self):,} term{'s' * (len(self) > 1)}: {text[:_LONGEST_REPR]} ...>"

    def _repr_latex_(self) -> str | None:
        """None makes a notebook show the `repr`."""
        from formc.api.latex import latex

        text = latex(self, _TERMS_IN_A_NOTEBOOK)
        return f"$\\displaystyle {text}$" if len(text) <= _LONGEST_LATEX else None


def _style(format: str, width: int | None) -> Style:
    from formc.transpiler.statements.printing import FORMATS

    if format not in get_args(Format):
        raise ValueError(f"the format must be one of {', '.join(get_args(Format))}; not {format!r}")
    return Style(width=width or UNBROKEN, continuation_lines=0)._replace(**FORMATS[format])


def _outline(factor: Factor) -> int:
    name = frozenset(factor.name.split(".")) if factor.kind == "dot" else factor.name
    return hash((name, factor.power, sum(map(hash, factor.arguments))))


def _used(variables: tuple[Variable, ...], expression: Expression) -> tuple[Variable, ...]:
    names = set(map(encoded, _names_in(expression)))
    indices = [each for each in variables if isinstance(each, Index) and each.name in names]
    nodes = [node for index in indices for node in (index.dimension, index.extra_dimension) if node]
    dimensions = {node.value for node in nodes if node.kind == "symbol"}
    return tuple(
        each
        for each in variables
        if each.name in names or (isinstance(each, Symbol) and each.rank in dimensions) or each.name.endswith("_")
    )


def _names_in(expression: Expression) -> set[str]:
    names: set[str] = set()
    for _, _, factors in expression._read():
        for kind, name, arguments, _ in factors:
            names.update(split_dot(name) if kind == "dot" else (name,))
            names.update(*(_names_in(each) for each in arguments if isinstance(each, Expression)))
    return names


def split_dot(name: str) -> tuple[str, str]:
    """The two vectors of a dot product. A name in square brackets may have dots of its own."""
    at = name.index("].") + 1 if name.startswith("[") else name.index(".")
    return name[:at], name[at + 1 :]
