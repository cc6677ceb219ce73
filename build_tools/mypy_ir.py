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


class IRPlugin(Plugin):
    def get_additional_deps(self, file: MypyFile) -> list[tuple[int, str, int]]:
        """The one hook that sees a file before its named tuples are analysed."""
        for definition in file.defs:
            if isinstance(definition, ClassDef) and file.fullname.startswith("formc.transpiler."):
                definition.defs.body = [part for part in definition.defs.body if not names_consumer(part)]
        return []


def plugin(version: str) -> type[Plugin]:
    return IRPlugin
