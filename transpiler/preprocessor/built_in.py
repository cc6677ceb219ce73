"""The variables and macros that no program defines: the built-in ones, and those of the environment."""

from __future__ import annotations

import os
import time
from collections.abc import Callable

from formc.transpiler.preprocessor.calculator import parse_integer
from formc.transpiler.preprocessor.host import Values
from formc.transpiler.source import PreprocessorError

_CONSTANTS = {
    "VERSION_": "5",
    "SUBVERSION_": "0",
    "SUBSUBVERSION_": "2",
    "NTHREADS_": "1",
    "NPARALLELTASKS_": "1",
    "PARALLELTASK_": "0",
    "SYSTEMERROR_": "0",
}


class Undefined(PreprocessorError):
    """A variable does not exist, which #ifdef takes for an empty value."""


class BuiltIn:
    def __init__(self, host: Values, is_listing: Callable[[], bool]) -> None:
        self.values = dict(_CONSTANTS)
        self.clock_start = 0.0  # of TIME_
        self.timer_start = 0.0
        self._host = host
        self._is_listing = is_listing

    def find(self, name: str) -> str | None:
        """A built-in variable, whose name is in any case up to its underscore, or one of the environment."""
        stem, underscore, rest = name.partition("_")
        if underscore and (found := self._value(f"{_upper(stem)}_{rest}")) is not None:
            return found
        value = os.environb.get(name.encode("latin-1")) if name else None
        return None if value is None else value.decode("latin-1")

    def _value(self, name: str) -> str | None:
        if name in self.values:
            return self.values[name]
        if name == "TIME_":
            return f"{time.process_time() - self.clock_start:.2f}"
        if name in ("TIMER_", "STOPWATCH_"):
            return str(int(1000 * (time.process_time() - self.timer_start)))
        if name == "SHOWINPUT_":
            return str(int(self._is_listing()))
        if name == "PID_":
            return str(os.getpid())
        return self._host.variable(name)


def _upper(text: str) -> str:
    return text.encode("latin-1").upper().decode("latin-1")  # as bytes, only A to Z have a case


def built_in_macro(name: str, arguments: str) -> str:
    macro = _upper(name)
    if macro == "TOUPPER_":
        return _upper(arguments)
    if macro == "TOLOWER_":
        return arguments.encode("latin-1").lower().decode("latin-1")
    if macro == "RANDOM_":
        raise PreprocessorError("The preprocessor macro random_ is not supported")
    if macro not in ("KEEPLEFT_", "KEEPRIGHT_", "TAKELEFT_", "TAKERIGHT_"):
        raise Undefined(f"Undefined preprocessor variable {name}")
    text, comma, number = arguments.rpartition(",")
    count = parse_integer(number)
    if not comma or count is None or count < 0:
        raise PreprocessorError(f"Illegal arguments in macro {macro}")
    split = count if macro.endswith("LEFT_") else max(len(text) - count, 0)
    return text[:split] if macro in ("KEEPLEFT_", "TAKERIGHT_") else text[split:]
