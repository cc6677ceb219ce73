"""Mirroring the kind of coefficient and the extra symbols in the environments of other workers."""

from __future__ import annotations

from formc.directives.polynomials.coefficients import Coefficients, Setting
from formc.hints import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from formc.session import Session


class Briefing(NamedTuple):
    coefficients: Setting | None
    extra_symbols: tuple[str, bool, bytes] | None  # their name, whether it is an array, and what they stand for


def briefing(session: Session) -> Briefing:
    """The leader's state, once the areas have prepared a module. It is whole, so a follower may miss some."""
    extras = session.environment.shared.get("extrasymbols")
    return Briefing(
        session.area("polynomials").setting() if session.has_area("polynomials") else None,
        None if extras is None else (extras.name, extras.is_array, extras.packed()),
    )


class Follower:
    """Stands in for the area where there is no session."""

    def __init__(self, environment: Any) -> None:
        self._environment = environment
        self._coefficients = Coefficients(environment)

    def take(self, news: Briefing) -> None:
        """After the module's declarations, and before it is linked. This may raise the environment's revision."""
        if news.coefficients is not None:
            self._coefficients.mirror(news.coefficients)
        if news.extra_symbols is not None:
            from formc.runtime.polynomials.extras import extra_symbols

            extras = extra_symbols(self._environment)
            extras.name, extras.is_array, meanings = news.extra_symbols
            extras.mirror(meanings)

    def collector(self) -> Any:
        """The collector for one run, or None."""
        return self._coefficients.collector()

    def end_run(self) -> None:
        self._coefficients.end_run()

    def abandon_module(self) -> None:
        self._coefficients.renew_collectors()

    def end_module(self) -> None:
        self._coefficients.end_module()
