"""Running programs one after another, each with the global expressions that the one before has left.

Every run is a pipeline, if mostly of one stage, whether the command line or the Python API asks for it.
"""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, BinaryIO
from formc.options import Options
from formc.session import Session
from formc.stage import Stage

if TYPE_CHECKING:
    from collections.abc import Sequence

    from formc.inputs import Input


class Pipeline:
    """A subclass may watch over each stage in `prepare`, and take the last one's results in `conclude`."""

    def __init__(self, stages: Sequence[Stage], options: Options, streams: Sequence[BinaryIO]) -> None:
        self.stages, self.options, self.streams = stages, options, streams
        self.passed_on: list[Input] = []  # what the next stage starts with

    def run(self) -> int:
        """The exit code of the first stage that fails, or 0. A program that cannot be found raises SourceError."""
        if len(self.stages) > 1:  # better now than after hours of the first
            for stage in self.stages:
                if stage.name != "-":
                    stage.sources(self.options).main()
        budget = None  # one for all, since it covers what is passed on
        for number, stage in enumerate(self.stages, 1):
            session = Session(self.options._replace(program=stage.name), self.streams, stage, budget)
            budget = session.budget
            session.inputs, self.passed_on = self.passed_on, []
            try:
                self.prepare(session)
                if code := session.execute(self.conclude if number == len(self.stages) else self._pass_on):
                    return code
            finally:
                self.leave(session)
        return 0

    def prepare(self, session: Session) -> None:
        """The stage is about to start."""

    def conclude(self, session: Session) -> None:
        """The last stage has run to its end, and is not yet closed."""

    def leave(self, session: Session) -> None:
        session.release()

    def _pass_on(self, session: Session) -> None:
        from formc.inputs import has_value, portable_of

        only_checks = self.options.check_only or self.options.preprocess_only  # then names pass on without values
        entries = [entry for entry in session.catalogue if entry.is_global and (only_checks or has_value(entry))]
        portables = [portable_of(entry, session) for entry in entries]
        self.passed_on = [*portables, *session.unread.values()]


def input_may_cure(fault: str) -> bool:
    """A program is compiled without knowing what it will be given."""
    return "Undeclared variable" in fault
