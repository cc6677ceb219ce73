"""The evaluators of the functions that concern whole expressions, imported on demand."""

from __future__ import annotations

from importlib import import_module

from formc.hints import Any

_MODULES = {
    **dict.fromkeys(("FirstBracket", "FirstTerm", "SizeOf", "TermsIn", "TermsInBracket"), "questions"),
    "StoredCall": "calls",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(name)
    return getattr(import_module(f"formc.runtime.storage.{_MODULES[name]}"), name)
