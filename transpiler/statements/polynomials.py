"""PolyFun, PolyRatFun and Modulus; factorisation; extra symbols; Ratio and MakeInteger."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from formc.hints import Literal, NamedTuple
from formc.transpiler.ir.flow import Selection
from formc.transpiler.ir.nodes import Node
from formc.transpiler.scope import Scope
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.expressions import Define, definition, named_expressions
from formc.transpiler.syntax.items import Item
from formc.transpiler.syntax.text import closing, find_outside, integer

_DEEPEST_EXPANSION = 60_000
_MODULUS_OPTIONS = {
    "nofunctions": {"in_functions": False},
    "alsofunctions": {"in_functions": True},
    "coefficientsonly": {"in_functions": False, "on_powers": False},
    "plusmin": {"symmetric": True},
    "positive": {"symmetric": False},
    "nodollars": {"in_dollars": False},
    "alsodollars": {"in_dollars": True},
    "printpowersof": {},  # FORM 5.0.2 prints plain numbers with it too
    "alsopowers": {"on_powers": True},
    "nopowers": {"on_powers": False},
    "inversetable": {},
    "noinversetable": {},
}


class SetPolyFun(NamedTuple):
    kind: Literal["", "polyfun", "polyratfun", "expand", "divergence"] = ""
    functions: tuple[int, ...] = ()  # a PolyRatFun may be followed by its inverse
    symbol: int = 0
    depth: int = 0
    directive = "polynomials"


class Reveal(NamedTuple):
    """No program says this: it is put before the statements that could look at the PolyRatFun."""

    runtime = "polynomials.merging"


class SetModulus(NamedTuple):
    value: int = 0  # 0 for none
    symmetric: bool = False
    in_functions: bool = False
    on_powers: bool = False
    in_dollars: bool = False
    directive = "polynomials"


class ReduceDollar(NamedTuple):
    """No program says this: it follows an assignment under a Modulus that also applies to $-variables."""

    dollar: int
    modulus: SetModulus
    runtime = "polynomials.modulus"


class ReduceBody(NamedTuple):
    """No program says this: it ends a module whose Modulus also applies to functions or powers."""

    modulus: SetModulus
    runtime = "polynomials.modulus"


class DefineFactorized(NamedTuple):
    definition: Define
    factors: tuple[Node, ...]
    directive = "polynomials"


class MarkFactorization(NamedTuple):
    keyword: str
    ranks: tuple[int, ...] | None  # None for all expressions
    keeps_zero: bool = False
    directive = "polynomials"


class NameExtraSymbols(NamedTuple):
    name: str
    is_array: bool
    directive = "polynomials"


class FactArg(NamedTuple):
    selections: tuple[Selection, ...]
    option: int | None  # 0, 1 or -1: only the coefficient is taken out
    runtime = "polynomials.arguments"


class MakeInteger(NamedTuple):
    selections: tuple[Selection, ...]
    power: int
    runtime = "polynomials.arguments"


class FactDollar(NamedTuple):
    dollar: int
    runtime = "polynomials.factorized"


class Ratio(NamedTuple):
    symbols: tuple[int, ...]  # a, b and b - a
    runtime = "polynomials.ratio"


class ToPolynomial(NamedTuple):
    only_functions: bool
    functions: tuple[int, ...]
    runtime = "polynomials.extras"


class FromPolynomial(NamedTuple):
    runtime = "polynomials.extras"


class ArgToExtraSymbol(NamedTuple):
    selections: tuple[Selection, ...]
    to_number: bool
    runtime = "polynomials.extras"


def _coefficient_function(name: str, scope: Scope) -> int:
    variable = scope.lookup(name)
    if variable.kind != "function" or variable.declaration.tensor or not variable.declaration.commuting:
        raise SourceError(f"{name} should be a regular commuting function")
    return variable.rank


def _polyfun(text: str, scope: Scope) -> SetPolyFun:
    return SetPolyFun("polyfun", (_coefficient_function(text, scope),)) if text else SetPolyFun()


def _polyratfun(text: str, scope: Scope) -> SetPolyFun:
    if not text:
        return SetPolyFun()
    names, _, options = text.partition("(")
    functions = tuple(_coefficient_function(name.text, scope) for name in scope.items(names.rstrip(",")))
    if not 1 <= len(functions) == len(set(functions)) <= 2:
        raise SourceError("PolyRatFun takes one function, or a function and its inverse")
    if not options:
        return SetPolyFun("polyratfun", functions)
    kind, *rest = options.removesuffix(")").split(",")
    if kind.lower() == "divergence" and len(rest) == 1:
        return SetPolyFun("divergence", functions, scope.demand(rest[0], "symbol").rank)
    if kind.lower() != "expand" or len(rest) != 2:
        raise SourceError("The options of PolyRatFun are (divergence,symbol) and (expand,symbol,power)")
    if not 0 <= integer(rest[1]) <= _DEEPEST_EXPANSION:
        raise SourceError(f"An expansion to a power outside 0 to {_DEEPEST_EXPANSION} is not supported")
    return SetPolyFun("expand", functions, scope.demand(rest[0], "symbol").rank, integer(rest[1]))


def _modulus(text: str, scope: Scope) -> SetModulus:
    *options, value = scope.items(text) or [Item("number", "0")]
    if not value.text.isdigit():
        raise SourceError(f"Illegal value for modulus: {value.text}")
    settings: dict[str, bool] = {}
    for option in options:
        if option.word not in _MODULUS_OPTIONS:
            raise SourceError(f"Unrecognized option {option.text} in Modulus statement")
        settings |= _MODULUS_OPTIONS[option.word]
    return SetModulus(int(value.text), **settings) if int(value.text) > 1 else SetModulus()


def _written_factors(text: str) -> Iterator[str]:
    """What stands between the `*` and `/` outside all parentheses; a sum is one factor."""
    signs = len(text) - len(text.lstrip("+-"))
    starts, at = [signs], signs
    while at < len(text):
        if text[at] in "([{":
            at = closing(text, at)
        elif text[at] in "+-" and text[at - 1] not in "^*/+-":
            yield text
            return
        elif text[at] in "*/":
            starts.append(at)
        at += 1
    if text[:signs].count("-") % 2:
        yield "-1"
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        yield f"1{text[start:end]}" if text.startswith("/", start) else text[start:end].lstrip("*")


def _factorized(is_global: bool, text: str, scope: Scope) -> DefineFactorized:
    whole = definition(text, scope, is_global)
    if not isinstance(whole, Define):
        raise SourceError("The definition of a factorized expression needs an = sign")
    right = text[find_outside(text, "=") + 1 :].strip(",")
    return DefineFactorized(whole, tuple(map(scope.formula, _written_factors(right))))


def _option_in_parentheses(text: str) -> tuple[str | None, str]:
    if not text.startswith("("):
        return None, text
    end = closing(text, 0)
    return text[1:end], text[end + 1 :].lstrip(",")


def _mark(keyword: str, text: str, scope: Scope) -> MarkFactorization:
    option, text = _option_in_parentheses(text)
    if option is not None and (keyword, option.lower()) != ("factorize", "keepzero"):
        raise SourceError(f"Illegal option in {keyword} statement: {option}")
    return MarkFactorization(keyword, named_expressions(text, scope) if text else None, option is not None)


def _extra_symbols(text: str, scope: Scope) -> NameExtraSymbols:
    style, _, name = text.partition(",")
    if style.lower() not in ("array", "vector", "underscore") or not (
        name.isascii() and name.isalnum() and name[0].isalpha()
    ):
        raise SourceError("ExtraSymbols takes array, vector or underscore, and then a name of letters and digits")
    action = NameExtraSymbols(name, style.lower() != "underscore")
    scope.name_extra_symbols(*action)
    scope.do_not_reuse()
    return action


def _fact_arg(text: str, scope: Scope) -> FactArg:
    option, text = _option_in_parentheses(text)
    if option not in (None, "0", "1", "-1"):
        raise SourceError(f"The option ({option}) of FactArg is not supported")
    return FactArg(scope.selections(text), None if option is None else int(option))


def _make_integer(text: str, scope: Scope) -> MakeInteger:
    if not text.startswith("^"):
        return MakeInteger(scope.selections(text), 1)
    power, _, text = text[1:].partition(",")
    return MakeInteger(scope.selections(text), integer(power))


def _ratio(text: str, scope: Scope) -> Ratio:
    symbols = tuple(scope.demand(name.text, "symbol").rank for name in scope.items(text))
    if not len(symbols) == len(set(symbols)) == 3:
        raise SourceError("Ratio statement needs three different symbols")
    return Ratio(symbols)


def _to_polynomial(text: str, scope: Scope) -> ToPolynomial:
    option, _, functions = text.partition(",")
    if option.lower() not in ("", "onlyfunctions"):
        raise SourceError(f"Illegal option in ToPolynomial statement: {option}")
    return ToPolynomial(bool(option), scope.functions(functions))


def _from_polynomial(text: str, scope: Scope) -> FromPolynomial:
    if text:
        raise SourceError("The FromPolynomial statement takes no arguments")
    return FromPolynomial()


def _arg_to_extra_symbol(text: str, scope: Scope) -> ArgToExtraSymbol:
    option, _, rest = text.partition(",")
    to_number = option.lower() == "tonumber"
    return ArgToExtraSymbol(scope.selections(rest if to_number else text), to_number)


RESOLVERS: dict[str, Resolver] = {
    "polyfun": _polyfun,
    "polyratfun": _polyratfun,
    "modulus": _modulus,
    "lfactorized": partial(_factorized, False),
    "gfactorized": partial(_factorized, True),
    **{keyword: partial(_mark, keyword) for keyword in ("factorize", "nfactorize", "unfactorize", "nunfactorize")},
    "extrasymbols": _extra_symbols,
    "factarg": _fact_arg,
    "makeinteger": _make_integer,
    "factdollar": lambda text, scope: FactDollar(scope.dollar(text)),
    "ratio": _ratio,
    "topolynomial": _to_polynomial,
    "frompolynomial": _from_polynomial,
    "argtoextrasymbol": _arg_to_extra_symbol,
}
