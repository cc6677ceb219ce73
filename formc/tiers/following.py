"""The kernels of a worker that is not the leader. It has no sources and no compiler, and attaches what it is sent.

follower.take(tiers.news(seen))     # if there is any: before each module, and at any time during it
follower.equip(module)
...                                 # the module runs
follower.finish(module)
tiers.merge(follower.report())
"""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, Any, NamedTuple
from formc.options import Options
from formc.runtime.errors import RunError
from formc.runtime.kernels.watching import Watch

if TYPE_CHECKING:
    from formc.build_tools.cache import Batch
    from formc.tiers.profiling import Readings
    from formc.transpiler.kernels.parameters import Parameter


class Fitting(NamedTuple):
    """What attaches a kernel to one step of a module."""

    position: int
    text: str  # of its statement
    shape: str
    parameters: tuple[Parameter, ...]
    inert: tuple[int, ...]

    def attach(self, watch: Any, address: int) -> bool:
        from formc.runtime.kernels.linking import is_inert, parameter_table

        if not all(is_inert(rank, watch.chain.environment) for rank in self.inert):
            return False
        try:
            watch.attach(self.position, address, parameter_table(self.parameters, watch.chain))
        except RunError:  # the generic step reports it, if a term ever gets that far
            return False
        return True


class News(NamedTuple):
    seen: int  # what to ask with next time
    module: int  # changes when the fittings sent so far no longer apply
    interface: str
    batches: tuple[Batch, ...]
    fittings: tuple[Fitting, ...]


class Report(NamedTuple):
    work: list[tuple[int, int]]  # by position: how much reached each step while it had no kernel
    readings: Readings | None


class Follower:
    def __init__(self, options: Options) -> None:
        self.kernels_attached = 0
        self._is_generic = options.tier == "generic"
        self._profiles = options.profile
        self._inbox: list[News] = []  # the only thing that another thread touches
        self._watch: Any = None
        self._report = Report([], None)

    def take(self, news: News) -> None:
        if not self._is_generic:
            self._inbox.append(news)

    def equip(self, module: Any) -> None:
        self._report = Report([], None)
        if self._profiles:
            from formc.runtime.kernels.metering import Meter

            self._watch = Meter(module, None, 0)
        elif module.body and not self._is_generic:
            self._watch = Watch(module, None, 0)
        else:
            return
        module.chain.worker.listeners.append(self._read_news)
        self._read_news()

    def finish(self, module: Any) -> None:
        if (watch := self._watch) is None:
            return
        self._watch = None
        module.chain.worker.listeners.remove(self._read_news)
        watch.release()
        self._report = Report(watch.unreported(), None)
        if self._profiles:
            from formc.tiers.profiling import readings_of

            self._report = self._report._replace(readings=readings_of(watch))

    def report(self) -> Report:
        return self._report

    def _read_news(self, _: object = None) -> None:
        if not self._inbox or self._watch is None:
            return
        from formc.build_tools.cache import interface
        from formc.tiers.kernel_store import load, loaded

        arrived = [self._inbox.pop(0) for _ in range(len(self._inbox))]
        for news in arrived:
            for batch in news.batches if news.interface == interface() else ():
                load(batch)
        for fitting in (each for news in arrived if news.module == arrived[-1].module for each in news.fittings):
            statement = self._watch.statement(fitting.position)
            if statement and statement.text == fitting.text and fitting.shape in loaded:
                self.kernels_attached += fitting.attach(self._watch, loaded[fitting.shape].address)
