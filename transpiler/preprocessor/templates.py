"""The quick way to substitute: a text whose variables all have plain names and values is filled in at one go."""

from __future__ import annotations

import re
from collections.abc import Mapping

from formc.transpiler.preprocessor.variables import Variable

_NAME = re.compile(r"`(\w+)'")
_MOST_REMEMBERED = 100_000

# A value without any of these is just text, wherever it stands. Any other has to be read as input.
has_structure = re.compile(r"""[;\n\t"`'\\]|^ *(?:[^\w (+-]|$)""").search


class Template:
    __slots__ = ("format", "names")

    def __init__(self, text: str) -> None:
        parts = _NAME.split(text.replace("%", "%%"))
        self.format = "%s".join(parts[::2])
        self.names = parts[1::2]


class Filler:
    def __init__(self, visible: Mapping[str, Variable]) -> None:
        self._visible = visible
        self._plain_values: set[str] = set()
        self._templates: dict[str, Template | None] = {}

    def fill(self, template: Template) -> str | None:
        """None if some variable needs a closer look."""
        visible = self._visible
        try:
            values = tuple([visible[name].value for name in template.names])
        except KeyError:
            return None
        if not self._plain_values.issuperset(values):
            if any(map(has_structure, values)):
                return None
            if len(self._plain_values) > _MOST_REMEMBERED:
                self._plain_values.clear()
            self._plain_values.update(values)
        return template.format % values

    def fill_text(self, text: str) -> str | None:
        """The same for the text of an instruction, which may hold any kind of reference."""
        if text not in self._templates:
            if len(self._templates) > _MOST_REMEMBERED:
                self._templates.clear()
            made = Template(text)
            self._templates[text] = None if re.search(r"[`'\\]", made.format) else made
        template = self._templates[text]
        return self.fill(template) if template else None
