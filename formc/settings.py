"""What On, Off and the setup parameters have set."""

from __future__ import annotations

from formc.options import Options

_ON_AT_FIRST = frozenset(
    ("statistics", "warnings", "finalstats", "flint", "compress", "propercount", "lowfirst", "parallel", "threads")
)
_SORT_MODES = ("lowfirst", "highfirst", "powerfirst")

# The setup parameters that give a switch its first state.
_SWITCH_PARAMETERS = ("nospacesinnumbers", "oldfactarg", "oldgcd", "oldorder", "oldprfsign", "totalsize", "wtimestats")
_SWITCH_OF_VETO = {"nwritestatistics": "statistics", "nwritefinalstatistics": "finalstats"}


class Settings:
    """Switches go by the full lower-case keywords of `transpiler.statements.settings`."""

    def __init__(self, options: Options) -> None:
        self.setup: dict[str, str] = {}  # the parameters of `form.set` and `#:` lines, by lower-case name
        self._first = set(_ON_AT_FIRST)
        if options.wall_clock:
            self._first.add("wtimestats")
        if options.total_size:
            self._first.add("totalsize")
        if not options.statistics:
            self._first.remove("statistics")
        self._on, self._global = set(self._first), set(self._first)

    def is_on(self, keyword: str) -> bool:
        return keyword in self._on

    @property
    def sort_mode(self) -> str:
        return next(mode for mode in _SORT_MODES if mode in self._on)

    def switch(self, keyword: str, on: bool) -> None:
        if keyword in _SORT_MODES:
            self._on.difference_update(_SORT_MODES)
            self._on.add(keyword if on else "lowfirst" if keyword == "highfirst" else "highfirst")
        elif on:
            self._on.add(keyword)
        else:
            self._on.discard(keyword)

    def take_parameter(self, name: str, value: str) -> None:
        self.setup[name] = value
        word = value.strip().lower()
        if name in _SWITCH_PARAMETERS:
            self.switch(name, word in ("on", "1"))
        elif name in _SWITCH_OF_VETO:
            self.switch(_SWITCH_OF_VETO[name], word in ("off", "0"))
        elif name == "sorttype" and word in _SORT_MODES:
            self.switch(word, True)
        self._first, self._global = set(self._on), set(self._on)

    def make_global(self) -> None:
        self._global = set(self._on)

    def restore_global(self) -> None:
        self._on = set(self._global)

    def clear(self) -> None:
        self._on, self._global = set(self._first), set(self._first)
