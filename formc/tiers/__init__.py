"""Deciding when a module's steps get their kernels.

Under `--tier compiled` every statement that can have one gets it before the module runs. Under `auto` a module
starts generic, and each step counts the work that reaches it. When that is much, its statement is lowered and gets
its kernel in mid-module: from the program's library, from `name.h.so` beside an included `name.h`, from the cache,
or from a compiler in the background. So a short module pays nothing, and nothing waits for a compiler.
"""

from __future__ import annotations

import os
import sys
import time

from formc.hints import TYPE_CHECKING, Any
from formc.options import Options
from formc.runtime.kernels.watching import Watch
from formc.transpiler.preprocessor import Sources
from formc.transpiler.preprocessor.sources import SHIPPED
from formc.transpiler.source import Location, SourceError

if TYPE_CHECKING:
    from formc.library import Library
    from formc.tiers.equipment import Equipment
    from formc.tiers.following import News, Report
    from formc.tiers.profiling import Profile
    from formc.tiers.progress import Progress
    from formc.transpiler.kernels.lowering import Unit

FIRST_ALARM = 5000  # work; a kernel that is at hand saves on so much what attaching it costs
WORK_TO_BEGIN = 1_000_000  # in the whole run, before the kernels' machinery is even imported


class Tiers:
    def __init__(self, options: Options, library: Library | None, sources: Sources) -> None:
        self._options = options
        self._sources = sources
        self._library = library
        self._files_seen = 0
        self._started = time.perf_counter()
        self._work = WORK_TO_BEGIN if options.train else 0
        self._watch: Any = None
        self._equipment: Equipment | None = None
        self._profile: Profile | None = None
        self._progress: Progress | None = None
        if options.profile:
            from formc.tiers.profiling import Profile

            self._profile = Profile(self._started)
        if sys.stderr is not None and sys.stderr.isatty():
            from formc.tiers.progress import Progress

            self._progress = Progress()
        if library and library.is_from_another_python:
            self._library = None
            _warn_of(options.program, "for another Python or platform")

    @property
    def kernels_attached(self) -> int:
        return self._equipment.attached if self._equipment else 0

    # Each module calls these in order; `count` once for each expression, and `finish` also after an error.

    def equip(self, module: Any, location: Location | None = None) -> None:
        self.finish(module)
        tier = "auto" if self._options.train else self._options.tier
        on_alarm = self._on_alarm if tier == "auto" else None
        first_alarm = 1 if self._options.train else FIRST_ALARM * (self._equipment.thrift if self._equipment else 1)
        if self._profile is not None:
            self._watch = self._profile.open_module(module, location, on_alarm, first_alarm)
        elif tier != "generic" and module.body:
            self._watch = Watch(module, on_alarm, first_alarm)
        if tier == "compiled" and module.body:
            self._at_work().equip_all(self._watch)
            if self._profile is not None:
                self._profile.restart_module()
        if self._progress is not None:
            self._progress.open_module(module, location)

    def count(self, terms_in: int, terms_out: int) -> None:
        if self._progress is not None:
            self._progress.hide()
        if self._profile is not None:
            self._profile.count(terms_in, terms_out)

    def finish(self, module: Any) -> None:
        if self._progress is not None:
            self._progress.end()
        if self._watch is None:
            return
        if self._options.train:
            self._note(self._watch.unreported())
        self._watch.release()
        self._watch = None
        if self._profile is not None:
            self._profile.close_module()
        if self._equipment is not None:
            self._equipment.bulletin.end_module()

    def after_module(self) -> None:
        """Its expressions have been printed."""
        if self._profile is not None:
            self._profile.end_printing()

    def close(self) -> None:
        try:
            self.finish(None)
        finally:
            if self._equipment is not None:
                self._equipment.store.close()
        if self._progress is not None:
            self._progress.close()
        if self._profile is not None:
            sys.stderr.write(self._profile.table())
            self._profile = None

    def hot_units(self) -> list[Unit]:
        """What a run under --train has found."""
        return self._equipment.hot_units() if self._equipment else []

    # For other workers; see `formc.tiers.following`.

    def news(self, seen: int) -> News | None:
        if self._equipment is None or self._equipment.bulletin.edition == seen:
            return None
        return self._equipment.bulletin.since(seen)

    def merge(self, report: Report) -> None:
        """Before `finish`."""
        if self._watch is not None and (self._options.tier == "auto" or self._options.train):
            self._note([pair for pair in report.work if pair[1] >= FIRST_ALARM or self._options.train])
        if self._profile is not None and report.readings is not None:
            self._profile.add(report.readings)

    def _note(self, counts: list[tuple[int, int]]) -> None:
        for position, work in counts:
            if position < len(self._watch.steps):
                self._on_alarm(position, work, is_running=False)

    def _on_alarm(self, position: int, work: int, is_running: bool = True) -> None:
        self._work += work
        if self._work >= WORK_TO_BEGIN:
            self._at_work().count(self._watch, position, work, is_running)

    def _at_work(self) -> Equipment:
        if self._equipment is None:
            from formc.tiers.equipment import Equipment

            self._equipment = Equipment(self._options, self._started)
            if self._library and not self._equipment.store.add_library(self._library):
                _warn_of(self._options.program, "by another version of formc")
            self._find_precompiled(self._equipment)
            if self._options.tier == "compiled" and not self._options.train:
                self._compile_ahead(self._equipment)
        self._find_precompiled(self._equipment)
        return self._equipment

    def _compile_ahead(self, equipment: Equipment) -> None:
        """All that a survey finds, since one batch compiles much sooner than one for each module."""
        from formc.survey import survey

        options = self._options
        if options.program.endswith(".frm") and os.path.isfile(options.program):
            equipment.compile_now(survey(Sources(options.program, options.path, options.include_path), options).units)

    def _find_precompiled(self, equipment: Equipment) -> None:
        if len(self._sources.record) == self._files_seen:
            return
        for name in list(self._sources.record)[self._files_seen :]:
            if os.path.isfile(path := os.fsdecode(name.encode("latin-1")) + ".so"):
                from formc.library import open_library

                try:
                    if not equipment.store.add_library(open_library(path)) and not name.startswith(SHIPPED):
                        _warn_of(path, "by another version of formc, or for another Python")
                except SourceError as error:  # it would only have saved time
                    print(f"formc: warning: {error}", file=sys.stderr)
        self._files_seen = len(self._sources.record)


def _warn_of(path: str, origin: str) -> None:
    print(f"formc: warning: {path} was compiled {origin}, so its kernels go unused; compile it again", file=sys.stderr)
