"""Preprocessor variables. A new definition hides an older one of its name until it is undefined."""

from __future__ import annotations


class Variable:
    __slots__ = ("guessed", "hidden", "level", "parameters", "value")

    def __init__(self, value: str, parameters: tuple[str, ...], level: int, hidden: Variable | None) -> None:
        self.value = value
        self.parameters = parameters  # of a macro
        self.level = level  # how many procedures were running at its definition
        self.hidden = hidden
        self.guessed = False  # in a survey: the run may see another value


class Variables:
    def __init__(self) -> None:
        self.visible: dict[str, Variable] = {}
        self._scopes: list[set[str]] = []

    def define(self, name: str, value: str, parameters: tuple[str, ...] = ()) -> Variable:
        variable = self.visible[name] = Variable(value, parameters, len(self._scopes), self.visible.get(name))
        if self._scopes:
            self._scopes[-1].add(name)
        return variable

    def redefine(self, name: str, value: str, parameters: tuple[str, ...] = ()) -> Variable:
        variable = self.visible.get(name)
        if variable is None:
            return self.define(name, value, parameters)
        variable.value, variable.parameters = value, parameters
        return variable

    def undefine(self, name: str) -> None:
        variable = self.visible.pop(name, None)
        if variable and variable.hidden:
            self.visible[name] = variable.hidden

    def open_scope(self) -> None:
        self._scopes.append(set())

    def close_scope(self) -> None:
        """Forget what the procedure that is ending has defined."""
        level = len(self._scopes)
        for name in self._scopes.pop():
            while name in self.visible and self.visible[name].level >= level:
                self.undefine(name)
