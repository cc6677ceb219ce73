"""Optimized output: Print under `Format O1` to `O4`, #optimize, #clearoptimize, and %O in #write."""

from __future__ import annotations

from collections.abc import Callable

from formc.directives import Area
from formc.hints import TYPE_CHECKING, Any, NamedTuple
from formc.runtime.optimizing.horner import Polynomial
from formc.runtime.optimizing.lines import Terms, write_code
from formc.runtime.optimizing.search import best_graph
from formc.runtime.optimizing.words import admit_temporary, argument_of, expression_of
from formc.runtime.polynomials.extras import extra_symbols
from formc.runtime.printing.printer import printer_for
from formc.transpiler.ir.flow import Statement
from formc.transpiler.source import Location, SourceError
from formc.transpiler.statements.optimizing import Optimization
from formc.transpiler.statements.polynomials import ToPolynomial

if TYPE_CHECKING:
    from formc.catalogue import Entry
    from formc.session import Session

Line = tuple[int | str, bytes]  # a symbol's rank or an expression's name, and its value


class Optimized(NamedTuple):
    entry: Entry
    earlier: int  # how many extra symbols there were before
    last: int  # the number of the last one that it uses
    definitions: list[Line]  # of the extra symbols for all that is not a symbol
    steps: list[Line]
    result: Terms
    scheme: list[int]
    before: tuple[int, int, int, int]  # powers, multiplications, additions, and single operations in all
    after: tuple[int, int, int, int]
    skipped: int = 0  # extra symbols that are to outlast it


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.options = self._global_options = Optimization(active=False)
        self.printer = printer_for(session.worker)
        self.extras = extra_symbols(session.environment)
        self.kept: Optimized | None = None  # by #optimize

    def optimization(self, action: Optimization, location: Location) -> None:
        self.options = action

    def on_global(self) -> None:
        self._global_options = self.options

    def on_store(self) -> None:
        self.options, self.kept = self._global_options, None

    def _optimize(self, entry: Entry, location: Location) -> Optimized:
        worker, extras = self.session.worker, self.extras
        earlier = len(extras)
        conversion = Statement(ToPolynomial(False, ()), location, "ToPolynomial")
        polynomial = Polynomial(self._converted(entry, conversion), worker)
        graph = best_graph(polynomial, self.options, self._fixed_variables(polynomial.ranks))
        defined = len(extras)
        code = write_code(graph, polynomial, lambda temporary: extras.rank(defined + temporary))
        multiplications, additions = graph.operations()
        return Optimized(
            entry,
            earlier,
            defined + code.temporaries,
            [(extras.rank(number), value) for number, value in enumerate(extras.definitions[earlier:], earlier + 1)],
            [(extras.rank(defined + temporary), argument_of(terms, worker)) for temporary, terms in code.assignments],
            code.result,
            [polynomial.ranks[variable] for variable in graph.order],
            polynomial.plain_operations(),
            (0, multiplications, additions, multiplications + additions),
        )

    def _converted(self, entry: Entry, conversion: Statement) -> Any:
        """The expression in symbols alone. A PolyFun counts as any other function."""
        environment = self.session.environment
        polyfun, environment.polyfun = environment.polyfun, 0
        try:
            return self.session.run(entry, [conversion], entry.value.bracketing)
        finally:
            environment.polyfun = polyfun

    def _fixed_variables(self, ranks: list[int]) -> list[int]:
        variables = {self.printer.symbol_name(rank): variable for variable, rank in enumerate(ranks)}
        return [variables[name] for name in dict.fromkeys(self.options.scheme) if name in variables]

    # Print

    def print_code(self, entry: Entry, write: Callable[[str], None]) -> None:
        assert self.session.module.end is not None
        earlier = len(self.extras)
        self._reserve(self.kept.last if self.kept else 0)
        optimized = self._optimize(entry, self.session.module.end.location)
        last: Line = (entry.name, argument_of(optimized.result, self.session.worker))
        writing = self.printer.writing()
        self._write_lines(writing, optimized.definitions, [*optimized.steps, last], 6)
        write(writing.finish(True))
        self._report(optimized, write)
        self.extras.keep(earlier)

    def _write_lines(self, writing: Any, definitions: list[Line], steps: list[Line], indent: int) -> None:
        if self.options.debug:
            for target, value in reversed(definitions + steps):
                writing.assignment("id ", target, value)
            return
        for target, value in definitions:
            writing.assignment(" " * 4, target, value)
        for target, value in steps:
            writing.assignment(" " * (3 if definitions else indent), target, value)

    def _report(self, optimized: Optimized, write: Callable[[str], None]) -> None:
        if self.options.stats:
            write("*** STATS: original\t{}P {}M {}A : {}\n".format(*optimized.before))
            write("*** STATS: optimized {}P {}M {}A : {}\n".format(*optimized.after))
        if self.options.print_scheme:
            write(f"\n    Scheme selected: {self._scheme(optimized)};\n\n")

    def _scheme(self, optimized: Optimized) -> str:
        return ",".join(map(self.printer.symbol_name, optimized.scheme))

    # The preprocessor

    def instruction_optimize(self, text: str, location: Location) -> None:
        session, name = self.session, text.strip().removesuffix(";").strip()
        self.instruction_clearoptimize("", location)
        entry = session.catalogue.named(name)
        if entry is None or entry.value is None or entry.status not in ("active", "skipped", "hidden"):
            raise SourceError(f"{name} is not an expression that can be optimized; it may need a .sort first", location)
        if not self.options.active:
            return
        self.kept = optimized = self._optimize(entry, location)
        for number in range(len(self.extras) + 1, optimized.last + 1):
            admit_temporary(self.extras.rank(number), session.worker)
        entry.value = session.environment.expressions[entry.rank] = expression_of(optimized.result, session.worker)
        entry.factorized = 0
        session.environment.shared["old extrasymbols"] = optimized.earlier
        if self.options.stats:
            session.output.write("\n")
        self._report(optimized, session.output.write)

    def instruction_clearoptimize(self, text: str, location: Location) -> None:
        """The optimized expression goes too, since it means nothing without its temporaries."""
        if self.kept is not None:
            entry = self.kept.entry
            entry.status = "dropped hidden" if entry.status in ("hidden", "dropped hidden") else "dropped"
            self.extras.keep(self.kept.earlier + self.kept.skipped)
            self.kept = None

    def instruction_skipextrasymbols(self, text: str, location: Location) -> None:
        count = text.strip(" \t,;")
        if not (count.isascii() and count.isdigit() and len(count) < 7):
            raise SourceError("#skipextrasymbols needs a positive number below a million", location)
        first = self.kept.earlier + self.kept.skipped if self.kept else len(self.extras)
        self._reserve(first + int(count))
        if self.kept:
            self.kept = self.kept._replace(skipped=self.kept.skipped + int(count))

    def _reserve(self, last: int) -> None:
        """Take up the numbers so far with extra symbols that stand for themselves."""
        for number in range(len(self.extras) + 1, last + 1):
            self.extras.number(argument_of([(1, ((self.extras.rank(number), 1),))], self.session.worker))

    def before_module(self) -> None:
        if self.kept and any(isinstance(statement.action, ToPolynomial) for statement in self.session.module.body):
            raise SourceError("ToPolynomial needs #clearoptimize first")

    def write_steps(self, writing: Any, indent: int) -> None:
        writing.literal("\n")
        if self.kept is not None:
            self._write_lines(writing, self.kept.definitions, self.kept.steps, indent)

    def variable(self, name: str) -> str | None:
        kept = self.kept
        values = {
            "OPTIMMINVAR_": kept and kept.earlier + 1,
            "OPTIMMAXVAR_": kept and kept.last,
            "OPTIMSCHEME_": kept and self._scheme(kept),
            "OPTIMVALUE_": kept and kept.after[-1],
        }
        return str(values[name] or 0) if name in values else None
