"""The `cython` command for generated modules, which starts a second sooner.

Cython spends that second on tables for identifiers beyond ASCII and for the attributes of Python's exceptions.
Generated code has neither. Should a version of Cython object, `toolchain` runs the plain command.
"""

from __future__ import annotations

import gc
import os
import sys
from importlib import import_module

EMPTIED_TABLES: dict[str, dict[str, object]] = {
    "Lexicon": {
        "unicode_start_ch_any": "_",
        "unicode_start_ch_range": "azAZ",
        "unicode_continuation_ch_any": "_",
        "unicode_continuation_ch_range": "09",
    },
    "PyrexTypes": {"KNOWN_EXCEPTION_NAMES": frozenset(("BaseException", "Exception"))},
}


def main() -> None:
    gc.disable()
    for module, tables in EMPTIED_TABLES.items():
        vars(import_module(f"Cython.Compiler.{module}")).update(tables)
    import_module("Cython.Compiler.Main").main(command_line=1)
    sys.stdout.flush()
    os._exit(0)  # freeing its trees one node at a time takes a tenth of the run


if __name__ == "__main__":
    main()
