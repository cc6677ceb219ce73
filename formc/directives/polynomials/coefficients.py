"""What counts as a term's coefficient: a number, a PolyFun, a PolyRatFun, or a number modulo another."""

from __future__ import annotations

from formc.hints import Any, NamedTuple
from formc.plan import Plan
from formc.runtime.errors import RunError
from formc.transpiler.ir.flow import Statement
from formc.transpiler.statements.polynomials import ReduceBody, Reveal, SetModulus, SetPolyFun

# Where no statement can tell, this many occurrences of a PolyRatFun may stand side by side in a term.
_MOST_UNMERGED = 4


class Setting(NamedTuple):
    """All that another worker needs to treat coefficients alike."""

    installation: int
    polyfun: SetPolyFun
    modulus: SetModulus
    has_old_sign: bool = False
    most_unmerged: int = 1
    variables: tuple[int, ...] = ()  # values travel fastest between ledgers that have these in one order


class Coefficients:
    def __init__(self, environment: Any) -> None:
        self.environment = environment
        self.polyfun = SetPolyFun()
        self.modulus = SetModulus()
        self._collector: Any = None
        self._ledger: Any = None
        self._watcher: Any = None
        self._installation = 0  # counts the changes, each of which makes a new ledger

    def setting(self) -> Setting:
        ledger = self._ledger
        details = (ledger.field.has_old_sign, ledger.most_unmerged, ledger.variables) if ledger else ()
        return Setting(self._installation, self.polyfun, self.modulus, *details)

    def mirror(self, setting: Setting) -> None:
        if setting.installation != self._installation:
            self._remove_function()
            self.polyfun, self.modulus = setting.polyfun, setting.modulus
            self._install()
            self._installation = setting.installation
        if self._ledger:
            self._ledger.field.has_old_sign, self._ledger.most_unmerged = setting.has_old_sign, setting.most_unmerged
            self._ledger.admit(setting.variables)

    def set_polyfun(self, polyfun: SetPolyFun) -> None:
        if polyfun != self.polyfun:
            self._remove_function()
            self.polyfun = polyfun
            self._install()

    def set_modulus(self, modulus: SetModulus) -> None:
        if modulus != self.modulus:
            self.modulus = modulus
            self._install()

    def _remove_function(self) -> None:
        for rank in self.polyfun.functions:
            self.environment.set_evaluator(rank, None)

    def _install(self) -> None:
        environment, polyfun = self.environment, self.polyfun
        self._installation += 1
        environment.polyfun = environment.function_code(polyfun.functions[0]) if polyfun.kind else 0
        environment.revision += bool(polyfun.kind or self.modulus.value)
        self._ledger = None
        if polyfun.kind:
            self._install_function()
        environment.shared["ledger"] = self._ledger
        self.renew_collectors()

    def _install_function(self) -> None:
        from formc.runtime.polynomials.ledger import Ledger
        from formc.runtime.polynomials.looking import Watcher
        from formc.runtime.polynomials.merging import Inverse, RatFun
        from formc.runtime.polynomials.polyfun import PolyFun

        environment = self.environment
        function, *inverse = self.polyfun.functions
        self._ledger = Ledger(_field(self.polyfun, environment), environment.polyfun)
        if self._watcher is None or self._watcher.rank != function:
            self._watcher = Watcher(function, environment)
        environment.set_evaluator(function, (PolyFun if self.polyfun.kind == "polyfun" else RatFun)(self._ledger))
        for rank in inverse:
            environment.set_evaluator(rank, Inverse(environment.polyfun))

    def _new_collector(self) -> Any:
        collector = None
        if self._ledger:
            from formc.runtime.polynomials.polyfun import PolyFunCollector
            from formc.runtime.polynomials.summing import LedgerCollector

            collector = (PolyFunCollector if self.polyfun.kind == "polyfun" else LedgerCollector)(self._ledger)
        if self.modulus.value:
            from formc.runtime.polynomials.modulus import ModulusCollector

            collector = ModulusCollector(self.modulus, collector)
        return collector

    def collector(self) -> Any:
        """The collector for one run, or None."""
        if self._ledger:
            if self.modulus.value and self.polyfun.kind != "polyfun":
                raise RunError("A PolyRatFun together with Modulus is not supported")
            self._ledger.uses_handles = True
        return self._collector

    def prepare(self, module: Plan) -> list[Statement]:
        """The module's statements, with those that the kind of coefficient needs."""
        body = module.body
        if module.end and (self.modulus.in_functions or self.modulus.on_powers):
            body = [*body, Statement(ReduceBody(self.modulus), module.end.location, "")]
        if self._ledger:
            self._ledger.field.has_old_sign = self.environment.shared["settings"].is_on("oldprfsign")
            guarded, is_watched = self._watcher.guarded(body, Reveal())
            body = list(guarded)
            self._ledger.most_unmerged = 1 if is_watched else _MOST_UNMERGED
        return body

    def end_run(self) -> None:
        if self._ledger:
            self._ledger.end_run()

    def renew_collectors(self) -> None:
        self._collector = self._new_collector()
        self.environment.shared["adder"] = self._new_collector()

    def end_module(self) -> None:
        if self._ledger:
            self._ledger.end_module()


def _field(polyfun: SetPolyFun, environment: Any) -> Any:
    if polyfun.kind == "polyfun":
        from formc.runtime.polynomials.polyfun import Polynomials

        return Polynomials(environment)
    if polyfun.kind == "polyratfun":
        from formc.runtime.polynomials.fractions import Field

        return Field()
    from formc.runtime.polynomials.series import Divergence, Series

    return Series(polyfun.symbol, polyfun.depth) if polyfun.kind == "expand" else Divergence(polyfun.symbol)
