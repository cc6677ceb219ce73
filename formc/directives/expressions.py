"""Defining expressions, changing their statuses, bracketing them, and telling the preprocessor about them."""

from __future__ import annotations

from formc.catalogue import Entry, Status
from formc.directives import Area
from formc.hints import TYPE_CHECKING, Any
from formc.runtime.expressions.brackets import Bracketing
from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.session import Session
    from formc.transpiler.statements import expressions as ir

# What each statement makes of each status; it leaves the others alone.
_TRANSITIONS: dict[str, dict[Status, Status]] = {
    "drop": {
        "active": "dropped",
        "skipped": "dropped",
        "hiding": "dropped",
        "hidden": "dropped hidden",
        "unhiding": "dropped hidden",
    },
    "ndrop": {"dropped": "active", "dropped hidden": "hidden"},
    "skip": {"active": "skipped"},
    "nskip": {"skipped": "active"},
    "hide": {"active": "hiding", "skipped": "hiding", "dropped": "hiding"},
    "nhide": {"hiding": "active"},
    "unhide": {"hidden": "unhiding", "dropped hidden": "unhiding"},
    "nunhide": {"unhiding": "hidden"},
    "intohide": {"active": "into hide", "skipped": "into hide", "dropped": "into hide", "hiding": "into hide"},
    "nintohide": {"into hide": "active"},
}
_AFTER_THE_MODULE: dict[Status, Status] = {
    "skipped": "active",
    "unhiding": "active",
    "hiding": "hidden",
    "into hide": "hidden",
}
_ESCAPES = str.maketrans({",": "\\,", "|": "\\|"})  # what would end an item in the list of a #do
_LARGEST_POWER = 500_000_000  # what FORM reports for a symbol without limits


class Directives(Area):
    order = -10

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._hide_level = 0
        self._collecting: int | None = None  # the function of this module's Collect
        self._bracketings: dict[ir.Bracket, Any] = {}
        self._searched_files = 0
        self._changes_watched = False

    def define(self, action: ir.Define, location: Location) -> Entry:
        catalogue = self.session.catalogue
        entry = catalogue.get(action.rank) or Entry(action.name, action.rank)
        if entry.status in ("stored", "spectator"):
            what = "stored expression" if entry.status == "stored" else "spectator"
            hint = "Inputs and what earlier stages pass on are stored too. Choose another name, or Delete storage."
            raise PlacedError(f"Illegal attempt to overwrite a {what}", entry.name, hint=hint * (what != "spectator"))
        if self.session.settings.is_on("allwarnings") and catalogue.get(action.rank):
            self.session.warn("Expression is replaced by new definition", location)
        entry.status, entry.is_global, entry.factorized = "active", action.is_global, 0
        entry.definition, entry.parameters, entry.location = action.value, action.parameters, location
        # Until the module ends, the name stands for the old value, or else for the first definition.
        self.session.environment.expressions.setdefault(entry.rank, action.value)
        return catalogue.add(entry)

    def change_scope(self, action: ir.ChangeScope, location: Location) -> None:
        for name in action.names:
            entry = self.session.catalogue.named(name)
            if entry is None or entry.status in ("stored", "spectator"):
                raise SourceError(f"{name} is not a valid expression")
            entry.is_global = action.is_global

    def change_status(self, action: ir.ChangeStatus, location: Location) -> None:
        catalogue = self.session.catalogue
        for entry in catalogue if action.ranks is None else filter(None, map(catalogue.get, action.ranks)):
            if action.keyword == "intohide" and entry.status in ("hidden", "unhiding", "dropped hidden"):
                raise SourceError(f"Expression {entry.name} is already hidden")
            self._move(entry, action.keyword)

    def _move(self, entry: Entry, keyword: str) -> None:
        if status := _TRANSITIONS[keyword].get(entry.status):
            entry.status = status
            if status in ("hiding", "into hide"):
                entry.hide_level = self._hide_level

    def push_hide(self, action: ir.PushHide, location: Location) -> None:
        self._hide_level += 1
        for entry in self.session.catalogue:
            if entry.status != "dropped":
                self._move(entry, "hide")

    def pop_hide(self, action: ir.PopHide, location: Location) -> None:
        if not self._hide_level:
            raise SourceError("PopHide statement without corresponding PushHide statement")
        self._hide_level -= 1
        for entry in self.session.catalogue:
            if entry.status == "hidden" and entry.hide_level > self._hide_level:
                entry.status = "unhiding"

    def bracket(self, action: ir.Bracket, location: Location) -> None:
        if action not in self._bracketings:
            self._bracketings[action] = (
                Bracketing(action.nodes, self.session.environment, action.anti) if action.nodes else None
            )
        self.session.module.bracketing = self._bracketings[action]

    def keep_brackets(self, action: ir.KeepBrackets, location: Location) -> None:
        self.session.module.keeps_brackets = True

    def collect(self, action: ir.Collect, location: Location) -> None:
        self._collecting = action.function

    def before_expression(self, entry: Entry, source: Any) -> Any:
        self._forget_answers()
        self.session.environment.shared["keeps brackets"] = self.session.module.keeps_brackets and not entry.definition
        if self._collecting is None or entry.definition is not None or source.bracketing is None:
            return source
        from formc.runtime.storage.collecting import collected

        return collected(source, self.session.environment.function_code(self._collecting), self.session.worker)

    def end_module(self) -> None:
        self._collecting = None
        self._forget_answers()
        visible = self.session.environment.expressions
        for entry in list(self.session.catalogue):
            if entry.status in ("dropped", "dropped hidden"):
                self.forget(entry)
                continue
            if entry.is_treated and entry.value is not None:
                entry.definition = None
                visible[entry.rank] = entry.value
            entry.status = _AFTER_THE_MODULE.get(entry.status, entry.status)

    def _forget_answers(self) -> None:
        """termsin_ and its kind hold on to the values that they have been asked about."""
        for evaluator in self.session.environment.shared.get("questions", ()):
            evaluator.forget()

    def on_store(self) -> None:
        self._hide_level = 0
        self._bracketings.clear()

    def forget(self, entry: Entry) -> None:
        self.session.catalogue.remove(entry)
        self.session.environment.expressions.pop(entry.rank, None)
        self.session.compiler.names.forget_expression(entry.name)

    # For the preprocessor

    def variable(self, name: str) -> str | None:
        session = self.session
        stem, _, expression = name.partition("_")
        if stem in ("ACTIVEEXPRNAMES", "NUMACTIVEEXPRS"):
            names = [entry.name.translate(_ESCAPES) for entry in session.catalogue if entry.is_treated]
            return None if expression else ",".join(names) if stem == "ACTIVEEXPRNAMES" else str(len(names))
        holds = _is_zero if stem == "ZERO" else self._is_unchanged
        if not expression:
            return str(int(all(map(holds, session.last_treated))))
        entry = session.catalogue.named(expression)
        return None if entry is None else str(int(holds(entry)))

    def _is_unchanged(self, entry: Entry) -> bool:
        from formc.runtime.storage.measures import are_equal

        return entry.previous is not None and are_equal(entry.previous, entry.value, self.session.worker)

    def are_changes_watched(self) -> bool:
        """Whether the program mentions UNCHANGED_, for which old values must be kept."""
        texts = list(self.session.sources.record.values())
        self._changes_watched |= any("unchanged_" in text.lower() for text in texts[self._searched_files :])
        self._searched_files = len(texts)
        return self._changes_watched

    def query(self, function: str, name: str) -> int:
        session = self.session
        variable = session.compiler.names.find(name)
        if function in ("maxpowerof", "minpowerof"):
            if variable is None or variable.kind != "symbol":
                raise SourceError(f"{name} is not a symbol")
            symbol = variable.declaration
            if function == "maxpowerof":
                return _LARGEST_POWER if symbol.highest is None else symbol.highest
            return -_LARGEST_POWER if symbol.lowest is None else symbol.lowest
        if function == "exists":
            return variable is not None and variable.kind in ("dollar", "expression")
        if variable is None or variable.kind not in ("dollar", "expression"):
            raise SourceError(f"{name} is not an expression or a $-variable")
        from formc.runtime.storage import measures

        entry = session.catalogue.named(name)
        if function == "isfactorized":
            return entry.factorized > 0 if entry else measures.is_factorized(variable.rank, session.worker)
        value = session.value_of(entry) if entry else session.environment.dollar(variable.rank)
        if value is None and entry and function == "isnumerical":
            raise SourceError(f"isnumerical needs a .sort after this definition of {name}", entry.location)
        if value is None:
            return 0
        measure = {"termsin": measures.termsin, "sizeof": measures.size, "isnumerical": measures.isnumerical}[function]
        return measure(value, session.worker)

    def instruction_exchange(self, text: str, location: Location) -> None:
        session = self.session
        names = text.replace(",", " ").split()
        variables = [variable for variable in map(session.compiler.names.find, names) if variable]
        if len(names) == 2 and [variable.kind for variable in variables] == ["dollar", "dollar"]:
            from formc.runtime.storage.measures import exchange_dollars

            exchange_dollars(variables[0].rank, variables[1].rank, session.worker)
            return
        entries = [entry for entry in map(session.catalogue.named, names) if entry]
        if not len(names) == len(entries) == 2 or any(entry.status in ("stored", "spectator") for entry in entries):
            raise SourceError("#exchange needs two active expressions or two $-variables", location)
        session.compiler.names.exchange_expressions(*names)
        session.catalogue.exchange(*entries)
        session.module.has_exchange = True
        if not session.mentioned_for_good.isdisjoint(names):
            session.mentioned_for_good.update(names)

    def instruction_inside(self, text: str, location: Location) -> None:
        self.session.compiler.open_inside(text, location)

    def instruction_endinside(self, text: str, location: Location) -> None:
        session = self.session
        if statement := session.compiler.close_inside(location):
            session.run(None, [session.with_stored(statement)], source=Node("number", 1))
            session.take_redefinitions()


def _is_zero(entry: Entry) -> bool:
    return entry.value is not None and len(entry.value) == 0
