"""#setrandom."""

from __future__ import annotations

from formc.directives import Area
from formc.runtime.functions.randomness import generator_of
from formc.transpiler.source import Location, SourceError


class Directives(Area):
    def instruction_setrandom(self, text: str, location: Location) -> None:
        seed = text.strip()
        if not (seed.isascii() and seed.isdigit()) or len(seed) > 1000:
            raise SourceError("proper syntax is #SetRandom number")
        generator_of(self.session.environment).state = int(seed) % 2**64
