"""Deciding when a module's steps get their kernels.

Under `--tier compiled` every statement that can have one gets it before the module runs. Under `auto` a
module starts generic. The runtime pauses every few milliseconds; each pause finds the kernels of the step at
work and of a few others, and shapes that are often at work but nowhere to be found are compiled in the
background. So a short module pays nothing, and nothing waits for a compiler.
"""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any

from formc.options import Options

if TYPE_CHECKING:
    from formc.library import Library

PATIENCE_SECONDS = 0.5  # a run that is over sooner starts no compiler


class Tiers:
    def __init__(self, options: Options, library: Library | None) -> None:
        self._options = options
        self._tier = options.tier
        self._library = library
        self._started = time.perf_counter()
        self._module: Any = None
        self._equipment: Any = None

    @property
    def kernels_attached(self) -> int:
        return self._equipment.attached if self._equipment else 0

    def equip(self, module: Any) -> None:
        """Call it before the module runs."""
        if self._tier == "compiled":
            self._at_work(module).equip_all()
        elif self._tier == "auto":
            self._module = module
            module.chain.environment.shared["on_pause"] = self._on_pause

    def finish(self, module: Any) -> None:
        module.chain.environment.shared.pop("on_pause", None)
        self._module = None
        if self._equipment is not None:
            self._equipment.leave_module()

    def close(self) -> None:
        if self._equipment is not None:
            self._equipment.store.close()

    def _on_pause(self, step: Any) -> None:
        self._at_work(self._module).sample(step, may_compile=time.perf_counter() - self._started > PATIENCE_SECONDS)

    def _at_work(self, module: Any) -> Any:
        if self._equipment is None:
            from formc.equipment import Equipment

            self._equipment = Equipment(self._library)
            if self._tier == "compiled" and self._library is None:
                self._equipment.compile_ahead(self._options)
        self._equipment.enter_module(module)
        return self._equipment
