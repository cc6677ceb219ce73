"""On and Off, module options, and the instructions that concern the run as a whole."""

from __future__ import annotations

from formc.directives import Area
from formc.hints import TYPE_CHECKING
from formc.transpiler.source import Location, ModuleEnd, SourceStatement

if TYPE_CHECKING:
    from formc.transpiler.statements.settings import InParallel, ModuleOptions, Switch


class Directives(Area):
    def switch(self, action: Switch, location: Location) -> None:
        settings = self.session.settings
        for keyword in action.keywords:
            settings.switch(keyword, action.on)
            if keyword == "allwarnings":
                settings.switch("warnings", action.on)
            elif keyword in ("names", "allnames"):
                settings.switch("names", action.on)
                settings.switch("allnames", action.on and keyword == "allnames")
        self.session.apply_settings()

    def module_options(self, action: ModuleOptions, location: Location) -> None:
        plan = self.session.module
        plan.is_serial |= action.is_serial
        if action.in_parallel:
            self.in_parallel(action.in_parallel, location)
        for name, option in action.dollars:
            if plan.dollar_options.setdefault(name, option) != option:
                self.session.warn(f"Conflicting module options for $-variable; later option ignored: {name}", location)
        if action.polyfun:
            self.session.area("polynomials").module_polyfun(*action.polyfun, location)

    def in_parallel(self, action: InParallel, location: Location) -> None:
        self.session.module.in_parallel.append(action)

    def take_end_options(self, end: ModuleEnd) -> None:
        """Those of `.sort(polyfun=f)`."""
        if statement := self.session.compiler.add(SourceStatement(f"moduleoption {end.options}", end.location)):
            self.module_options(statement.action, end.location)

    def before_module(self) -> None:
        settings = self.session.settings
        if settings.is_on("names") or settings.is_on("setup"):
            from formc.listings import list_names, list_setup

            if settings.is_on("names"):
                self.session.output.write(list_names(self.session, with_builtins=settings.is_on("allnames")))
            if settings.is_on("setup"):
                self.session.output.write(list_setup(settings))
                settings.switch("setup", False)

    def instruction_printtimes(self, text: str, location: Location) -> None:
        if not self.session.options.quiet:
            self.session.output.write(self.session.clock.line())

    def instruction_sortreallocate(self, text: str, location: Location) -> None:
        """There is no sort buffer that lasts beyond a module."""
