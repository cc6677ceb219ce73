"""What a worker has to work through. The end of each input can be cut off, also while its start is at work."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from formc.parallel.definitions import REFERENCES, is_plain
from formc.parallel.member import Member, plain_brackets
from formc.runtime.expressions.expression import Expression
from formc.runtime.expressions.freight import excerpt, is_packed_at
from formc.runtime.parallel.jobs import feed_terms, run_jobs, stretch_of_bracket, terms_between
from formc.runtime.parallel.mirroring import loaded_functions
from formc.runtime.parallel.outbox import Range
from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION

# Guesses, to keep gifts within the allowance
_BYTES_PER_TERM = 256
_BYTES_PER_PACKED_TERM = 32

_NO_REVISION = -1


class Portion(NamedTuple):
    """The description of a cut, from which its receiver makes an input."""

    kind: str  # "terms", "run", "jobs" or "brackets"
    start: int  # its place in the module's whole input
    stop: int
    are_normal: bool = True
    outside: Any = None  # brackets, of which only the contents count


class Input(ABC):
    def __init__(self, start: int, stop: int, offset: int = 0) -> None:
        self.range = Range(start, stop)
        self.offset = offset  # from a position in it to the place in the whole input

    @abstractmethod
    def run(self, module: Any) -> None: ...

    def bytes_per_term(self) -> int:
        return _BYTES_PER_TERM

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
    def __init__(self, expression: Any, offset: int, consume: bool, outside: Any = None) -> None:
        """With the Bracketing `outside`, only the contents of the brackets are input."""
        super().__init__(0, len(expression), offset)
        self._expression, self._consume, self._outside = expression, consume, outside

    def run(self, module: Any) -> None:
        module.feed_terms(self._expression, self.range, self._consume, self._outside)

    def bytes_per_term(self) -> int:
        return _BYTES_PER_PACKED_TERM if self._ends_packed(self.range.stop) else _BYTES_PER_TERM

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        environment = worker.environment
        are_normal = self._expression.revision == environment.revision and not environment.polyfun
        portion = Portion("terms", self.offset + start, self.offset + stop, are_normal, plain_brackets(self._outside))
        if self._ends_packed(stop):
            return portion._replace(kind="run"), excerpt(self._expression, start, stop, self._consume, worker)
        return portion, self._expression.terms_between(start, stop, worker)

    def _ends_packed(self, stop: int) -> bool:
        return is_packed_at(self._expression, stop - 1)


class GivenTerms(Input):
    def __init__(self, terms: Any, offset: int, are_normal: bool, outside: Any = None) -> None:
        super().__init__(0, len(terms), offset)
        self._terms, self._are_normal, self._outside = terms, are_normal, outside

    def run(self, module: Any) -> None:
        feed_terms(self._terms, self.range, module.entrance(self._are_normal, self._outside), module.chain.worker)

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        outside = plain_brackets(self._outside)
        portion = Portion("terms", self.offset + start, self.offset + stop, self._are_normal, outside)
        return portion, terms_between(self._terms, start, stop)


class Jobs(Input):
    def __init__(self, jobs: Any, outbox: Any) -> None:
        super().__init__(0, len(jobs))
        self._jobs, self._outbox = jobs, outbox

    def run(self, module: Any) -> None:
        run_jobs(self._jobs, self.range, self._outbox, module.chain.worker)

    def portion(self, start: int, stop: int, worker: Any) -> tuple[Portion, Any]:
        is_all = stop - start == len(self._jobs)  # so none of them is at work
        return Portion("jobs", start, stop), self._jobs if is_all else terms_between(self._jobs, start, stop)


class Brackets(Input):
    """Under Keep Brackets. Each worker reads the brackets that it gets from wherever they are."""

    def __init__(self, expression: Any, start: int, stop: int) -> None:
        super().__init__(start, stop)
        self._expression = expression

    def run(self, module: Any) -> None:
        module.feed_outsides(self._expression, self.range)


def definition_input(node: Any, worker: Any) -> Input:
    """A definition that only copies an expression or a bracket is read as terms, so that it can be cut."""
    environment = worker.environment
    source: Any = environment.expressions.get(node.value) if node.kind in REFERENCES else None
    if type(source) is not Expression or environment.has_dummies or environment.polyfun or source.polyfun:
        return Definition(node)
    builtins = (environment.evaluator(rank) for rank in loaded_functions(environment) if rank < FIRST_USER_FUNCTION)
    if any(evaluator.varies for evaluator in builtins):  # a definition asks these again, and input does not
        return Definition(node)
    if node.kind == "expression":
        return Share(source, 0, False)
    if source.bracketing is None or not is_plain(node.parts[0], environment):
        return Definition(node)
    if (stretch := stretch_of_bracket(node, worker)) is None:
        return Definition(node)
    share = Share(source, 0, False, source.bracketing)
    share.range = Range(*stretch)
    return share


def given_terms(portion: Portion, terms: Any, member: Member) -> Input:
    """From what the `portion` method of a Share or of GivenTerms has returned."""
    outside = member.bracketing(portion.outside)
    if portion.kind == "terms":
        return GivenTerms(terms, portion.start, portion.are_normal, outside)
    expression = terms.expression(member.worker)
    expression.revision = member.worker.environment.revision if portion.are_normal else _NO_REVISION
    return Share(expression, portion.start, True, outside)
