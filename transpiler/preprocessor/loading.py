"""The parts of the preprocessor that a program may never need are imported at their first use."""

from __future__ import annotations

import sys
from functools import cache
from types import ModuleType


@cache
def load(module: str) -> ModuleType:
    __import__(f"{__package__}.{module}")
    return sys.modules[f"{__package__}.{module}"]
