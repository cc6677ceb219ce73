from formc.transpiler.ir.nodes import Node, Pattern
from formc.transpiler.names import Names, Variable
from formc.transpiler.syntax.reader import Reader

class Reading:
    names: Names
    uses: dict[str, Variable | None]  # what the statement names that may come or go without counting as a change
    reusable: bool

    def __init__(self, names: Names) -> None: ...
    def formula(self, text: str, pattern: Pattern | None = None, in_assignment: bool = False) -> Node:
        """`formula("x^2+f(y)")`. The names of `pattern`'s wildcards, if given, resolve to their slots.

        An empty text is zero. The `?` of `id p = f(?)` is the index `builtins.GENERATED_INDEX`.
        """

    def compact_formula(self, text: str, pattern: Pattern | None) -> Node:
        """The same, as one coded Node if it can be."""

    def parse(self, text: str, reader: Reader) -> Node:
        """The text as it stands, for a reader that checks it itself."""

    def find(self, name: str) -> Variable | None:
        """What `name` stands for, if anything. Nothing is declared, so this suits words that may be options."""
