"""The statements that declare names. They act on the scope at once, and leave no IR."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from formc.hints import Any
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, GAMMA, Dimension, Function, Index, Node, Symbol, Vector
from formc.transpiler.names import Named
from formc.transpiler.scope import Scope, checked_name
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.statements.keywords import split_keyword
from formc.transpiler.syntax.text import find_outside, integer, name_end, split_items

# It gets a name and the options behind it, such as "x" and "(:5)".
Describer = Callable[[str, str, Scope], Named]

# Real, imaginary or complex. That only matters to conjugation, which FORM does not have either.
_COMPLEXITY = "(?:#[ricRIC])?"

# `x{d=2}`, which counts in dimension_.
_WEIGHT = r"(?:\{[dD]=([-+]?\d{1,9})\})?"

_SYMMETRIES = {
    "symmetric": "symmetric",
    "antisymmetric": "antisymmetric",
    "cyclesymmetric": "cyclic",
    "cyclic": "cyclic",
    "rcyclesymmetric": "rcyclic",
    "rcyclic": "rcyclic",
    "reversecyclic": "rcyclic",
}


def _options(shape: str, name: str, options: str) -> tuple[Any, ...]:
    import re

    match = re.fullmatch(shape, options)
    if match is None:
        raise SourceError(f"Illegal option in the declaration {name}{options}")
    return match.groups()


def symbol(name: str, options: str, scope: Scope) -> Symbol:
    """x, x#c, x(-2:5), x#=4, x{d=2}"""
    if not options:
        return Symbol(name, 0)
    shape = rf"(?:#=(\d+)|{_COMPLEXITY}){_WEIGHT}(?:\(([^:]*):([^:]*)\))?"
    root, weight, lowest, highest = _options(shape, name, options)
    declared = Symbol(name, 0, weight=int(weight or 0))
    if root is None:
        return declared._replace(
            lowest=integer(lowest) if lowest else None, highest=integer(highest) if highest else None
        )
    if lowest is not None:
        raise SourceError(f"The root of unity {name} cannot have power restrictions")
    if integer(root) < 2:
        raise SourceError(f"Illegal value for the root of unity {name}")
    return declared._replace(cycle=integer(root))


def vector(name: str, options: str, scope: Scope) -> Vector:
    weight = _options(_COMPLEXITY + _WEIGHT, name, options)[0] if options else None
    return Vector(name, 0, int(weight or 0))


def index(name: str, options: str, scope: Scope) -> Index:
    """mu, mu=0, mu=n, mu=n:[n-4]"""
    if not options:
        return Index(name, 0, *scope.names.dimension)
    return Index(name, 0, *_dimension(_options("=(.+)", name, options)[0], scope))


def _dimension(text: str, scope: Scope) -> Dimension:
    if text.isdigit():
        return Dimension(Node("number", integer(text)))
    colon = find_outside(text, ":")
    return Dimension(
        *(_dimension_symbol(name, scope) for name in ([text] if colon < 0 else [text[:colon], text[colon + 1 :]]))
    )


def _dimension_symbol(name: str, scope: Scope) -> Node:
    if not name or name_end(name, 0) != len(name) or name.lower() == "i_":
        raise SourceError(f"A dimension is a number from 0 up or a symbol, not '{name}'")
    if not (scope.find(name) or scope.names.autodeclare(name)):
        scope.warn(f"Implicit declaration of {name} as a symbol")
        scope.declare_symbol(name)
    return scope.demand(name, "symbol").node


def function(name: str, options: str, scope: Scope, *, commuting: bool, tensor: bool) -> Function:
    """f, f#i, f(antisymmetric), f>=2<5"""
    declared = Function(name, 0, commuting, tensor)
    if not options:
        return declared
    import re

    shape = rf"{_COMPLEXITY}{_WEIGHT}(?:\((-?\w+)(,[^)]*)?\))?((?:[<>]=?\w+)*)((?<=\))\.)?"
    weight, word, excess, limits, full_stop = _options(shape, name, options)
    declared = declared._replace(weight=int(weight or 0))
    if excess:
        scope.warn(f"Only the first symmetry of {name} counts")
    if full_stop:
        scope.warn(f"The full stop after the symmetry of {name} is ignored")
    if word and not word.startswith("-"):
        declared = declared._replace(symmetry=_symmetry(word))
    for side, equal, number in re.findall(r"([<>])(=?)(\w+)", limits):
        if not number.isdecimal():
            scope.warn(f"The limit {number} on the arguments of {name} is not a number, and is ignored")
        elif side == ">":
            declared = declared._replace(fewest=integer(number) + (not equal))
        else:
            declared = declared._replace(most=integer(number) - (not equal))
    return declared


def _symmetry(word: str) -> Any:
    for spelling, symmetry in _SYMMETRIES.items():
        if spelling.startswith(word.lower()):
            return symmetry
    raise SourceError(f"Illegal symmetry {word}")


_DESCRIBERS: dict[str, Describer] = {
    "symbols": symbol,
    "vectors": vector,
    "indices": index,
    "functions": partial(function, commuting=False, tensor=False),
    "cfunctions": partial(function, commuting=True, tensor=False),
    "ntensors": partial(function, commuting=False, tensor=True),
    "tensors": partial(function, commuting=True, tensor=True),
}


def _declare_each(text: str, scope: Scope, describe: Describer, enter: Callable[[Named], object]) -> None:
    """One faulty name does not keep the others from being declared."""
    for entry in _entries(text):
        end = name_end(entry, 0)
        try:
            enter(describe(checked_name(entry[:end] or entry), entry[end:], scope))
        except SourceError as error:
            scope.errors.append(error)


def _entries(text: str) -> list[str]:
    entries: list[str] = []
    for piece in split_items(text):
        if entries and piece[0] in "{(":
            entries[-1] += piece
        else:
            entries.append(piece)
    return entries


def declare(describe: Describer, text: str, scope: Scope) -> None:
    _declare_each(text, scope, describe, scope.names.declare)


def autodeclare(text: str, scope: Scope) -> None:
    keyword, rest = split_keyword(text)
    if keyword.name not in _DESCRIBERS:
        raise SourceError("AutoDeclare takes symbols, vectors, indices, functions or tensors")
    _declare_each(rest, scope, _DESCRIBERS[keyword.name], scope.names.add_prefix)


def dimension(text: str, scope: Scope) -> None:
    scope.names.set_dimension(_dimension(text, scope))


def declare_set(text: str, scope: Scope) -> None:
    """Set name:a,b; Set name(ordered):b,a; Set name:>0,<5"""
    colon = find_outside(text, ":")
    heading, members = (text, "") if colon < 0 else (text[:colon], text[colon + 1 :])
    end = name_end(heading, 0)
    name, option = checked_name(heading[:end] or heading), heading[end:].lower()
    if option.startswith("="):
        raise SourceError(f"A colon must follow the name of the set {name}")
    declared = scope.set(f"{{{members}}}")._replace(name=name)
    if option:
        if not (len(option) > 2 and option.endswith(")") and "(ordered".startswith(option[:-1])):
            raise SourceError(f"Illegal option {option} for the set {name}")
        declared = declared._replace(elements=tuple(sorted(declared.elements, key=_place_in_ordered_set)))
    scope.names.declare(declared)


def _place_in_ordered_set(element: Node) -> tuple[int, Any]:
    """Symbols come before numbers, and indices after them."""
    element = element.parts[0] if element.kind == "minus" else element
    return {"symbol": 0, "number": 1}.get(element.kind, 2), element.value


def commute_in_set(text: str, scope: Scope) -> None:
    """CommuteInSet {A,B},{A,A}: a function commutes with itself only if it is named twice."""
    for piece in split_items(text):
        if not piece.startswith("{"):
            raise SourceError("The CommuteInSet statement should have sets enclosed in {}")
        members = [_noncommuting(name, scope) for name in split_items(piece[1:-1])]
        for place, name in enumerate(members):
            declared: Function = scope.lookup(name).declaration
            others = {scope.lookup(other).rank for other in members[:place] + members[place + 1 :]}
            if declared.rank != GAMMA:  # its partners do the passing
                scope.names.declare(declared._replace(commutes_with=tuple(sorted({*declared.commutes_with, *others}))))


def _noncommuting(name: str, scope: Scope) -> str:
    variable = scope.demand(name, "function")
    if variable.declaration.commuting:
        raise SourceError(f"{name} is not a noncommuting function or tensor")
    if variable.rank < FIRST_USER_FUNCTION and variable.declaration.tensor:
        return "g_"  # gi_, g5_, g6_ and g7_ are gamma strings too
    if variable.rank < FIRST_USER_FUNCTION or variable.table is not None:
        raise SourceError(f"CommuteInSet is not supported for {name}, a table or built-in function")
    return name


RESOLVERS: dict[str, Resolver] = {
    **{keyword: partial(declare, describe) for keyword, describe in _DESCRIBERS.items()},
    "autodeclare": autodeclare,
    "commuteinset": commute_in_set,
    "dimension": dimension,
    "set": declare_set,
}
