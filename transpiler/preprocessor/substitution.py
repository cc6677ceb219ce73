"""Replacing `name' by its value: nested names, ++ and --, macros, $-variables and the built-in variables."""

from __future__ import annotations

import os
import re
import time

from formc.transpiler.preprocessor.calculator import calculate, parse_integer
from formc.transpiler.preprocessor.host import Host
from formc.transpiler.preprocessor.reader import Reader
from formc.transpiler.preprocessor.templates import Filler
from formc.transpiler.preprocessor.text import reference_end
from formc.transpiler.preprocessor.variables import Variable, Variables
from formc.transpiler.source import PreprocessorError, SourceStatement

_OPENING = re.compile(r"\\.|`([^`'{\n]*)'|`|'([$A-Za-z][\w\[\]]*)'|'(?=[$A-Za-z][\w\[\]]*`)", re.S)
_MAX_NESTING = 150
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


class Substitution:
    """Where `delay` is set, as in #define and #call, `~name' stays as it is until the text is used."""

    def __init__(self, variables: Variables, host: Host, reader: Reader, filler: Filler | None = None) -> None:
        self.filler = filler  # a survey has none, as it must see every variable that is read
        self.reader = reader
        self.variables = variables
        self.host = host
        self.clock_start = 0.0  # of TIME_
        self.timer_start = 0.0
        self.built_in: dict[str, str] = dict(_CONSTANTS)
        self._nesting = 0

    def expand(self, text: str, delay: bool = False, optional: bool = False) -> str:
        """The text with every variable replaced; if `optional`, a missing one by nothing."""
        if "'" not in text and "`" not in text:
            return text
        if self.filler and (filled := self.filler.fill_text(text)) is not None:
            return filled
        self._nesting += 1
        try:
            if self._nesting > _MAX_NESTING:
                raise PreprocessorError("A preprocessor variable is defined in terms of itself")
            return self._expand(text, delay, optional)
        finally:
            self._nesting -= 1

    def _expand(self, text: str, delay: bool, optional: bool) -> str:
        parts = []
        position = 0
        while match := _OPENING.search(text, position):
            parts.append(text[position : match.start()])
            position = match.end()
            if match.lastindex:
                name = match[match.lastindex]
            elif match[0] in "`'":
                name, position = self.nested_name(text, match.start(), delay, optional)
            else:
                parts.append(match[0])
                continue
            if delay and name.startswith("~"):
                parts.append(f"`{name}'")
                continue
            try:
                value = self.value(name)
            except Undefined as error:
                value = self.missing(error, optional)
            parts.append(self.expand(value, delay and not name.startswith("!"), optional))
        parts.append(text[position:])
        return "".join(parts)

    def nested_name(self, text: str, start: int, delay: bool = False, optional: bool = False) -> tuple[str, int]:
        """The name in the reference that opens at `start`, and the position after that reference."""
        end = reference_end(text, start)
        if not end:
            name = text[start + 1 :].partition("\n")[0]
            raise PreprocessorError(f"Unmatched quotes for preprocessor variable {name}")
        return calculate(self.expand(text[start + 1 : end - 1], delay, optional)), end

    def value(self, name: str) -> str:
        """What `name' stands for. It may hold further references."""
        variable = self.variables.visible.get(name)
        if variable is not None:
            return self.read(variable)
        if name.startswith(("~", "!")):
            return self.value(name[1:])
        if name.startswith("$"):
            return self._step_dollar(name[:-2], name[-1]) if name.endswith(("++", "--")) else self.dollar(name)
        if name.endswith(")") and "(" in name:
            macro, _, arguments = name[:-1].partition("(")
            return self._macro(macro, arguments)
        if name.endswith(("++", "--")) and name[:-2] in self.variables.visible:
            return self._step(self.variables.visible[name[:-2]], 1 if name[-1] == "+" else -1)
        found = self._outside(name)
        if found is None:
            raise Undefined(f"Undefined preprocessor variable {name}")
        return found

    def read(self, variable: Variable) -> str:
        return variable.value

    def missing(self, error: Undefined, optional: bool) -> str:
        if optional:
            return ""
        raise error

    def is_defined(self, name: str) -> bool:
        return name in self.variables.visible or self._outside(name) is not None

    def dollar(self, reference: str) -> str:
        """The text of $a, $a[1] or $a[$i]."""
        name, bracket, index = reference.partition("[")
        factor = None
        if bracket:
            index = index.removesuffix("]")
            factor = parse_integer(self.dollar(index) if index.startswith("$") else index)
            if factor is None or factor < 0:
                raise PreprocessorError("Illegal factor number for dollar variable")
        text = self.host.dollar_text(name, factor)
        if text is None:
            raise Undefined(f"Undefined variable {reference} used as preprocessor variable")
        return text

    def _step(self, variable: Variable, step: int) -> str:
        value = self.read(variable)
        if (number := parse_integer(value)) is not None:
            variable.value = str(number + step)
        return value

    def _step_dollar(self, name: str, sign: str) -> str:
        value = self.dollar(name)
        if parse_integer(value) is not None:
            self.host.assign_dollar(SourceStatement(f"{name} = {name}{sign}1", self.reader.location))
        return value

    def _macro(self, name: str, arguments: str) -> str:
        macro = self.variables.visible.get(name)
        if macro is None:
            return _built_in_macro(name, arguments)
        values = arguments.split(",")
        if len(values) != len(macro.parameters):
            raise PreprocessorError(f"Arguments of macro {name} do not match")
        bound = dict(zip(macro.parameters, values, strict=True))
        return re.sub(r"`[~!]?(\w+)'", lambda match: bound.get(match[1], match[0]), self.read(macro))

    def _outside(self, name: str) -> str | None:
        """A built-in variable, whose name is in any case up to its underscore, or one of the environment."""
        stem, underscore, rest = name.partition("_")
        if underscore and (found := self._built_in(f"{stem.upper()}_{rest}")) is not None:
            return found
        value = os.environb.get(name.encode("latin-1")) if name else None
        return None if value is None else value.decode("latin-1")

    def _built_in(self, name: str) -> str | None:
        if name in self.built_in:
            return self.built_in[name]
        if name == "TIME_":
            return f"{time.process_time() - self.clock_start:.2f}"
        if name in ("TIMER_", "STOPWATCH_"):
            return str(int(1000 * (time.process_time() - self.timer_start)))
        if name == "SHOWINPUT_":
            return str(int(self.reader.listing))
        if name == "PID_":
            return str(os.getpid())
        return self.host.variable(name)


def _built_in_macro(name: str, arguments: str) -> str:
    macro = name.upper()
    if macro in ("TOUPPER_", "TOLOWER_"):
        letters = arguments.encode("latin-1")  # as bytes, only A to Z have a case
        return (letters.upper() if macro == "TOUPPER_" else letters.lower()).decode("latin-1")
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
