"""A mypy plugin for the IR's named tuples, whose unannotated `runtime` and `directive` are not fields.

Python allows such class attributes, but mypy takes them for fields without a default. They are read only
through `getattr`, so the plugin just hides them.
"""

from __future__ import annotations

from mypy.nodes import AssignmentStmt, ClassDef, MypyFile, NameExpr, Statement
from mypy.plugin import Plugin

CONSUMERS = ("runtime", "directive")


def names_consumer(statement: Statement) -> bool:
    if not isinstance(statement, AssignmentStmt) or statement.type is not None:
        return False
    target = statement.lvalues[0]
    return isinstance(target, NameExpr) and target.name in CONSUMERS


def hide_consumers(file: MypyFile) -> None:
    for definition in file.defs:
        if isinstance(definition, ClassDef):
            definition.defs.body[:] = [part for part in definition.defs.body if not names_consumer(part)]


class IRPlugin(Plugin):
    files_seen = 0

    def get_type_analyze_hook(self, fullname: str) -> None:
        """No hook precedes the analysis of a named tuple, but this one is asked about the first type in a file."""
        if self._modules and len(self._modules) != self.files_seen:
            self.files_seen = len(self._modules)
            for name, file in self._modules.items():
                if name.startswith("formc.transpiler."):
                    hide_consumers(file)


def plugin(version: str) -> type[Plugin]:
    return IRPlugin
