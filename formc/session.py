"""Running a program: gathering each module's statements, and acting on the instruction that ends it."""

from __future__ import annotations

import os
from importlib import import_module

from formc import statistics
from formc.budget import Budget
from formc.catalogue import Catalogue, Entry
from formc.directives import Area
from formc.execution import Execution
from formc.hints import TYPE_CHECKING, Any, BinaryIO
from formc.host import SessionHost
from formc.options import Options
from formc.output import DEFAULT_WIDTH, Output
from formc.parallel import open_crew, worker_budget
from formc.plan import Plan
from formc.runtime.core.environment import Environment
from formc.runtime.core.worker import Worker
from formc.runtime.errors import RunError
from formc.runtime.expressions.module import Module
from formc.settings import Settings
from formc.stage import Stage, open_stage
from formc.tiers import Tiers
from formc.timers import Alarm, Timer
from formc.transpiler.compiler import Compiler
from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.flow import Statement
from formc.transpiler.preprocessor import Preprocessor, Terminate
from formc.transpiler.source import Location, ModuleEnd, SourceError, SourceStatement

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

    from formc.diagnostics import Diagnosis
    from formc.inputs import Input, Written

_MOST_FIXED_INDICES = (1 << 20) - 1


class Session:
    """One run of one program. See `formc.directives.Area` for what an area may use."""

    def __init__(
        self, options: Options, streams: Sequence[BinaryIO], stage: Stage | None = None, budget: Budget | None = None
    ) -> None:
        self.options = options
        self.output = Output(streams, options.log_only)
        self.settings = Settings(options)
        self.clock = statistics.Clock()
        stage = stage or open_stage(options.program)
        self.sources, library = stage.sources(options), stage.library
        self.tiers = Tiers(options, library, self.sources)
        self.preprocessor = Preprocessor(
            self.sources,
            SessionHost(self),
            defines=(library.defines if library else ()) + options.defines,
            quiet=options.quiet,
            setup_file=options.setup_file,
            setup_folder=options.setup_folder,
            pipes=options.pipes,
            preprocess_only=options.preprocess_only,
            no_shell=options.no_shell,
            workers=options.workers,
        )
        self.halted = options.check_only or options.preprocess_only  # modules are compiled but not run
        self.largest_size = 0  # of all expressions together, while TotalSize is on
        self.inputs: list[Input] = []  # the expressions that it starts with
        self.unread: dict[str, Written] = {}  # those of them that are still text
        self.faults: list[Diagnosis] | None = None  # given a list, they are gathered instead of printed
        self.timer: Timer | Alarm = Timer(self.watch)
        self._watchers: list[Callable[..., None]] = []
        self.crew = open_crew(options)
        self.budget = budget or worker_budget(options)
        self._start(failures=0)

    def _start(self, failures: int) -> None:
        """Make all that `.clear` discards."""
        self.environment = Environment()
        self.environment.write = self.output.write
        self.environment.shared["settings"] = self.settings
        self.worker = Worker(self.environment)
        self.budget.equip(self.worker)
        self.worker.listeners.extend(self._watchers)
        self.compiler = Compiler(self.complain, self.preprocessor.is_defined)
        self.compiler.failures = failures
        self.compiler.names.count_extra_symbols = lambda: len(self.environment.shared.get("extrasymbols", ()))
        self.catalogue = Catalogue()
        self.environment.shared["catalogue"] = self.catalogue
        self.module = Plan()
        self.last_treated: list[Entry] = []
        self.mentioned_for_good: set[str] = set()  # names in statements that outlive their module
        self.areas: list[Area] = []
        self._area_named: dict[str, Area] = {}
        self._handlers: dict[type, Callable[[Any, Location], None]] = {}
        self._global_names = self.compiler.names.snapshot()
        self.apply_settings()
        self.area("expressions")

    # For the areas

    def area(self, name: str) -> Any:
        if name not in self._area_named:
            path = f"formc.directives.{name}"
            try:
                kind = import_module(path).Directives
            except ModuleNotFoundError as error:
                if error.name != path:
                    raise
                raise SourceError(f"This use of {name} is not supported") from None
            self._area_named[name] = area = kind(self)
            self.areas = sorted([*self.areas, area], key=lambda area: area.order)
        return self._area_named[name]

    def has_area(self, name: str) -> bool:
        return name in self._area_named

    def warn(self, text: str, location: Location | None = None) -> None:
        if self.settings.is_on("warnings"):
            self.output.message(f"{location or self.preprocessor.location} --> Warning: {text}")

    def complain(self, fault: str | SourceError | RunError) -> None:
        """Explain a fault, or print a warning of the compiler. It is not counted here."""
        if getattr(fault, "is_warning", False):
            self.output.message(str(fault))
            return
        from formc.diagnostics import diagnose

        diagnosis = diagnose(fault)
        if self.faults is None:
            self.output.message(diagnosis.headline)
            self.output.write("".join(f"{line}\n" for line in diagnosis.details))
        else:
            self.faults.append(diagnosis)

    def mention(self, text: str) -> None:
        """The program is about to use the names in this text, which may be those of inputs not yet read."""
        if self.unread:
            from formc.inputs import read_mentioned

            read_mentioned(text, self)

    def run(
        self, entry: Entry | None, body: Sequence[Statement] = (), bracketing: Any = None, source: Any = None
    ) -> Any:
        """The entry's value, or else `source` (an Expression or a Node), after these statements."""
        module = self.link(body)
        if module.errors:
            raise module.errors[0]
        if entry is None:
            return module.run(source, -1, bracketing)
        return module.run(entry.value if source is None else source, entry.rank, bracketing)

    def link(self, body: Sequence[Statement]) -> Any:
        """The runtime's Module for these statements; see its `errors`."""
        self.declare_news()
        if self.reduces_dollars():
            body = self.area("polynomials").with_reductions(body)
        module = Module(body, self.worker)
        if "printer" in self.environment.shared:
            self.area("printing")
        return module

    def reduces_dollars(self) -> bool:
        """Whether `Modulus AlsoDollars` is in force."""
        return self.has_area("polynomials") and self.area("polynomials").reduces_dollars

    def value_of(self, entry: Entry) -> Any:
        """The Expression, also of a stored one; None if there is none yet."""
        return self.area("storage").arrival(entry.rank).value if entry.status == "stored" else entry.value

    def report(self, entry: Entry, result: Any, generated: int) -> None:
        """Print a block of statistics, if they are on."""
        if self.settings.is_on("statistics"):
            counts = (self.worker.input_number, generated, len(result), statistics.size_in_bytes(result))
            label = self.module.end.label if self.module.end else ""
            self.output.write(statistics.block(entry.name, label, counts, self.clock, self.settings))

    def declare_news(self) -> None:
        """Tell the runtime what the compiler has declared since the last time."""
        for declaration in self.compiler.take_declarations():
            self.environment.declare(declaration)

    def apply_settings(self) -> None:
        self.environment.set_sort_mode(self.settings.sort_mode)
        if (count := self.settings.setup.get("constindex", "")).isdecimal():
            limit = min(int(count), _MOST_FIXED_INDICES)
            self.environment.fixed_indices = self.compiler.names.highest_fixed_index = limit
        folder = self.settings.setup.get("tempsortdir") or self.settings.setup.get("tempdir")
        if folder and not (self.options.sort_folder or self.options.temporary_folder):
            self.budget.store.file.folder = os.fsdecode(folder.encode("latin-1"))
        self.compiler.show_warnings = self.settings.is_on("warnings")
        self.compiler.checks_order = not self.settings.is_on("oldorder")

    def with_stored(self, tree: Any) -> Any:
        """The IR, with the stored expressions that it uses brought into the present names."""
        return self.area("storage").bring_in(tree) if self.has_area("storage") else tree

    def take_redefinitions(self) -> None:
        for name, value in self.environment.redefined.items():
            self.preprocessor.redefine(name, value)
        self.environment.redefined.clear()

    def attempt(self, location: Location, work: Callable[..., object], *arguments: Any) -> None:
        """Do something for a statement; a fault counts as a compile error."""
        try:
            work(*arguments)
        except (SourceError, RunError) as error:
            place = error.location if isinstance(error.location, Location) else location
            self.compiler.fail(error if isinstance(error, PlacedError) else SourceError(error.message), place)

    # The run

    def execute(self, conclude: Callable[[Session], None] | None = None) -> int:
        """Run the program, and return its exit code. If that is 0, `conclude` sees the session still open."""
        if not self.options.quiet:
            self.output.write(statistics.banner())
        try:
            code = self.exit_code(self._read_program)
            if conclude and not code:
                code = self.exit_code(lambda: conclude(self))
        finally:
            self.close()
        if self.settings.is_on("totalsize"):
            self.output.write(f"Max. space for expressions: {self.largest_size:19,} bytes\n")
        if not self.options.quiet and self.settings.is_on("finalstats"):
            self.output.write(self.clock.line())
        self.output.flush()
        return code

    def watch(self, watcher: Callable[..., None]) -> None:
        """Have this called every few milliseconds, with the step at work if there is one. It may raise."""
        if watcher not in self._watchers:
            for listeners in (self._watchers, self.worker.listeners, self.preprocessor.listeners):
                listeners.append(watcher)

    def abandon(self) -> None:
        """End the process from inside FLINT, which cannot be unwound, with all output written."""
        try:
            self.output.message("Out of memory, or a number or polynomial is too large")
            self.output.message(f"Program terminating at {self.preprocessor.location} --> ")
            self.crew = None  # its workers may be inside FLINT too
            self.close()
        finally:
            os._exit(1)

    def exit_code(self, work: Callable[[], None]) -> int:
        """Do a part of the run, and report the fault that ends it, if one does."""
        location: object = None
        try:
            work()
            if not self.compiler.failures:
                return 0
            code = self.compiler.failures % 256 or 1
        except Terminate as ending:
            code, location = ending.code % 256, ending.location
            if code and self.faults == []:
                self.complain(SourceError(f"The program ended with the code {code}", ending.location))
        except SourceError as error:
            self.complain(error)
            code, location = 1, error.culprit
        except RunError as error:
            self.complain(error)
            code, location = 1, error.location
        except MemoryError:
            self.complain(RunError("Out of memory", self.preprocessor.location))
            code = 1
        if code and self.faults is None and self.preprocessor.location.file:  # else it has not begun
            self.output.message(f"Program terminating at {location or self.preprocessor.location} --> ")
        return code

    def take_inputs(self) -> None:
        while self.inputs:
            from formc.inputs import take_in

            take_in(self.inputs.pop(0), self)

    def _read_program(self) -> None:
        items = iter(self.preprocessor)
        self.take_inputs()
        self.take(items)

    def take(self, items: Iterable[SourceStatement | ModuleEnd]) -> None:
        for item in items:
            failures = self.compiler.failures
            if isinstance(item, SourceStatement):
                if self.unread:
                    self.mention(item.text)
                self.module.texts.append(item.text)
                if directive := self.compiler.add(item):
                    self.attempt(item.location, self._direct, directive)
            else:
                self._end_module(item)
            if self.compiler.failures > failures:
                self.preprocessor.note_error()

    def _direct(self, statement: Statement) -> None:
        action = statement.action
        handler = self._handlers.get(type(action))
        if handler is None:
            name = "".join(f"_{letter.lower()}" if letter.isupper() else letter for letter in type(action).__name__)
            handler = self._handlers[type(action)] = getattr(self.area(action.directive), name[1:])
        self.declare_news()
        if action.directive == "tables":
            self.mentioned_for_good.update(self.compiler.scope.uses)
            action = self.with_stored(action)
        handler(action, statement.location)

    def _end_module(self, end: ModuleEnd) -> None:
        if end.options:
            self.attempt(end.location, self.area("settings").take_end_options, end)
        body = self.compiler.finish_module(end.location)
        self.declare_news()
        if end.kind == "global":
            self._make_global()
            return
        self.module.body, self.module.end = list(body), end
        if not (self.compiler.failures or self.halted):
            Execution(self).run_module()
        for area in self.areas:
            area.end_module()
        self.module = Plan()
        if end.kind == "store":
            self._store()
        elif end.kind == "clear":
            self._clear()

    def _make_global(self) -> None:
        """As in FORM, what the module asks of expressions waits for the next one, and its statements are lost."""
        self.settings.make_global()
        for area in self.areas:
            area.on_global()
        self._global_names = self.compiler.names.snapshot()

    def _store(self) -> None:
        self.area("storage")
        for area in self.areas:
            area.on_store()
        self.compiler.names.restore(self._global_names)
        self.settings.restore_global()
        self.apply_settings()

    def _clear(self) -> None:
        self._close_areas()
        self.unread.clear()
        self.settings.clear()
        self.output.width = DEFAULT_WIDTH
        if self.settings.setup.get("resettimeonclear", "on").lower() != "off":
            self.clock = statistics.Clock()
        self._start(self.compiler.failures)

    def _close_areas(self) -> None:
        areas, self.areas = self.areas, []
        for area in areas:
            area.close()

    def close(self) -> None:
        self.timer.cancel()
        try:
            self._close_areas()
            self.output.flush()
        finally:
            try:
                self.tiers.close()
                self.preprocessor.close()
            finally:
                if self.crew:
                    self.crew.close()

    def release(self) -> None:
        """After `close`: free the terms now, since the collector of cycles does not know how large they are."""
        self.worker.listeners.clear()
        self.environment.expressions.clear()
        self.environment.shared.clear()
        for area in self._area_named.values():
            vars(area).clear()
        kept = {name: vars(self)[name] for name in ("options", "sources", "tiers")}
        vars(self).clear()
        vars(self).update(kept)
