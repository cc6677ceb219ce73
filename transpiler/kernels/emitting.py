"""Spelling kernels out as one Cython module."""

from __future__ import annotations

import os
import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import jinja2

from formc import templates
from formc.transpiler.ir.flow import Statement
from formc.transpiler.kernels.lowering import Kernel, Loop, Plan, Unit
from formc.transpiler.kernels.parameters import Parameter

MOST_CITED_LINES = 6


class Definition(NamedTuple):
    """One kernel with all its names chosen."""

    name: str
    kind: str  # the macro that spells it
    citation: list[str]
    plan: Plan
    parameters: tuple[Parameter, ...]
    fused: bool = False  # it calls `onward` itself, instead of returning to the driver
    onward: str = "feed"  # what takes its terms next
    first: str = "feed"  # of a loop: what takes them first


class Export(NamedTuple):
    shape: str
    names: list[str]


def render(template: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(os.path.dirname(templates.__file__)),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return re.sub(r"\n{4,}", "\n\n\n", environment.get_template(template).render(values))


def emit_kernels(units: Sequence[Unit]) -> str:
    definitions: list[Definition] = []
    exports = []
    names: set[str] = set()
    for unit in units:
        own = [_define(kernel, names) for kernel in unit.kernels]
        definitions += _fuse(own) if isinstance(own[0].plan, Loop) else own
        exports.append(Export(unit.shape, [definition.name for definition in own]))
    return render("kernels.pyx.j2", definitions=definitions, exports=exports)


def _define(kernel: Kernel, names: set[str]) -> Definition:
    name = stem = f"line{kernel.statement.location.line}"
    while name in names:
        name = f"{stem}_{len(names)}"
    names.add(name)
    return Definition(name, type(kernel.plan).__name__, _cite(kernel.statement), kernel.plan, kernel.parameters)


def _fuse(definitions: list[Definition]) -> list[Definition]:
    loop, remaining = definitions[0], iter(definitions[1:])
    assert isinstance(loop.plan, Loop)
    body = [next(remaining) if fused else None for fused in loop.plan.fused]
    entries = [definition.name if definition else "feed" for definition in body] + [f"{loop.name}_end"]
    fused = [each._replace(fused=True, onward=onward) for each, onward in zip(body, entries[1:], strict=True) if each]
    return [loop._replace(first=entries[0]), *fused]


def _cite(statement: Statement) -> list[str]:
    """Printable ASCII only, so that no text of a program can leave its comment."""
    text = re.sub(r"[^ -~]", "?", " ".join(f"{statement.location}: {statement.text[:1000]}".split()))
    return textwrap.wrap(text, 116, subsequent_indent="    ", max_lines=MOST_CITED_LINES, placeholder=" ...")
