"""Characters that a PDF or a word processor puts in place of FORM's own, and that look the same."""

from __future__ import annotations

import re

from formc.transpiler.source import Location, PreprocessorError, SourceError

_LOOKALIKES = {
    "\u2212": ("a typographic minus", "write -"),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\ufe63\uff0d", ("a typographic dash", "write - for a minus")),
    **dict.fromkeys("\u2018\u201a\u201b\u2035", ("a typographic quote", "write `")),
    **dict.fromkeys("\u2019\u2032\u02bc\u00b4", ("a typographic quote", "write '")),
    **dict.fromkeys("\u201c\u201d\u201e\u201f\u2033\u00ab\u00bb", ("a typographic quote", 'write "')),
    **dict.fromkeys("\u00a0\u202f\u2007", ("a non-breaking space", "write an ordinary blank")),
    **dict.fromkeys(
        "\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u2028\u2029\u205f\u3000",
        ("a typographic space", "write an ordinary blank"),
    ),
    **dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ("an invisible character", "delete it")),
    **dict.fromkeys("\u00d7\u00b7\u2217\u22c5", ("a typographic multiplication sign", "write *")),
    **dict.fromkeys("\u2044\u2215\u00f7", ("a typographic division sign", "write /")),
    **dict.fromkeys("\u02c6\u2303", ("a typographic circumflex", "write ^")),
    **dict.fromkeys("\u02dc\u223c", ("a typographic tilde", "write ~")),
    **dict.fromkeys("\u2026\u22ef", ("a typographic ellipsis", "write ...")),
    **dict.fromkeys("\ufb00\ufb01\ufb02\ufb03\ufb04", ("a ligature", "write its letters one by one")),
}
# Any character may stand in a string, in a [name], and in the name of a file.
_FREE_TEXT = r'"(?:[^"\\]|\\.)*+"|\[[^\[\]]*+\]|(?i:^(?:save|load)\b.*|^f?p(?:rint)?(?:table)?[ ,]*<[^<>]*>)'
_SUSPECT = re.compile(f"{_FREE_TEXT}|([\x80-\xff]+)", re.S)


def _first_lookalike(text: str) -> tuple[str, str] | None:
    """Its bytes, and a sentence that names it. Text that is no UTF-8 is taken to come from Windows."""
    for match in _SUSPECT.finditer(text):
        content = (match[1] or "").encode("latin-1")
        encoding = "utf-8" if content.decode("utf-8", "ignore").encode() == content else "cp1252"
        for character in content.decode(encoding, "ignore"):
            if character in _LOOKALIKES:
                name, remedy = _LOOKALIKES[character]
                return character.encode(encoding).decode("latin-1"), f"Found {name} (U+{ord(character):04X}); {remedy}"
    return None


def check_statement(text: str, start: Location, end: Location, comment: str) -> None:
    """The error has the line that holds the character, unless a variable or another file brought that in."""
    found = _first_lookalike(text)
    if found is None:
        return
    in_one_text = start.origin and end.origin and start.origin.passage is end.origin.passage
    lines = map(start.source_line, range(end.line - start.line + 1 if in_one_text else 0))
    offset = next((offset for offset, line in enumerate(lines) if line and _in_code(line, comment) == found), 0)
    raise SourceError(found[1], Location(start.file, start.line + offset, start.origin))


def check_condition(text: str, location: Location) -> None:
    """Such a character would turn a number into a word, and the comparison would go on in silence."""
    if found := _first_lookalike(text):
        raise PreprocessorError(found[1], location)


def add_hint(error: SourceError, line: str, comment: str) -> None:
    if (found := _in_code(line, comment)) and "(U+" not in error.message:
        error.message = f"{found[1]}. {error.message}"


def _in_code(line: str, comment: str) -> tuple[str, str] | None:
    if line.isascii():
        return None
    return _first_lookalike(re.sub(rf"(?:^|;[ \t]*){re.escape(comment)}.*", "", line))
