"""The `formc` command. It turns whatever goes wrong into a message and an exit code."""

from __future__ import annotations

import gc
import os
import sys

from formc import __version__
from formc.arguments import UsageError, parse_arguments
from formc.parallel import follow_if_launched

USAGE = """\
usage: formc [options] program ...       a program is name[.frm], name.so or -

  formc prog                   run prog.frm, as `form prog` would
  formc prog -o prog.so        compile it; nothing is run
  formc -w4 -D N=8 prog.so     run it on four threads, with `N' defined
  formc a.so b.so c.frm        a pipeline: global expressions pass on
  mpiexec -n 64 formc prog     run it under MPI

  -q                   print no banner, input or closing time
  -D name[=text]       define a preprocessor variable
  -p, -I folders       look here for include and procedure files
  -l, -f, -C file      copy the output to prog.log; send it there; name the log
  -s folder, -S file   take the setup from folder/form.set, or from the file
  -t, -ts folder       keep temporary files here
  -c, -y               only check the program; only preprocess it
  -w N, -z seconds     use N threads; stop after this time
  -W, -T, -M, -pipe    as in FORM; -v prints the version
  --memory SIZE        stay within, say, 4G; the rest goes to temporary files
  --no-shell           refuse #system, #pipe and #external
  --profile            end with the modules and statements that took the time
  --train              with -o: run the program, and compile what took the time
  --tier TIER          auto (the default), generic or compiled
  --emit-cython DIR    write the generated Cython to this folder
  --help               print this
"""


def main(arguments: list[str] | None = None) -> int:
    """The exit code. No traceback reaches the user, unless FORMC_TRACEBACK is set."""
    try:
        return _obey(sys.argv[1:] if arguments is None else arguments)
    except UsageError as error:
        return _fail(f"{error}\nTry `formc --help`.", 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        # The reader left; keep the interpreter's last flush from complaining about it.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("FORMC_TRACEBACK"):
            raise
        if isinstance(error, MemoryError):
            return _fail("out of memory", 1)
        if isinstance(error, OSError):
            return _fail(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error), 1)
        return _fail(f"internal error: {type(error).__name__}: {error}\nSet FORMC_TRACEBACK=1 to see where.", 70)
    finally:
        if arguments is None:
            gc.freeze()  # the process is about to end, and would first search all its objects for cycles


def _obey(arguments: list[str]) -> int:
    gc.set_threshold(200_000, 20, 20)  # the IR is a great many tuples that live long and form no cycles
    follow_if_launched()
    if "--help" in arguments or arguments == ["-h"]:
        sys.stdout.write(USAGE)
        return 0
    if {"-v", "-vv", "--version"}.intersection(arguments):
        print(_version(in_full="-vv" in arguments))
        return 0
    command = parse_arguments(arguments)
    from formc.command import carry_out

    return carry_out(command)


def _version(in_full: bool) -> str:
    if not in_full:
        return f"formc {__version__}"
    import platform
    from importlib.metadata import version

    parts = "".join(f", {name} {version(name)}" for name in ("Cython", "python-flint"))
    return f"formc {__version__}\nPython {platform.python_version()}{parts}\nArchitecture: {platform.machine()}"


def _fail(message: str, code: int) -> int:
    print(f"formc: {message}", file=sys.stderr)
    return code
