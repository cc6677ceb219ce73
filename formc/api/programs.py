"""Loading, compiling and running whole programs."""

from __future__ import annotations

import os
import warnings
from types import ModuleType
from typing import Unpack

from formc.api.errors import ErrorsForUsers, FormError, form_error
from formc.api.request import Path, Request, RunOptions
from formc.api.results import Result, take_result
from formc.api.text import decoded, encoded
from formc.diagnostics import Diagnosis
from formc.options import Options, with_extension
from formc.pipeline import Pipeline, input_may_cure
from formc.session import Session
from formc.stage import Stage, open_stage


class Program:
    """What `load` and `compile` give. It holds nothing of any run, so threads may share it."""

    __module__ = "formc"

    def __init__(self, stage: Stage) -> None:
        self._stage = stage

    def run(self, **options: Unpack[RunOptions]) -> Result:
        """The same as `formc.run(program, ...)`."""
        return run(self, **options)

    def __repr__(self) -> str:
        return f"<{'compiled ' * (self._stage.library is not None)}Program {self._stage.name}>"


Source = Path | Program | ModuleType


def load(source: Source) -> Program:
    """A program, as it is: FORM text, the path of a `.frm` file or of a library, or an imported library.

    A string is text if it has a semicolon or a line break. A library is read now, a `.frm` file by each run.
    """
    if isinstance(source, Program):
        return source
    if isinstance(source, str) and (";" in source or "\n" in source):
        text = encoded(source.removeprefix("\ufeff"))
        return Program(Stage("<text>", text=f"{text}\n.end\n"))
    if isinstance(source, ModuleType):
        if not (path := getattr(source, "__file__", None) or "").endswith(".so"):
            raise TypeError(f"the module {source.__name__} is not a library that formc made")
        source = path
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"a program is FORM text, a path, a Program or a library; not {type(source).__name__}")
    path = with_extension(os.fsdecode(source))
    if isinstance(source, str) and (source[:1] in "#" or "=" in source) and not os.path.exists(path):
        raise FormError(f"Cannot open file {path}. To count as FORM text, it needs a semicolon or a line break")
    with ErrorsForUsers():
        return Program(open_stage(path))


def run(program: Source, /, *later: Source, **options: Unpack[RunOptions]) -> Result:
    """Run a program, or a pipeline of several, and return the expressions that the last one ends with.

    defines            preprocessor variables, as with -D
    inputs             expressions, text, numbers or SymPy objects by name; the program finds them stored
    workers            the number of threads
    memory             the budget, in bytes or like "4G"
    path               folders to search for include and procedure files
    temporary_folder   where what exceeds the budget goes
    output             a text file for what the program prints, instead of sys.stdout
    quiet              False prints the banner, the input and statistics
    shell              False refuses #system, #pipe and #external
    timeout, stop      seconds, or a threading.Event, after which the run raises Stopped
    mpi                True spreads the run over the ranks of mpiexec

    A fault raises FormError.
    """
    return _Run([load(source)._stage for source in (program, *later)], Request(options)).finish()


def compile(
    source: Path | Program, target: Path | None = None, *, train: bool = False, **options: Unpack[RunOptions]
) -> Program:
    """Compile a program's kernels, which takes a C compiler, and embed its files. `target` names a library to write.

    Of the options of `run`, `defines` and `path` stay with the program. The others matter only with `train`, which
    runs the program once and compiles the statements that took its time.
    """
    import tempfile

    stage, request = load(source)._stage, Request(options)
    with tempfile.TemporaryDirectory(prefix="formc-") as folder, ErrorsForUsers():
        path = os.path.join(folder, "program.so") if target is None else os.fspath(target)
        request.options = request.options._replace(program=stage.name, output=path, train=train)
        _build(stage, request)
        compiled = open_stage(path)
    return Program(compiled if target else compiled._replace(name=stage.name))


def _build(stage: Stage, request: Request) -> None:
    from formc import building
    from formc.build_tools.toolchain import BuildError

    options: Options = request.options
    building.check_target(options)
    try:
        if options.train:
            training = _Run([stage], request)
            training.finish()
            building.build_trained(options, training.session)
            return
        for fault in building.build(options, stage.sources(options)):
            if input_may_cure(fault):  # and those after it may follow from it
                break
            warnings.warn(decoded(fault), stacklevel=3)
    except BuildError as error:
        raise FormError(str(error)) from None


class _Run(Pipeline):
    session: Session
    result: Result

    def __init__(self, stages: list[Stage], request: Request) -> None:
        super().__init__(stages, request.options, request.streams)
        self.request = request
        self.passed_on = list(request.inputs)
        self.faults: list[Diagnosis] = []

    def finish(self) -> Result:
        with ErrorsForUsers():
            if self.run():
                raise form_error(self.faults)
        return self.result

    def prepare(self, session: Session) -> None:
        self.session, session.faults = session, self.faults
        self.request.supervise(session)

    def conclude(self, session: Session) -> None:
        session.mention(" ".join(session.unread))  # an input that nothing has used is stored like any other
        self.result = take_result(session)
