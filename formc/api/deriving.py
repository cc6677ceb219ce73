"""What an Expression cannot read off its own terms, and asks of a small FORM program."""

from __future__ import annotations

import re
from collections.abc import Mapping

from formc.api.errors import FormError
from formc.api.expression import Expression
from formc.api.programs import run
from formc.api.text import decoded
from formc.api.vocabulary import Vocabulary
from formc.transpiler.ir.nodes import Symbol

# No program of a user's has such names.
_FIRST, _SECOND, _RESULT = "[:expression:]", "[:key:]", "[:result:]"
_NAME = re.compile(r"\[[^][]*\]|[A-Za-z]\w*")


def converted(value: object) -> Expression:
    return value if isinstance(value, Expression) else _derived(f"Local {_RESULT} = {_FIRST};", {_FIRST: value})


def are_equal(first: Expression, second: Expression) -> bool:
    try:
        return not _derived(f"Local {_RESULT} = {_FIRST}-{_SECOND};", {_FIRST: _plain(first), _SECOND: _plain(second)})
    except FormError as error:
        if "Conflicting types" in error.message:
            return False
        raise


def bracketed(expression: Expression, names: tuple[str, ...]) -> Expression:
    known = {decoded(variable.name) for variable in expression._portable.variables} | {"d_"}
    listed = [name.strip() for each in names for name in re.split(r",(?![^][]*\])", each)]
    for name in listed:
        if not re.fullmatch(rf"(?:{_NAME.pattern})(?:\.(?:{_NAME.pattern}))?", name):
            raise ValueError(f"{name!r} is not a name or a dot product")
    present = [name for name in listed if known.issuperset(_NAME.findall(name))]
    bracket = f"Bracket {','.join(present)};" if present else ""
    return _derived(f"Local {_RESULT} = {_FIRST}; {bracket}", {_FIRST: _plain(expression)}, expression)


def spelled_key(key: str, expression: Expression) -> str:
    """As the expression's own brackets would spell it."""
    variables_only = Expression._of(_plain(expression)._portable._replace(pieces=()), expression._vocabulary)
    program = f"Local [:names:] = {_FIRST}; Local {_RESULT} = {_SECOND};"
    return _derived(program, {_FIRST: variables_only, _SECOND: key}, expression).text()


def _derived(program: str, inputs: Mapping[str, object], model: Expression | None = None) -> Expression:
    if model is None:
        return run(program, inputs=inputs)[_RESULT]
    conventions = model._vocabulary.conventions
    portable = run(f"On {conventions.sort_mode}; {program}", inputs=inputs)[_RESULT]._portable
    return Expression._of(portable, Vocabulary(portable.variables, conventions))


def _plain(expression: Expression) -> Expression:
    """Without the limits on powers that would change another's terms, and with factors as mere brackets."""
    portable = expression._as_input("")
    variables = tuple(Symbol(each.name, each.rank) if isinstance(each, Symbol) else each for each in portable.variables)
    plain = portable._replace(variables=variables, factorized=0, parameters=(), brackets=None)
    return Expression._of(plain, expression._vocabulary)
