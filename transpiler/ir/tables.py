"""The statements about tables and table bases."""

from __future__ import annotations

from formc.hints import Literal, NamedTuple
from formc.transpiler.builtins import FUNCTIONS
from formc.transpiler.ir.flow import Match
from formc.transpiler.ir.nodes import Node

STUB_RANK = FUNCTIONS["tbl_"].rank
Indices = tuple[int, ...]
Unfilled = Literal["strict", "relax", "zerofill", "onefill"]


class Shape(NamedTuple):
    """What a table's declaration says."""

    name: str
    commuting: bool
    sparse: bool
    dimensions: int
    bounds: tuple[tuple[int, int], ...]  # of a dense table
    arguments: str  # those after the indices, as written
    match: Match | None  # the same, as a pattern on tbl_
    unfilled: Unfilled  # what an element is that no Fill has defined
    checks_bounds: bool
    must_be_full: bool  # by the end of the module that declares it
    stub_rank: int = STUB_RANK


class DeclareTable(NamedTuple):
    rank: int
    shape: Shape
    directive = "tables"


class Element(NamedTuple):
    indices: Indices
    formula: Node
    text: str


class Fill(NamedTuple):
    rank: int
    elements: tuple[Element, ...]
    expressions: tuple[int, ...]  # the ranks of those that it mentions
    observes_order: bool
    directive = "tables"


class FillExpression(NamedTuple):
    rank: int
    expression: int
    labels: tuple[Node, ...]  # one symbol for each dimension, or one function
    directive = "tables"


class ClearTables(NamedTuple):
    ranks: tuple[int, ...]
    directive = "tables"


class PrintTable(NamedTuple):
    rank: int
    single_terms: bool
    log_only: bool
    file: str | None
    append: bool
    directive = "tables"


class TableBase(NamedTuple):
    file: str
    command: str
    tables: tuple[tuple[int, Indices | None], ...] = ()  # with the indices of a single element
    option: bool = False  # `readonly` after open; for on and off, which of them
    directive = "tables"


class TestUse(NamedTuple):
    tables: tuple[Node, ...]
    stub_rank: int = STUB_RANK
    runtime = "tables.stubs"


class Apply(NamedTuple):
    tables: tuple[Node, ...]
    most: int | None
    stub_rank: int = STUB_RANK
    runtime = "tables.stubs"
