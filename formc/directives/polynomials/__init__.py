"""Choosing the kind of coefficient, factorising expressions and $-variables, and keeping the extra symbols."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from formc.catalogue import Entry
from formc.directives import Area, Expression
from formc.directives.polynomials.coefficients import Coefficients
from formc.transpiler.source import Location, SourceError
from formc.transpiler.statements import polynomials as ir

if TYPE_CHECKING:
    from formc.session import Session


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._coefficients = Coefficients(session.environment)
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
        raise SourceError("Modulus is not supported")

    def before_module(self) -> None:
        self.session.module.body = self._coefficients.prepare(self.session.module.body)

    def collector(self, entry: Entry) -> Any:
        return self._coefficients.collector()

    def after_expression(self, entry: Entry, result: Expression) -> Expression:
        self._coefficients.end_run()
        return result

    def end_module(self) -> None:
        self._coefficients.end_module()
        if self._lasting is not None:
            self._coefficients.set_polyfun(self._lasting)
            self._lasting = None

    def on_global(self) -> None:
        self._global = (self._coefficients.polyfun, self._coefficients.modulus)

    def on_store(self) -> None:
        self._coefficients.set_polyfun(self._global[0])
        self._coefficients.set_modulus(self._global[1])
