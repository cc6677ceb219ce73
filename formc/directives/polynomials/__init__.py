"""Choosing the kind of coefficient, factorising expressions and $-variables, and keeping the extra symbols."""

from __future__ import annotations

from collections.abc import Sequence

from formc.catalogue import Entry
from formc.directives import Area, Expression
from formc.directives.polynomials.coefficients import Coefficients, Setting
from formc.hints import TYPE_CHECKING, Any, Literal
from formc.transpiler.ir.flow import Statement
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import Location, SourceError
from formc.transpiler.statements import polynomials as ir

if TYPE_CHECKING:
    from formc.directives.polynomials.factors import Factors
    from formc.session import Session


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._coefficients = Coefficients(session.environment)
        self._factors: Factors | None = None
        self._lasting: ir.SetPolyFun | None = None  # while a module option overrides it
        self._global = (ir.SetPolyFun(), ir.SetModulus())

    def set_poly_fun(self, action: ir.SetPolyFun, location: Location) -> None:
        self._coefficients.set_polyfun(action)

    def module_polyfun(
        self, kind: Literal["polyfun", "polyratfun"], ranks: tuple[int, ...], location: Location
    ) -> None:
        self.session.declare_news()
        if self._lasting is None:
            self._lasting = self._coefficients.polyfun
        self._coefficients.set_polyfun(ir.SetPolyFun(kind, ranks) if ranks else ir.SetPolyFun())

    def set_modulus(self, action: ir.SetModulus, location: Location) -> None:
        self._coefficients.set_modulus(action)

    def setting(self) -> Setting:
        return self._coefficients.setting()

    @property
    def reduces_dollars(self) -> bool:
        return self._coefficients.modulus.in_dollars

    def with_reductions(self, body: Sequence[Statement]) -> Sequence[Statement]:
        from formc.directives.polynomials.dollars import with_reductions

        return with_reductions(body, self._coefficients.modulus)

    def define_factorized(self, action: ir.DefineFactorized, location: Location) -> None:
        self._used_factors().define(action, location)

    def mark_factorization(self, action: ir.MarkFactorization, location: Location) -> None:
        self._used_factors().mark(action)

    def _used_factors(self) -> Factors:
        if self._factors is None:
            from formc.directives.polynomials.factors import Factors

            self._factors = Factors(self.session)
            self._factors.end_module()
        return self._factors

    def instruction_factdollar(self, text: str, location: Location) -> None:
        variable = self.session.compiler.names.find(text.strip(" \t;"))
        if variable is None or variable.kind != "dollar":
            raise SourceError("#factdollar needs a $-variable that exists", location)
        self.session.run(None, [Statement(ir.FactDollar(variable.rank), location, text)], source=Node("number", 1))

    def name_extra_symbols(self, action: ir.NameExtraSymbols, location: Location) -> None:
        from formc.runtime.polynomials.extras import extra_symbols

        extras = extra_symbols(self.session.environment)
        extras.name, extras.is_array = action

    def delete_extra_symbols(self, kept: int) -> None:
        if extras := self.session.environment.shared.get("extrasymbols"):
            extras.keep(kept)

    def variable(self, name: str) -> str | None:
        if name == "EXTRASYMBOLS_":
            return str(len(self.session.environment.shared.get("extrasymbols", ())))
        return str(self.session.environment.shared.get("old extrasymbols", 0))

    def before_module(self) -> None:
        self.session.module.body = self._coefficients.prepare(self.session.module)
        if self.session.has_area("storage") and any(entry.factorized for entry in self.session.catalogue):
            self._used_factors()
        if self._factors:
            self._factors.check_definitions()

    def collector(self, entry: Entry) -> Any:
        return self._coefficients.collector()

    def after_expression(self, entry: Entry, result: Expression) -> Expression:
        self._coefficients.end_run()
        return self._factors.after_expression(entry, result) if self._factors else result

    def abandon_module(self) -> None:
        self._coefficients.renew_collectors()

    def end_module(self) -> None:
        self._coefficients.end_module()
        if self._factors:
            self._factors.end_module()
        if self._lasting is not None:
            self._coefficients.set_polyfun(self._lasting)
            self._lasting = None

    def on_global(self) -> None:
        self._global = (self._coefficients.polyfun, self._coefficients.modulus)

    def on_store(self) -> None:
        self._coefficients.set_polyfun(self._global[0])
        self._coefficients.set_modulus(self._global[1])
