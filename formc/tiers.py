"""Deciding when a module's steps get their kernels.

Under `--tier compiled` every statement that can have one gets it before the module runs. Under `auto` a
module starts generic. The runtime pauses every few milliseconds; each pause finds the kernels of the step at
work and of a few others, and shapes that are often at work but nowhere to be found are compiled in the
background. So a short module pays nothing, and nothing waits for a compiler.

Kernels that come ready, in the program's library or in `name.h.so` beside an included `name.h`, are also
attached before a module starts, for as long as that takes only a small share of the run.
"""

from __future__ import annotations

import os
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from formc.options import Options
from formc.transpiler.preprocessor import Sources
from formc.transpiler.source import SourceError

if TYPE_CHECKING:
    from formc.equipment import Equipment
    from formc.library import Library

PATIENCE_SECONDS = 0.5  # a run that is over sooner starts no compiler
EAGER_SECONDS = 0.02
EAGER_SHARE = 0.01


class Tiers:
    def __init__(self, options: Options, library: Library | None, sources: Sources) -> None:
        self._options = options
        self._sources = sources
        self._libraries = [library] if library else []  # not yet handed to the store
        self._files_seen = 0
        self._has_ready_kernels = False
        self._started = time.perf_counter()
        self._eager_seconds = 0.0
        self._module: Any = None
        self._equipment: Equipment | None = None

    @property
    def kernels_attached(self) -> int:
        return self._equipment.attached if self._equipment else 0

    def equip(self, module: Any) -> None:
        """Call it before the module runs."""
        if self._options.tier == "generic" or not module.body:
            return
        self._find_precompiled()
        if self._options.tier == "compiled":
            self._at_work(module).equip_all()
            return
        if self._libraries or self._has_ready_kernels:
            self._equip_eagerly(module)
        self._module = module
        module.chain.worker.listeners.append(self._on_pause)

    def finish(self, module: Any) -> None:
        with suppress(ValueError):
            module.chain.worker.listeners.remove(self._on_pause)
        self._module = None
        if self._equipment is not None:
            self._equipment.leave_module()

    def close(self) -> None:
        if self._equipment is not None:
            self._equipment.store.close()

    def _find_precompiled(self) -> None:
        if len(self._sources.record) == self._files_seen:
            return
        for name in list(self._sources.record)[self._files_seen :]:
            if os.path.isfile(path := os.fsdecode(name.encode("latin-1")) + ".so"):
                from formc.library import open_library

                with suppress(SourceError):  # it would only have saved time
                    self._libraries.append(open_library(path))
        self._files_seen = len(self._sources.record)

    def _equip_eagerly(self, module: Any) -> None:
        allowed = EAGER_SECONDS + EAGER_SHARE * (time.perf_counter() - self._started) - self._eager_seconds
        if allowed > 0:
            equipment = self._at_work(module)
            start = time.perf_counter()
            equipment.equip_until(start + allowed)
            self._eager_seconds += time.perf_counter() - start

    def _on_pause(self, step: Any) -> None:
        if step is not None:
            may_compile = time.perf_counter() - self._started > PATIENCE_SECONDS
            self._at_work(self._module).sample(step, may_compile)

    def _at_work(self, module: Any) -> Equipment:
        is_first = self._equipment is None
        if self._equipment is None:
            from formc.equipment import Equipment

            self._equipment = Equipment()
        while self._libraries:
            self._equipment.store.add_library(self._libraries.pop())
            self._has_ready_kernels = True
        if is_first and self._options.tier == "compiled":
            self._equipment.compile_ahead(self._options)
        self._equipment.enter_module(module)
        return self._equipment
