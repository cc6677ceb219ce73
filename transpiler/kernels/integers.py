"""Integer arithmetic on wildcards as C: `n1+2*sig_(n2)` is inline, behind a test that n1 and n2 are integers."""

from __future__ import annotations

from formc.hints import NamedTuple
from formc.transpiler.ir.nodes import Node, Wildcard
from formc.transpiler.kernels.parameters import LARGEST_SIMPLE, Table

MOST_BITS = 62
SIMPLE_BITS = LARGEST_SIMPLE.bit_length()

# By name and number of arguments: the C expression, and whether the result is as large as the arguments.
FUNCTIONS = {
    ("sig_", 1): ("sig({})", False),
    ("sign_", 1): ("(1 - 2 * ({} & 1))", False),
    ("abs_", 1): ("labs({})", True),
    ("theta_", 1): ("<long>({} >= 0)", False),
    ("thetap_", 1): ("<long>({} > 0)", False),
    ("delta_", 1): ("<long>({} == 0)", False),
    ("delta_", 2): ("<long>({} == {})", False),
    ("deltap_", 1): ("<long>({} != 0)", False),
    ("deltap_", 2): ("<long>({} != {})", False),
    ("min_", 2): ("min({}, {})", True),
    ("max_", 2): ("max({}, {})", True),
}


class Integer(NamedTuple):
    text: str
    guard: str  # empty if it always is an integer


class Arithmetic:
    def __init__(self, wildcards: tuple[Wildcard, ...], names: tuple[str, ...], table: Table) -> None:
        self.wildcards = wildcards
        self.names = names
        self.table = table

    def bits(self, node: Node) -> int:
        """A bound on the size of its value; beyond MOST_BITS if it is no integer arithmetic."""
        if node.kind == "number":
            return max(node.value.bit_length(), 2)
        if node.kind == "wildcard" and self.wildcards[node.value].kind == "symbol":
            return SIMPLE_BITS
        if node.kind == "function":
            return self.function_bits(node)
        if node.kind == "power" and node.parts[1] == Node("number", 2):
            return 2 * self.bits(node.parts[0])
        if node.kind == "sum":
            return self.largest(node.parts) + (len(node.parts) - 1).bit_length()
        if node.kind in ("product", "minus"):
            return sum(map(self.bits, node.parts))
        return MOST_BITS + 1

    def largest(self, nodes: tuple[Node, ...]) -> int:
        return max(map(self.bits, nodes), default=0) if len(nodes) < 32 else MOST_BITS + 1

    def function_bits(self, node: Node) -> int:
        name = self.table.declaration(node).name
        if name == "nargs_" and all(part.kind in ("field", "wildcard") for part in node.parts):
            return SIMPLE_BITS + len(node.parts).bit_length()
        if (name, len(node.parts)) not in FUNCTIONS or (bits := self.largest(node.parts)) > MOST_BITS:
            return MOST_BITS + 1
        return bits if FUNCTIONS[name, len(node.parts)][1] else 1

    def lower(self, node: Node) -> Integer:
        """For a node whose `bits` are within MOST_BITS."""
        slots: dict[int, None] = {}
        text = self.text(node, slots)
        return Integer(text, " and ".join(f"is_integer(m.{self.names[slot]})" for slot in slots))

    def text(self, node: Node, slots: dict[int, None]) -> str:
        if node.kind == "number":
            return str(node.value) if abs(node.value) == 1 else self.table.integer(node.value)
        if node.kind == "wildcard":
            slots[node.value] = None
            return f"integer(m.{self.names[node.value]})"
        name = self.table.declaration(node).name if node.kind == "function" else ""
        if name == "nargs_":
            return f"({' + '.join(f'count_left(m.{self.names[part.value]})' for part in node.parts) or 0})"
        if node.kind == "power":
            base = self.text(node.parts[0], slots)
            return f"({base} * {base})"
        parts = [self.text(part, slots) for part in node.parts]
        if name:
            return FUNCTIONS[name, len(parts)][0].format(*parts)
        if node.kind == "minus":
            return f"(-{parts[0]})"
        return f"({(' + ' if node.kind == 'sum' else ' * ').join(parts)})"
