"""Reading a program as far as that is possible without running it, for its files and the shapes of its statements."""

from __future__ import annotations

from collections.abc import Sequence

from formc.hints import NamedTuple
from formc.options import Options
from formc.transpiler.compiler import Compiler
from formc.transpiler.ir.nodes import Declaration
from formc.transpiler.kernels.lowering import Unit, units_in
from formc.transpiler.preprocessor import Sources
from formc.transpiler.preprocessor.host import Unknown
from formc.transpiler.preprocessor.survey import Survey
from formc.transpiler.source import Location, ModuleEnd, SourceStatement

MOST_FAULTS = 10


class Findings(NamedTuple):
    units: list[Unit]  # one for each shape, in order of appearance
    faults: list[str]  # those met before any guess was made, which a run will meet too


class _Surveyor:
    """Compiles what the preprocessor meets, and tells it that no value is known."""

    def __init__(self) -> None:
        self.is_certain = True
        self.faults: list[str] = []
        self.units: dict[str, Unit] = {}
        self.start()

    def start(self) -> None:
        self.compiler = Compiler(self.note_fault)
        self.compiler.show_warnings = False
        self.global_names = self.compiler.names.snapshot()
        self.declarations: dict[tuple[str, int], Declaration] = {}
        self.lowered: dict[int, object] = {}  # the actions seen, by id; a repeated statement has the same one

    def note_fault(self, text: str) -> None:
        if self.is_certain and len(self.faults) < MOST_FAULTS:
            self.faults.append(text)

    def add(self, statement: SourceStatement) -> None:
        directive = self.compiler.add(statement)
        if directive and directive.action.directive in ("storage", "tables") and hasattr(directive.action, "file"):
            self.is_certain = False  # a file may declare names

    def end_module(self, end: ModuleEnd) -> None:
        body = [each for each in self.compiler.finish_module(end.location) if id(each.action) not in self.lowered]
        self.lowered.update((id(statement.action), statement.action) for statement in body)
        for declaration in self.compiler.take_declarations():
            self.declarations[type(declaration).__name__.lower(), getattr(declaration, "rank", 0)] = declaration
        for unit in units_in(body, lambda kind, rank: self.declarations[kind, rank]):
            self.units.setdefault(unit.shape, unit)
        if end.kind == "global":
            self.global_names = self.compiler.names.snapshot()
        elif end.kind == "store":
            self.is_certain = False  # stored expressions bring their names back
            self.compiler.names.restore(self.global_names)
        elif end.kind == "clear":
            self.start()

    def unknown(self) -> Unknown:
        self.is_certain = False
        return Unknown()

    def setting(self, name: str, value: str) -> None:
        pass

    def assign_dollar(self, statement: SourceStatement) -> None:
        self.compiler.assignment(statement.text, statement.location)

    def variable(self, name: str) -> str | None:
        if "_" not in name:
            return None
        raise self.unknown()

    def dollar_text(self, name: str, factor: int | None) -> str | None:
        raise self.unknown()

    def query(self, function: str, name: str) -> int:
        raise self.unknown()

    def terms(self, expression: str) -> Sequence[str] | None:
        raise self.unknown()

    def instruction(self, name: str, text: str, location: Location) -> None:
        raise self.unknown()


def survey(sources: Sources, options: Options) -> Findings:
    sources.main()
    surveyor = _Surveyor()
    items = Survey(
        sources, surveyor, defines=options.defines, setup_file=options.setup_file, setup_folder=options.setup_folder
    )
    try:
        for item in items:
            if isinstance(item, SourceStatement):
                surveyor.add(item)
            else:
                surveyor.end_module(item)
    finally:
        items.close()
    return Findings(list(surveyor.units.values()), surveyor.faults)
