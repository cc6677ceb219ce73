"""What a worker has to work through. The end of each input can be cut off, also while its start is at work."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from formc.runtime.parallel.jobs import feed_terms, run_jobs, terms_between
from formc.runtime.parallel.outbox import Range


class Portion(NamedTuple):
    """The description of a cut, from which its receiver makes an input."""

    kind: str  # "terms", "jobs" or "brackets"
    start: int  # its place in the module's whole input
    stop: int
    are_normal: bool = True


class Input(ABC):
    can_be_cut = True

    def __init__(self, start: int, stop: int, offset: int = 0) -> None:
        self.range = Range(start, stop)
        self.offset = offset  # from a position in it to the place in the whole input

    @abstractmethod
    def run(self, module: Any) -> None: ...

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        """By default the positions are enough."""
        return Portion("brackets", start, stop), None

    def cut(self, count: int, worker: Any) -> tuple[Portion, Any]:
        self.range.stop -= count
        return self.portion(self.range.stop, self.range.stop + count, worker)


class Definition(Input):
    def __init__(self, node: Any) -> None:
        super().__init__(0, 1)
        self._node = node

    def run(self, module: Any) -> None:
        module.define(self._node)


class Share(Input):
    def __init__(self, expression: Any, offset: int, consume: bool) -> None:
        super().__init__(0, len(expression), offset)
        self._expression, self._consume = expression, consume

    def run(self, module: Any) -> None:
        module.feed_terms(self._expression, self.range, self._consume)

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        environment = worker.environment
        are_normal = self._expression.revision == environment.revision and not environment.polyfun
        portion = Portion("terms", self.offset + start, self.offset + stop, are_normal)
        return portion, self._expression.terms_between(start, stop, worker)


class GivenTerms(Input):
    def __init__(self, terms: Any, offset: int, are_normal: bool, step: Any = None) -> None:
        """They start at `step`, and then stay with this worker; or else where the module does."""
        super().__init__(0, len(terms), offset)
        self._terms, self._are_normal, self._step = terms, are_normal, step
        self.can_be_cut = step is None

    def run(self, module: Any) -> None:
        feed_terms(self._terms, self.range, self._step or module.entrance(self._are_normal), module.chain.worker)

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        portion = Portion("terms", self.offset + start, self.offset + stop, self._are_normal)
        return portion, terms_between(self._terms, start, stop)


class Jobs(Input):
    def __init__(self, jobs: Any, outbox: Any) -> None:
        super().__init__(0, len(jobs))
        self._jobs, self._outbox = jobs, outbox

    def run(self, module: Any) -> None:
        run_jobs(self._jobs, self.range, self._outbox, module.chain.worker)

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        return Portion("jobs", start, stop), terms_between(self._jobs, start, stop)


class Brackets(Input):
    """Under Keep Brackets. Each worker reads the brackets that it gets from wherever they are."""

    def __init__(self, expression: Any, start: int, stop: int) -> None:
        super().__init__(start, stop)
        self._expression = expression

    def run(self, module: Any) -> None:
        module.feed_outsides(self._expression, self.range)
