"""PrintTable: the elements as Fill statements. As in FORM, a right-hand side is shown before it is worked out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from formc.hints import TYPE_CHECKING, Any
from formc.runtime.algebra.coded import decoded
from formc.runtime.printing.printer import printer_for
from formc.transpiler.ir.nodes import Node
from formc.transpiler.ir.tables import Indices, PrintTable, Shape
from formc.transpiler.names import Names
from formc.transpiler.source import SourceError

if TYPE_CHECKING:
    from formc.directives.tables import Directives

# A line is broken only between these.
_TOKEN = re.compile(r" [-+] |(?:[\w$.?]|\[[^]]*\])+(?:\^-?\d+|\()?|.")
_LEAVES = ("symbol", "vector", "index", "function", "dollar")


class _Unusual(Exception):
    """A formula that is better shown as it was written."""


def print_table(area: Directives, action: PrintTable) -> None:
    table, session = area.table(action.rank), area.session
    style = printer_for(session.worker).style
    order = table.positions if table.shape.sparse else sorted(table.positions)
    lines: list[str] = []
    for indices in order:
        head = f"Fill {table.shape.name}({','.join(map(str, indices))}) ="
        for line in _layout(head, _terms(area, table, indices), action.single_terms):
            lines += _broken(line, style.width, style.spaces, 6 if action.single_terms else 3)
    text = "".join(line + "\n" for line in lines)
    if action.file is None:
        write = session.output.write_log if action.log_only else session.output.write
        write("\n" + text)
        return
    try:
        with open(action.file.encode("latin-1"), "ab" if action.append else "wb") as file:
            file.write(text.encode("latin-1"))
    except OSError as error:
        raise SourceError(f"Cannot write to file {action.file}: {error.strerror}") from None
    session.sources.refresh(action.file)


def _layout(head: str, terms: list[str], single_terms: bool) -> list[str]:
    if not single_terms:
        return [f"{head}{''.join(terms) or 0};"]
    return [head, *(f"      {term}" for term in terms), "      ;" if terms else "      0;"]


def _broken(line: str, width: int, spaces: bool, indent: int) -> Iterator[str]:
    head, equals, rest = line.partition(" =")
    head, rest = (head + (equals if spaces else "="), rest) if equals else ("", line)
    if not spaces:
        rest = rest.replace(" + ", "+").replace(" - ", "-")
    start = 0
    while (end := _break_at(rest, start, width - len(head), len(head) <= indent)) < len(rest):
        yield head + rest[start:end]
        head, start = "" if rest[end] == ";" else " " * indent, end
    yield head + rest[start:]


def _break_at(text: str, start: int, room: int, is_fresh: bool) -> int:
    """Where the first token begins that does not fit. A fresh line takes one of any length."""
    limit = start + max(room, 0)
    # Tables are long, so the search starts at a token near the limit; only a name in [] can hide a star.
    near = start if "[" in text[start:limit] else max(text.rfind("*", start, limit), start)
    for token in _TOKEN.finditer(text, near):
        if token.end() >= limit and not (is_fresh and token.start() == start) and not _is_stroke(token):
            return token.start()
    return len(text)


def _is_stroke(token: re.Match[str]) -> bool:
    """FORM never breaks before the stroke of a fraction."""
    return token[0] == "/" and token.string[token.end()].isdigit()


def _terms(area: Directives, table: Any, indices: Indices) -> list[str]:
    """Each with its sign, between blanks."""
    shape: Shape = table.shape
    content = table.contents[table.positions[indices]]
    text = area.text_of(table, indices)
    if text is None:
        arguments = re.sub(r"(?<=[\w\]])\?(?:!?(?:\{[^}]*\}|\w+))?(?:\$\w+)?", "", shape.arguments)
        return [f" + tbl_({','.join(filter(None, (shape.name, *map(str, indices), arguments)))})"]
    if isinstance(content, Node):
        try:
            return _Speller(area.session.compiler.names, shape).terms(decoded(content, Node))
        except _Unusual:
            pass
    return _terms_of_text(text)


def _terms_of_text(text: str) -> list[str]:
    text = text if text.startswith(("+", "-")) else f"+{text}"
    if not re.search(r"[(\[]|[\^*/][-+]", text):
        return [] if text == "+0" else text.replace("+", "\n + ").replace("-", "\n - ").split("\n")[1:]
    terms: list[str] = []
    depth = 0
    for token in re.findall(r"\[[^]]*\]|[(,^*/][-+]|.", text):
        if token in "+-" and depth == 0:
            terms.append("")
        terms[-1] += f" {token} " if token in "+-" else token
        depth += (token[0] == "(") - (token == ")")
    return terms


class _Speller:
    def __init__(self, names: Names, shape: Shape) -> None:
        self.names = names
        self.wildcards = shape.match.pattern.wildcards if shape.match else ()

    def terms(self, formula: Node) -> list[str]:
        terms = []
        for term in formula.parts if formula.kind == "sum" else (formula,):
            factors: list[str] = []
            coefficient = self.gather(term, factors)
            if coefficient:
                size = [str(abs(coefficient))] if abs(coefficient) != 1 or not factors else []
                text = "*".join(size + factors).replace("*1/(", "/(")
                terms.append(f" {'-' if coefficient < 0 else '+'} {text}")
        return terms

    def gather(self, node: Node, factors: list[str]) -> Fraction:
        """Append the factors of a term; the result is its coefficient."""
        if node.kind == "number":
            return Fraction(node.value)
        if node.kind == "minus":
            return -self.gather(node.parts[0], factors)
        if node.kind == "product":
            coefficient = Fraction(1)
            for part in node.parts:
                coefficient *= self.gather(part, factors)
            return coefficient
        if node.kind == "power" and node.parts[1] == ("number", -1, ()) and node.parts[0].kind == "number":
            if node.parts[0].value == 0:
                raise _Unusual
            return Fraction(1, node.parts[0].value)
        factors.append(self.factor(node))
        return Fraction(1)

    def factor(self, node: Node) -> str:
        if node.kind == "sum":
            return self.group(node)
        if node.kind == "power":
            return self.power(*node.parts)
        if node.kind == "dot":
            return ".".join(map(self.name, node.parts))
        if node.kind == "component":
            return f"{self.name(node.parts[0])}({self.argument(node.parts[1])})"
        if node.kind == "function" and node.parts:
            return f"{self.name(node._replace(parts=()))}({','.join(map(self.argument, node.parts))})"
        return self.name(node)

    def power(self, base: Node, exponent: Node) -> str:
        if exponent.kind != "number":
            raise _Unusual
        if base.kind in ("symbol", "dot", "wildcard"):
            return f"{self.factor(base)}^{exponent.value}"
        if exponent.value == -1:
            return f"1/({self.group(base)})"
        if exponent.value < 0 or base.kind != "sum":
            raise _Unusual
        return f"{self.group(base)}^{exponent.value}"

    def argument(self, node: Node) -> str:
        if node.kind == "number":
            return str(node.value)
        if node.kind == "minus" and node.parts[0].kind == "vector":
            return "-" + self.name(node.parts[0])
        return self.group(node) if node.parts else self.name(node)

    def group(self, node: Node) -> str:
        return f"({''.join(self.terms(node)).removeprefix(' + ') or 0})"

    def name(self, node: Node) -> str:
        if node.kind == "wildcard":
            return self.wildcards[node.value].name
        if node.kind not in _LEAVES or node.parts:
            raise _Unusual
        return self.names.name_of(node)
