"""Where a program comes from: a file, a library, or text."""

from __future__ import annotations

from formc.hints import TYPE_CHECKING, NamedTuple
from formc.options import Options
from formc.transpiler.preprocessor import Sources

if TYPE_CHECKING:
    from formc.library import Library


class Stage(NamedTuple):
    name: str  # the path, "-" for standard input, or what messages call the text
    library: Library | None = None
    text: str | None = None

    def sources(self, options: Options) -> Sources:
        folders = (options.path, options.include_path)
        if self.library is not None:
            return Sources(self.library.program, *folders, self.library.sources, self.library.folders)
        return Sources(self.name, *folders, None if self.text is None else {self.name: self.text})


def open_stage(path: str) -> Stage:
    if not path.endswith(".so"):
        return Stage(path)
    from formc.library import open_library

    return Stage(path, open_library(path))
