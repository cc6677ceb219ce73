"""The declarations FixIndex and UnitTrace."""

from __future__ import annotations

from formc.directives import Area
from formc.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from formc.session import Session
    from formc.transpiler.source import Location
    from formc.transpiler.statements.gamma import UnitTrace
    from formc.transpiler.statements.indices import FixIndex


class Directives(Area):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.global_unit_trace: int | None = None

    def fix_index(self, action: FixIndex, location: Location) -> None:
        for index, value in action.values:
            self.session.environment.set_metric(index, value)

    def unit_trace(self, action: UnitTrace, location: Location) -> None:
        environment = self.session.environment
        environment.shared["unit_trace"] = environment.simple_argument(action.value)

    def on_global(self) -> None:
        self.global_unit_trace = self.session.environment.shared.get("unit_trace")

    def on_store(self) -> None:
        self.session.environment.shared["unit_trace"] = self.global_unit_trace
