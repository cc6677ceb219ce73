"""Keeping a follower's tables equal to the leader's. All that passes between them can be pickled.

news = table_news(leader.environment, seen)            # before each module
take_table_news(follower, news)                        # after the declarations, and also if there is no news
...
take_table_report(leader.environment, table_report(follower.environment))
"""

from __future__ import annotations

from formc.hints import Any, NamedTuple
from formc.runtime.tables.table import forget_expressions as forget_expressions
from formc.runtime.tables.table import install, new_table

Indices = tuple[int, ...]


class Seen(NamedTuple):
    """How far the followers know one table."""

    edition: object
    filled: int
    refills: int
    spare: Seen | None


class Change(NamedTuple):
    shape: Any  # if the table starts afresh
    elements: list[tuple[Indices, Any]]
    observes_order: bool
    spare: Change | None


class Report(NamedTuple):
    rank: int
    is_awaited: bool
    wanted: list[Indices]


def table_news(environment: Any, seen: dict[int, Seen]) -> dict[int, Change | None]:
    """By rank, what has changed since the last call with this `seen`; None for a table that is gone."""
    tables = environment.shared.get("tables", {})
    news: dict[int, Change | None] = dict.fromkeys(seen.keys() - tables.keys())
    for rank in news:
        del seen[rank]
    for rank, table in tables.items():
        state = _state(table)
        if state != seen.get(rank):
            news[rank] = _change(table, seen.get(rank))
            seen[rank] = Seen(*state)
    return news


def _state(table: Any) -> tuple[Any, ...]:
    return (table.edition, len(table.contents), len(table.refilled), table.spare and Seen(*_state(table.spare)))


def _change(table: Any, seen: Seen | None) -> Change:
    is_new = seen is None or seen.edition is not table.edition
    if seen is None or is_new:
        seen = Seen(None, 0, len(table.refilled), None)
    changed = [*range(seen.filled, len(table.contents)), *table.refilled[seen.refills :]]
    elements = [(table.indices(position), table.contents[position]) for position in changed]
    spare = table.spare and _change(table.spare, seen.spare)
    return Change(table.shape if is_new else None, elements, table.observes_order, spare)


def take_table_news(worker: Any, news: dict[int, Change | None]) -> None:
    """It leaves `environment.revision` alone."""
    environment = worker.environment
    tables = environment.shared.setdefault("tables", {})
    for rank, change in news.items():
        install(rank, change and _changed(tables.get(rank), change, worker), environment)
    forget_expressions(environment)


def _changed(table: Any, change: Change, worker: Any) -> Any:
    if change.shape is not None:
        table = new_table(change.shape, worker)
    table.is_awaited, table.observes_order = False, change.observes_order
    for indices, content in change.elements:
        table.fill(indices, content, None, worker)
    table.spare = change.spare and _changed(table.spare, change.spare, worker)
    return table


def expressions_in_tables(environment: Any) -> set[int]:
    """The ranks of the expressions that any element mentions."""
    ranks: set[int] = set()
    for table in environment.shared.get("tables", {}).values():
        ranks |= table.expressions
        if table.spare:
            ranks |= table.spare.expressions
    return ranks


def table_report(environment: Any) -> list[Report]:
    """What a follower's terms have asked of its tables since the last report."""
    reports = []
    for rank, table in environment.shared.get("tables", {}).items():
        if table.is_awaited or table.has_wishes:
            reports.append(Report(rank, table.is_awaited, table.wanted() if table.has_wishes else []))
            table.is_awaited = table.has_wishes = False
    return reports


def take_table_report(environment: Any, reports: list[Report]) -> None:
    """Before any table changes again."""
    for rank, is_awaited, wanted in reports:
        table = environment.shared["tables"][rank]
        table.is_awaited |= is_awaited
        for indices in wanted:
            table.want(indices)
