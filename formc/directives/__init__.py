"""Areas: the parts of the language that act on the session rather than on terms.

An IR class with `directive = "printing"` reaches `formc.directives.printing`, which is imported when first needed:

    class Directives(Area):
        def print_expressions(self, action: PrintExpressions, location: Location) -> None: ...

The handler is named after the IR class, in snake case, and is called as soon as the statement is compiled. It
reports a fault by raising `SourceError` or `RunError`; the session fills in the location. Likewise
`#optimize text` calls `instruction_optimize(text, location)` on the area that `formc.host` names for it.

A session makes one instance of each area (`session.area("printing")`), which therefore holds the area's state.
`.clear` discards it.
"""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from formc.catalogue import Entry
    from formc.session import Session

Expression = Any  # runtime/expressions/expression.pxd


class Area:
    """The hooks stand in the order in which a module calls them, on every area that exists by then.

    What an area may use of its `session`:

        environment, worker     the runtime's; `environment.shared` reaches steps and evaluators
        compiler                the names, and the compiler of statements
        output.write(text)      standard output and the log
        warn(text, location)    a warning, unless they are off
        settings                `settings.is_on("statistics")`; `settings.setup`, the setup parameters
        catalogue               `catalogue[rank]`, `catalogue.named("F")`; iterating gives the order of definition
        module                  the module being gathered or run: `body`, `bracketing`, `end`, `treated`
        run(entry, body)        an expression's value after some statements, outside the module's own run
    """

    order = 0  # areas with a lower one are called first; printing comes last

    def __init__(self, session: Session) -> None:
        self.session = session

    def before_module(self) -> None:
        """The module is complete and faultless, and has no steps yet: `session.module.body` may still change."""

    def collector(self, entry: Entry) -> Any:
        """The Collector for the expression's run, or None for the plain one. The first area to give one wins."""
        return None

    def before_expression(self, entry: Entry, source: Any) -> Any:
        """What to run instead of the source, which is an Expression or the Node that defines one."""
        return source

    def after_expression(self, entry: Entry, result: Expression) -> Expression:
        """What to keep instead of the result. `session.report(entry, result, generated)` prints more statistics."""
        return result

    def after_module(self) -> None:
        """Every `entry.value` is new, and statuses are still those of this module."""

    def abandon_module(self) -> None:
        """The module has failed, and an interactive session goes on: drop what it has left half done."""

    def end_module(self) -> None:
        """Forget what held for one module. Unlike the hooks above, this is also called if it did not run."""

    def on_global(self) -> None:
        """`.global`: what is set now is to survive `.store`."""

    def on_store(self) -> None:
        """`.store`: go back to the state at the last `.global`, or to the first state. Names are forgotten next."""

    def close(self) -> None:
        """`.clear`, or the end of the run, also after a fault: release files."""

    def variable(self, name: str) -> str | None:
        """A built-in preprocessor variable that `formc.host` sends to this area."""
        return None
