"""To and from SymPy, which is imported only here."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

try:
    import sympy
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("this needs SymPy: run `pip install sympy`", name=error.name) from None

from formc.api.expression import Expression
from formc.api.terms import Factor
from formc.api.text import decoded, digits, encoded
from formc.inputs import Written

_CONSTANTS = {"i_": sympy.I, "pi_": sympy.pi, "ee_": sympy.E, "em_": sympy.EulerGamma}
_SAME_NAME = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh gamma"
# By FORM's name and the number of arguments.
_FUNCTIONS = {
    **{(f"{name}_", 1): getattr(sympy, name) for name in _SAME_NAME.split()},
    **{("ln_", 1): sympy.log, ("eexp_", 1): sympy.exp, ("abs_", 1): sympy.Abs, ("fac_", 1): sympy.factorial},
    **{("atan2_", 2): sympy.atan2, ("binom_", 2): sympy.binomial, ("lin_", 2): sympy.polylog},
}
_ONLY_FROM_FORM = {
    ("sqrt_", 1): sympy.sqrt,
    ("exp_", 2): sympy.Pow,
    ("denom_", 1): lambda value: 1 / value,
    ("invfac_", 1): lambda value: 1 / sympy.factorial(value),
    ("li2_", 1): lambda value: sympy.polylog(2, value),
}
_NAME_OF = {value: name for name, value in _CONSTANTS.items()} | {
    value: name for (name, _), value in _FUNCTIONS.items()
}
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:_\??|\.[A-Za-z][A-Za-z0-9]*)?|[567]_")


def to_sympy(expression: Expression, names: Mapping[str, Any]) -> Any:
    polyfun = decoded(expression._vocabulary.conventions.polyfun)
    noncommuting = set(map(decoded, expression._vocabulary.noncommuting))

    def of_sum(value: int | Expression) -> Any:
        if isinstance(value, int):
            return sympy.Integer(value)
        if value._portable.factorized:
            return sympy.Mul(*map(of_sum, value._factors()))
        terms = (
            sympy.Mul(sympy.Rational(top, bottom), *map(of_factor, factors)) for top, bottom, factors in value._read()
        )
        return sympy.Add(*terms)

    def of_factor(factor: Factor) -> Any:
        if not factor.arguments:
            return of_name(factor.name, factor.power)
        return of_call(factor.name, [of_sum(argument) for argument in factor.arguments]) ** factor.power

    @lru_cache(maxsize=1 << 16)
    def of_name(name: str, power: int) -> Any:
        known = names.get(name, _CONSTANTS.get(name))
        if known is None:
            known = sympy.Symbol(_sympy_name(name), commutative=name not in noncommuting)
        return sympy.sympify(known, strict=True) ** power

    def of_call(name: str, arguments: list[Any]) -> Any:
        key = (name, len(arguments))
        if (known := names.get(name, _FUNCTIONS.get(key, _ONLY_FROM_FORM.get(key)))) is not None:
            return known(*arguments)
        if name == polyfun and len(arguments) <= 2:
            return arguments[0] / sympy.Mul(*arguments[1:])
        assumptions = {"commutative": False} if name in noncommuting else {}
        return sympy.Function(_sympy_name(name), **assumptions)(*arguments)

    return of_sum(expression)


def from_sympy(name: str, value: Any) -> Written:
    named = value.atoms(sympy.Symbol, sympy.core.function.AppliedUndef) if isinstance(value, sympy.Expr) else ()
    noncommuting = frozenset(encoded(_form_name(atom.name)) for atom in named if _is_noncommuting(atom))
    return Written(name, encoded(_spelled(value)), noncommuting)


def _is_noncommuting(atom: Any) -> bool:
    return (atom if atom.is_Symbol else atom.func(0)).is_commutative is False


def _spelled(value: Any) -> str:
    if isinstance(value, sympy.Poly):
        return _spelled(value.as_expr())
    if isinstance(value, sympy.Rational):
        return digits(value.p) if value.q == 1 else f"{digits(value.p)}/{digits(value.q)}"
    if isinstance(value, sympy.Add):
        return "+".join(map(_spelled, value.args)).replace("+-", "-")
    if isinstance(value, sympy.Mul):
        return "*".join(map(_operand, value.args))
    if isinstance(value, sympy.Pow):
        return _power(*value.args)
    if isinstance(value, sympy.Symbol):
        return _form_name(value.name)
    if value in _NAME_OF:
        return _NAME_OF[value]
    is_undefined = isinstance(value, sympy.core.function.AppliedUndef)
    if not (is_undefined or value.func in _NAME_OF or isinstance(value, sympy.Function)):
        remedy = "; use a Rational, or sympy.nsimplify" if isinstance(value, sympy.Float) else ""
        raise ValueError(f"FORM has no notation for SymPy's {type(value).__name__} {value}{remedy}")
    name = _NAME_OF.get(value.func) or _form_name(value.func.__name__)
    return f"{name}({','.join(map(_spelled, value.args))})"


def _power(base: Any, exponent: Any) -> str:
    if exponent.is_Rational and exponent.q == 2:
        root = f"sqrt_({_spelled(base)})"
        return root if exponent.p == 1 else f"{root}^({digits(exponent.p)})"
    return f"{_operand(base) if base.is_Symbol else f'({_spelled(base)})'}^({_spelled(exponent)})"


def _operand(value: Any) -> str:
    return f"({_spelled(value)})" if value.is_Add or value.is_Number else _spelled(value)


def _form_name(name: str) -> str:
    """What FORM would not take as a name goes in square brackets."""
    if _PLAIN_NAME.fullmatch(name) or re.fullmatch(r"\[[^][]*\]", name):
        return name
    if re.search(r"[][\s]", name):
        raise ValueError(f"FORM has no notation for the name {name!r}")
    return f"[{name}]"


def _sympy_name(name: str) -> str:
    inner = name[1:-1]
    return inner if name.startswith("[") and not (_PLAIN_NAME.fullmatch(inner) or "[" in inner) else name
