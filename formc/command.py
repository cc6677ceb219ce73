"""Carrying out a command line. Unlike a call from Python, this may change the limits and signals of its process."""

from __future__ import annotations

import os
import sys

from formc.arguments import Command
from formc.hints import BinaryIO
from formc.options import Options
from formc.pipeline import Pipeline, input_may_cure
from formc.runtime.errors import RunError
from formc.runtime.flint.exhaustion import on_exhaustion
from formc.runtime.flint.impatience import end_process_on_interrupt
from formc.session import Session
from formc.stage import open_stage
from formc.timers import Alarm
from formc.transpiler.source import SourceError

_STACK_BYTES = 100 << 20  # Linux leaves at least 128 MB free below the stack of a process


class _Run(Pipeline):
    session: Session

    def prepare(self, session: Session) -> None:
        self.session, session.timer = session, Alarm()
        on_exhaustion(session.abandon, session.budget.is_overdrawn)

    def leave(self, session: Session) -> None:
        if self.passed_on:  # the end of the process frees the last stage sooner
            session.release()


def carry_out(command: Command) -> int:
    """The exit code."""
    options = command.options._replace(mpi=True)
    _deepen_stack()
    end_process_on_interrupt()
    if options.time_limit:
        _limit_time(options.time_limit)
    builds = options.output is not None or options.emit_cython is not None
    try:
        code = _build(command, options) if builds else _run(command, options)[0]
    except (SourceError, RunError) as error:
        code = _fail(error)
    if command.holds and sys.stdin.isatty():
        print("Press Enter to finish", file=sys.stderr)
        sys.stdin.readline()
    return code


def _run(command: Command, options: Options) -> tuple[int, Session]:
    stages = [open_stage(program) for program in command.programs]
    screen = os.dup(sys.stdout.fileno()) if sys.stdout else os.devnull  # None if it was closed from the start
    streams: list[BinaryIO] = [open(screen, "wb", 1 << 16)]  # noqa: SIM115
    try:
        if options.log_file:
            streams.append(open(options.log_file, "wb"))  # noqa: SIM115
        run = _Run(stages, options, streams)
        return run.run(), run.session
    finally:
        for stream in streams:
            stream.close()


def _build(command: Command, options: Options) -> int:
    from formc import building
    from formc.build_tools.toolchain import BuildError

    try:
        if not options.train:
            _warn_of(building.build(options))
            return 0
        building.check_target(options)
        code, session = _run(command, options)
        if not code:
            building.build_trained(options, session)
        return code
    except BuildError as error:
        return _fail(error)


def _warn_of(faults: list[str]) -> None:
    for fault in faults:
        print(f"formc: warning: {fault}", file=sys.stderr)
    if any(map(input_may_cure, faults)):
        print("formc: note: an undeclared name is in order if an earlier stage or Python supplies it", file=sys.stderr)


def _deepen_stack() -> None:
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    if soft != resource.RLIM_INFINITY and soft < _STACK_BYTES:
        wanted = _STACK_BYTES if hard == resource.RLIM_INFINITY else min(_STACK_BYTES, hard)
        resource.setrlimit(resource.RLIMIT_STACK, (wanted, hard))


def _limit_time(seconds: int) -> None:
    def expire(*_: object) -> None:
        raise RunError(f"The time limit of {seconds} seconds has passed")

    Alarm().set(seconds, expire)


def _fail(error: Exception) -> int:
    print(f"formc: {error}", file=sys.stderr)
    return 1
