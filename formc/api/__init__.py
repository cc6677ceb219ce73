"""The Python API, which users reach through `formc` itself. It runs the same `Pipeline` as the command line does."""

from formc.api.errors import FormError, Stopped
from formc.api.expression import Expression
from formc.api.interactive import Session
from formc.api.programs import Program, compile, load, run
from formc.api.results import Result
from formc.api.terms import Factor, Term

__all__ = ["Expression", "Factor", "FormError", "Program", "Result", "Session", "Stopped", "Term"]
__all__ += ["compile", "load", "run"]
