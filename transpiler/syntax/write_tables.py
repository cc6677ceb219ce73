"""Have PLY build the grammar's LALR tables: `python -m formc.transpiler.syntax.write_tables tables.py`.

This file and `grammar` import nothing else of formc, since they run before it is built.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

from ply import yacc

from . import grammar

HEADER = '''"""Written by write_tables.py from grammar.py. `parser.pyx` explains the tables."""\n\n'''
ACCEPT = 2**15 - 1


class ConflictLog(yacc.NullLogger):
    """PLY only warns of an ambiguous grammar."""

    def __getattribute__(self, name: str) -> Any:
        return _refuse if name in ("warning", "error") else self


def _refuse(message: str, *arguments: object) -> None:
    raise SystemExit(f"grammar.py: {message % arguments}")


def tables() -> dict[str, object]:
    parser = yacc.yacc(
        module=grammar, debug=True, debuglog=yacc.NullLogger(), errorlog=ConflictLog(), write_tables=False
    )
    terminals = (*grammar.tokens, "$end")
    nonterminals = sorted({rule.name for rule in parser.productions})
    states = range(len(parser.action))
    moves = [{token: move or ACCEPT for token, move in parser.action[state].items()} for state in states]
    return {
        "TOKENS": terminals,
        "NONTERMINALS": tuple(nonterminals),
        "ACCEPT": ACCEPT,
        "MOVES": tuple(row.get(token, 0) for row in moves for token in terminals),
        "GOTOS": tuple(parser.goto[state].get(name, 0) for state in states for name in nonterminals),
        "RULES": tuple(
            (
                nonterminals.index(rule.name),
                rule.len,
                sum(symbol not in grammar.PUNCTUATION for symbol in rule.prod),
                (rule.func or "p_keep").removeprefix("p_"),
            )
            for rule in parser.productions
        ),
    }


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(HEADER + "".join(f"{name} = {value!r}\n" for name, value in tables().items()))
