"""What is known of the module being gathered."""

from __future__ import annotations

from formc.catalogue import Entry
from formc.hints import Any
from formc.transpiler.ir.flow import Statement
from formc.transpiler.source import ModuleEnd


class Plan:
    def __init__(self) -> None:
        self.body: list[Statement] = []  # the executable statements; complete once the module has ended
        self.end: ModuleEnd | None = None
        self.bracketing: Any = None  # a Bracketing
        self.keeps_brackets = False
        self.treated: list[Entry] = []  # the expressions that it runs, in order; known from `before_module` on
        self.has_exchange = False  # after #exchange, earlier statements know expressions by other names
        self.texts: list[str] = []  # of all its statements
        self.dollar_options: dict[str, str] = {}  # by name: "sum", "maximum", "minimum" or "local"
        self.is_serial = False  # ModuleOption noparallel
        self.in_parallel: list[Any] = []  # its InParallel and NotInParallel statements
