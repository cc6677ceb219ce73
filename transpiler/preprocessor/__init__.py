"""FORM's preprocessor: from files to a lazy stream of statements and module ends.

    preprocessor = Preprocessor(Sources("prog.frm"), host)
    for item in preprocessor:  # a SourceStatement or a ModuleEnd
        ...

It sees the run only through a `Host`, and the program's files only through `Sources`.
"""

from formc.transpiler.preprocessor.host import Host, Piece, Terminate, Unknown
from formc.transpiler.preprocessor.preprocessor import Preprocessor
from formc.transpiler.preprocessor.sources import Sources

__all__ = ["Host", "Piece", "Preprocessor", "Sources", "Terminate", "Unknown"]
