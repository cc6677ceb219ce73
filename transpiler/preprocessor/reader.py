"""The stack of texts being read, and the echo of the input."""

from __future__ import annotations

from collections.abc import Callable

from formc.transpiler.preprocessor.text import Text, Unit
from formc.transpiler.source import Location, PreprocessorError

MAX_DEPTH = 100_000  # only a recursion without end gets this deep
MAX_VALUE_NESTING = 500
ECHO_WIDTH = 80


class Frame:
    __slots__ = ("echoed", "end", "folder", "is_value", "on_exit", "position", "text", "value_ends")

    def __init__(self, text: Text, folder: str, on_exit: Callable[[], None] | None = None) -> None:
        self.text = text
        self.position = 0
        self.end = len(text.source)
        self.echoed = 0  # the echo has passed this position
        self.folder = folder  # of the file that holds the text, for #appendpath
        self.on_exit = on_exit
        self.is_value = False
        self.value_ends: tuple[int, ...] = ()  # where each value that is being read ends, counted from the frame's end


class Reader:
    def __init__(self, output: Callable[[str], None], quiet: bool) -> None:
        self.comment = "*"
        self.frame = Frame(Text("", "", self.comment), "")
        self.listing = False  # as #- and #+ set it
        self.echoes = False  # the same, but never under -q
        self._outer: list[Frame] = []
        self._output = output
        self._quiet = quiet
        self._files: dict[tuple[str, str], Text] = {}

    @property
    def location(self) -> Location:
        """After an instruction this is the next line, which is where FORM reports the instruction's faults."""
        return self.frame.text.location_at(self.frame.position)

    @property
    def depth(self) -> int:
        return len(self._outer)

    def text_of(self, name: str, path: str, source: str, first_line: int = 1) -> Text:
        """The same Text, with the units that it has cut, for as long as the file stays the same."""
        if "\r" in source:
            source = source.replace("\r\n", "\n")
        text = self._files.get((name, path))
        if text is None or text.source != source:
            text = self._files[name, path] = Text(name, source, self.comment, first_line)
        elif text.comment != self.comment:
            text.use_comment(self.comment)
        return text

    def set_listing(self, listing: bool) -> None:
        if listing and not self.listing:
            self.frame.echoed = max(self.frame.echoed, self.frame.position)
        self.listing = listing
        self.echoes = listing and not self._quiet

    def set_comment(self, comment: str) -> None:
        self.comment = comment
        self.frame.text.use_comment(comment)

    def push(self, frame: Frame) -> None:
        if len(self._outer) >= MAX_DEPTH:
            raise PreprocessorError("Procedures, files or variables call each other without end")
        self._outer.append(self.frame)
        self._enter(frame)

    def push_input(self, frame: Frame, listing: bool) -> None:
        """Read a file or a procedure, after which the listing is as it is now."""
        before, on_exit = self.listing, frame.on_exit

        def leave() -> None:
            self.set_listing(before)
            if on_exit:
                on_exit()

        frame.on_exit = leave
        self.push(frame)
        self.set_listing(listing)

    def push_value(self, value: str, reference: Unit) -> None:
        """Read a variable's value as input. The rest of the line moves with it: the value may begin an instruction."""
        outer = self.frame
        text = outer.text
        line_end = min(text.end_of_line(reference.end), outer.end)
        while text.source.endswith("\\\n", 0, line_end) and line_end < outer.end:
            line_end = text.end_of_line(line_end)
        source = text.context(reference.start) + value + text.source[reference.end : line_end]
        left = line_end - reference.end
        enclosing = tuple([min(end, left) for end in outer.value_ends if end <= outer.end - reference.end])
        if len(enclosing) >= MAX_VALUE_NESTING:
            raise PreprocessorError("A preprocessor variable is defined in terms of itself")
        self.advance(line_end)
        frame = Frame(Text(text.name, source, self.comment, reference.location.line, counts_lines=False), outer.folder)
        frame.position, frame.echoed, frame.is_value = 1, frame.end, True
        frame.value_ends = (*enclosing, left)
        self.push(frame)

    def pop(self) -> bool:
        """Leave the current text; False if it is the program itself."""
        if not self._outer:
            return False
        on_exit = self.frame.on_exit
        self._enter(self._outer.pop())
        if on_exit:
            on_exit()
        return True

    def leave_spent_values(self) -> None:
        """After this, a block that an instruction has just opened lies in the current frame."""
        while self.frame.is_value and self.frame.position >= self.frame.end:
            self.pop()

    def unit(self) -> Unit:
        """Read the next unit of the current frame."""
        frame = self.frame
        unit = frame.text.stepwise(frame.position)
        self.advance(unit.end)
        return unit

    def advance(self, position: int) -> None:
        """Move on, echoing what is passed."""
        self.frame.position = position
        if self.echoes:
            self.echo()

    def jump(self, position: int) -> None:
        """Move in either direction without an echo."""
        frame = self.frame
        frame.position = position
        if not frame.is_value:
            frame.echoed = position

    def echo(self) -> None:
        """Echo up to the end of the line that holds the last character read."""
        frame = self.frame
        if frame.position <= frame.echoed:
            return
        end = frame.text.end_of_line(frame.position - 1)
        lines = frame.text.source[frame.echoed : end].removesuffix("\n").split("\n")
        frame.echoed = end
        chunks = (line[at : at + ECHO_WIDTH] for line in lines for at in range(0, len(line) or 1, ECHO_WIDTH))
        self._output("".join([f"    {chunk}\n" for chunk in chunks]))

    def _enter(self, frame: Frame) -> None:
        self.frame = frame
        if frame.text.comment != self.comment:
            frame.text.use_comment(self.comment)
