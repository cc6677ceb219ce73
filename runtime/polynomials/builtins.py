"""The evaluators of the polynomial functions, imported on demand."""

from __future__ import annotations

from importlib import import_module

from formc.hints import Any

_MODULES = {
    **dict.fromkeys(("Content", "FactorIn"), "contents"),
    **dict.fromkeys(("Div", "Gcd", "Inverse", "Mul", "Rem"), "functions"),
    **dict.fromkeys(("ExtEuclidean", "MakeRational", "Prime"), "residues"),
    "ExtraSymbol": "extras",
    "NumFactors": "factorized",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(name)
    return getattr(import_module(f"formc.runtime.polynomials.{_MODULES[name]}"), name)
