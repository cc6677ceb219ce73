"""The statements that steer terms: blocks, conditions, and the few that need no library."""

from __future__ import annotations

from formc.hints import Any, Literal, NamedTuple
from formc.transpiler.ir.nodes import Node, Pattern
from formc.transpiler.source import Location


class Statement(NamedTuple):
    """Any statement's IR, with where it stands and its text for citing."""

    action: Any
    location: Location
    text: str


Body = tuple[Statement, ...]


class Weight(NamedTuple):
    """What one object adds to `count`. For a vector, `places` has the letters of its +vdf options."""

    target: Node  # a symbol, dot, function or vector
    weight: int
    places: str = "vdf"
    functions: tuple[int, ...] = ()  # the ranks of a vector's `?set` option


class Condition(NamedTuple):
    """A number computed from the term; true unless zero."""

    kind: Literal[
        "value",  # value: a Node, that is a number, a dollar or a dollar's factor
        "coefficient",
        "count",  # value: Weights
        "match",  # value: a Match
        "expression",  # value: the numbers of expressions
        "occurs",  # value: Nodes
        "flag",  # value: the number of a user flag
        "library",  # value: a statement whose step answers by passing or branching, as for findloop
        "multipleof",  # value: the number; only to the right of == or !=
        "==", "!=", "<", "<=", ">", ">=", "&&", "||",  # parts: both sides
    ]  # fmt: skip
    value: Any = None
    parts: tuple[Condition, ...] = ()


class Match(NamedTuple):
    pattern: Pattern
    options: tuple[str, ...] = ()  # of once, only, multi, many, disorder
    selected: tuple[Node, ...] = ()  # the sets of the select option


class If(NamedTuple):
    """An `elseif` is an If that is alone in `otherwise`."""

    condition: Condition
    body: Body
    otherwise: Body = ()
    runtime = "steps.flow"


class Repeat(NamedTuple):
    body: Body
    runtime = "steps.loops"


class While(NamedTuple):
    condition: Condition
    body: Body
    runtime = "steps.loops"


class Do(NamedTuple):
    dollar: int
    first: Node
    last: Node
    increment: Node
    body: Body
    runtime = "steps.loops"


class Case(NamedTuple):
    value: int | None  # None for `default`
    body: Body  # falls through to the next case


class Switch(NamedTuple):
    dollar: int
    cases: tuple[Case, ...]
    runtime = "steps.flow"


class Break(NamedTuple):
    runtime = "steps.flow"


class Label(NamedTuple):
    name: str
    runtime = "steps.loops"


class Goto(NamedTuple):
    name: str
    runtime = "steps.loops"


class Discard(NamedTuple):
    runtime = "steps.flow"


class Exit(NamedTuple):
    message: str
    runtime = "steps.flow"


class Redefine(NamedTuple):
    name: str
    value: str
    runtime = "steps.flow"


class Multiply(NamedTuple):
    factor: Node
    left: bool
    runtime = "steps.algebra"


class AssignDollar(NamedTuple):
    dollar: int
    value: Node
    runtime = "steps.algebra"


class Selection(NamedTuple):
    """Some arguments of some functions. No functions means all; no positions means all."""

    functions: tuple[int, ...]
    positions: tuple[Node, ...]  # numbers from 1, or dollars


class Argument(NamedTuple):
    selections: tuple[Selection, ...]
    body: Body
    runtime = "steps.environments"


class Term(NamedTuple):
    """The stages are what stands between its `sort` statements."""

    stages: tuple[Body, ...]
    runtime = "steps.environments"


class Inside(NamedTuple):
    dollars: tuple[int, ...]
    body: Body
    runtime = "steps.environments"
