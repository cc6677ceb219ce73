"""Giving a module's steps their kernels."""

from __future__ import annotations

from typing import Any

from formc.options import Options


class Tiers:
    def __init__(self, options: Options, library: Any) -> None:
        self.tier = options.tier

    def equip(self, module: Any) -> None:
        pass

    def record(self, module: Any, seconds: float) -> None:
        pass

    def close(self) -> None:
        pass
