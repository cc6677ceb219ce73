"""`Modulus AlsoDollars`: a $-variable is reduced after each statement that works out its value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formc.hints import Any
from formc.transpiler.ir.flow import AssignDollar, Body, Inside, Statement
from formc.transpiler.statements.polynomials import ReduceDollar, SetModulus


def with_reductions(body: Sequence[Statement], modulus: SetModulus) -> Body:
    return tuple(_statements(body, modulus))


def _statements(body: Sequence[Statement], modulus: SetModulus) -> Iterator[Statement]:
    for statement in body:
        action = statement.action
        yield statement._replace(action=_block(action, modulus))
        changed = (action.dollar,) if type(action) is AssignDollar else action.dollars if type(action) is Inside else ()
        for dollar in changed:
            yield statement._replace(action=ReduceDollar(dollar, modulus), text="")


def _block(action: Any, modulus: SetModulus) -> Any:
    """The action, or a case of a Switch, with reductions in the bodies that it has."""
    parts: dict[str, Any] = {
        name: with_reductions(getattr(action, name), modulus) for name in ("body", "otherwise") if hasattr(action, name)
    }
    if hasattr(action, "stages"):
        parts["stages"] = tuple(with_reductions(stage, modulus) for stage in action.stages)
    if hasattr(action, "cases"):
        parts["cases"] = tuple(_block(case, modulus) for case in action.cases)
    return action._replace(**parts) if parts else action
