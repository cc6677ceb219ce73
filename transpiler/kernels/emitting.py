"""Spelling kernels out as one Cython module."""

from __future__ import annotations

import os
import re
import textwrap
from collections.abc import Sequence

import jinja2

from formc import templates
from formc.hints import NamedTuple
from formc.transpiler.ir.flow import Statement
from formc.transpiler.kernels.lowering import Plan, Unit
from formc.transpiler.kernels.parameters import Parameter

MOST_CITED_LINES = 6


class Definition(NamedTuple):
    """One kernel with all its names chosen."""

    name: str
    kind: str  # the macro that spells it
    citation: list[str]
    plan: Plan
    parameters: tuple[Parameter, ...]
    shape: str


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
    names: set[str] = set()
    return render("kernels.pyx.j2", definitions=[_define(unit, names) for unit in units])


def _define(unit: Unit, names: set[str]) -> Definition:
    name = stem = f"line{unit.statement.location.line}"
    while name in names:
        name = f"{stem}_{len(names)}"
    names.add(name)
    return Definition(name, type(unit.plan).__name__, _cite(unit.statement), unit.plan, unit.parameters, unit.shape)


def _cite(statement: Statement) -> list[str]:
    """Printable ASCII only, so that no text of a program can leave its comment."""
    text = re.sub(r"[^ -~]", "?", " ".join(f"{statement.location}: {statement.text[:1000]}".split()))
    return textwrap.wrap(text, 116, subsequent_indent="    ", max_lines=MOST_CITED_LINES, placeholder=" ...")
