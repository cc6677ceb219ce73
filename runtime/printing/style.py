"""What the Format statement and its kin have set."""

from __future__ import annotations

from formc.hints import Any, NamedTuple

UNBROKEN = 1 << 60  # a width that no line reaches


class Style(NamedTuple):
    language: str = "normal"  # or c, fortran, fortran90, pfortran, maple, mathematica, reduce
    width: int = 79
    spaces: bool = True
    digits: int = 0  # of `Format float`; 0 keeps fractions
    suffix: str = ""  # makes a number floating point: ".", ".D0", "_dp"
    all_float: bool = False  # small integers get the suffix too
    function_powers: str = "commutingonly"  # or allfunpowers, nofunpowers
    indents_numbers: bool = True  # the opposite of NoSpacesInNumbers
    continuation_lines: int = 15  # in one statement of C or Fortran; 0 for any number
    dot: str = "_"  # in the dot products of C and Fortran
    dictionary: Any = None  # a `runtime.dictionaries.Translation`

    def in_form(self) -> Style:
        """The style of text that FORM itself can read."""
        return self._replace(language="normal", suffix="", all_float=False)
