"""The index of this area's evaluators. A module is imported when a program first mentions one of its functions."""

from __future__ import annotations

from importlib import import_module

from formc.hints import Any

_MODULES = {
    "numerical": "Abs Bernoulli Binom Fac Integer InvFac Mod Mod2 Moebius Root Sig Sign",
    "inspecting": "Coeff CurrentTerm Delta DeltaP Max MaxPowerOf Min MinPowerOf NArgs NTerms One Theta ThetaP",
    "combinatorics": "Distrib Partitions Perm PutFirst",
    "randomness": "Random RanPerm",
    "replacing": "Replace",
    "identifying": "Id",
}
_CLASSES = {"Term": "CurrentTerm", "Pattern": "One", "Dummy": "One", "DummyTen": "One"}


def __getattr__(name: str) -> Any:
    name = _CLASSES.get(name, name)
    for module, classes in _MODULES.items():
        if name in classes.split():
            return getattr(import_module(f"{__package__}.{module}"), name)
    raise AttributeError(name)
