"""formc compiles FORM programs to Cython extensions and runs them.

    result = formc.run("Symbol x; Local F = (1+x)^`N';", defines={"N": 3})
    for coefficient, factors in result["F"]:
        ...

The names in `__all__` are its Python API, which `docs/python.md` describes. The modules inside are private.
"""

__version__ = "0.1.0"
__all__ = ["Expression", "Factor", "FormError", "Program", "Result", "Session", "Stopped", "Term"]
__all__ += ["compile", "load", "run"]

TYPE_CHECKING = False

if TYPE_CHECKING:
    from formc.api import Expression, Factor, FormError, Program, Result, Session, Stopped, Term, compile, load, run
else:

    def __getattr__(name):
        """The API is imported when it is first used, so that the command starts without it."""
        if name not in __all__:
            raise AttributeError(f"module 'formc' has no attribute {name!r}")
        from formc import api

        return getattr(api, name)

    def __dir__():
        return [*__all__, "__version__"]
