"""The stack of texts being read, and the echo of the input."""

from formc.transpiler.location cimport Passage, new_origin
from formc.transpiler.preprocessor.characters cimport Buffer, Chars, find
from formc.transpiler.preprocessor.text cimport value_text

from formc.transpiler.preprocessor import limits
from formc.transpiler.source import PreprocessorError

cdef Py_ssize_t MAX_DEPTH = limits.MAX_DEPTH, MAX_NESTING = limits.MAX_NESTING

cdef enum:
    ECHO_WIDTH = 80
    LONG_LINE = 1024


cdef class Frame:
    cdef int leave(self) except -1:
        """Called when the reader is back in the frame before this one."""
        return 0


cdef class StreamFrame(Frame):
    """Text that arrives in parts. None of them leaves a block open."""

    cdef object parts  # an iterator over the later ones

    cdef bint take_next_part(self) except -1:
        cdef Origin origin = self.first_origin
        source = next(self.parts, None)
        if source is None:
            return False
        passage = Passage(origin.passage.path, source, self.text.line_at(self.text.length))
        self.text, self.position, self.echoed = Text(self.text.name, passage, self.text.comment), 0, 0
        self.origin = self.first_origin = new_origin(passage, origin.prefix, origin.detail, origin.instruction)
        return True


cdef class Reader:
    def __init__(self, output, bint quiet):
        self.comment, self.output, self.quiet = "*", output, quiet
        self.start(Text("", Passage("", ""), self.comment), "")

    @property
    def location(self):
        """After an instruction this is the next line, which is where FORM reports the instruction's faults."""
        cdef Frame frame = self.frame
        return new_location(frame.text.name, frame.text.line_at(frame.position), frame.origin)

    @property
    def depth(self):
        return len(self.outer)

    def start(self, Text text not None, str folder):
        """Read this program from its beginning."""
        self.frame, self.outer = new_frame(text, folder), []
        self.frame.origin = self.frame.first_origin = Origin(text.passage)

    def push_input(self, Text text not None, str folder, str instruction, Location location, bint listing):
        """Read the text that this instruction brings in."""
        self.push(new_frame(text, folder), new_origin(text.passage, instruction, "", location), listing)

    def push_stream(self, str name, parts, str instruction, Location location, bint listing):
        """The same for texts that are asked for one by one."""
        cdef StreamFrame frame = StreamFrame.__new__(StreamFrame)
        frame.text, frame.folder = Text(name, Passage(name, ""), self.comment), self.frame.folder
        frame.parts = iter(parts)
        self.push(frame, new_origin(frame.text.passage, instruction, "", location), listing)

    def unwind(self):
        """Go back to the program's own text, outside its loops."""
        while self.outer:
            leave_frame(self)
        self.frame.origin = self.frame.first_origin

    def set_comment(self, str comment not None):
        self.comment = comment
        self.frame.text.use_comment(comment)

    cpdef set_listing(self, bint listing):
        if listing and not self.listing:
            self.frame.echoed = max(self.frame.echoed, self.frame.position)
        self.listing = listing
        self.echoes = listing and not self.quiet

    cdef int push(self, Frame frame, Origin origin, bint listing) except -1:
        if len(self.outer) >= MAX_DEPTH:
            raise PreprocessorError(
                f"Procedures, files or variables call each other without end: the limit is {MAX_DEPTH} levels"
            )
        frame.origin = frame.first_origin = origin
        frame.listing_before, frame.open_files = self.listing, self.frame.open_files
        self.outer.append(self.frame)
        enter(self, frame)
        self.set_listing(listing)
        return 0

    cdef int push_value(self, str value, Unit reference) except -1:
        """Read a variable's value as input. The rest of the line moves with it: the value may begin an instruction."""
        cdef Frame frame, outer = self.frame
        cdef Text text = outer.text
        cdef Buffer source = Buffer.__new__(Buffer)
        cdef unsigned char context = text.context(reference.start)
        cdef Py_ssize_t end, line_end = text.end_of_line(reference.end)
        while line_end < text.length and text.s[line_end - 2] == c'\\':
            line_end = text.end_of_line(line_end)
        cdef Py_ssize_t left = line_end - reference.end
        ends = [min(end, left) for end in outer.value_ends or () if end <= text.length - reference.end]
        if len(ends) >= MAX_NESTING:
            raise PreprocessorError(
                f"A preprocessor variable is defined in terms of itself: the limit is {MAX_NESTING} levels"
            )
        source.add(&context, 1)
        source.add_text(value)
        source.add(text.s + reference.end, left)
        self.advance(line_end)
        if left > LONG_LINE and line_end == text.length and outer.value_ends and outer.origin is outer.first_origin:
            leave_frame(self)  # it is spent and holds no loop; each variable on the line would add such a copy
        frame = new_frame(value_text(text, source.text(), reference.line), outer.folder)
        frame.position, frame.echoed, frame.value_ends = 1, source.size, (*ends, left)
        return self.push(frame, outer.origin, self.listing)

    cpdef bint pop(self) except -1:
        """Go on to the text that follows the current one; False if that is the program itself."""
        cdef Frame frame = self.frame
        if not self.outer:
            return False
        if type(frame) is StreamFrame and frame.position >= frame.text.length and (<StreamFrame>frame).take_next_part():
            return True
        leave_frame(self)
        return True

    cpdef leave_spent_values(self):
        """After this, a block that an instruction has just opened lies in the current frame."""
        while self.frame.value_ends is not None and self.frame.position >= self.frame.text.length:
            self.pop()

    cdef Unit unit(self):
        """Read the next unit of the current frame."""
        cdef Unit unit = self.frame.text.unit(self.frame.position, False)
        self.advance(unit.end)
        return unit

    cdef int echo(self) except -1:
        """Echo up to the end of the line that holds the last character read."""
        cdef Frame frame = self.frame
        cdef Chars s = frame.text.s
        cdef Py_ssize_t stop, at = frame.echoed
        if frame.position <= at:
            return 0
        cdef Buffer lines = Buffer.__new__(Buffer)
        frame.echoed = frame.text.end_of_line(frame.position - 1)
        while at < frame.echoed:
            stop = find(s, c'\n', at, min(at + ECHO_WIDTH, frame.echoed))
            lines.add(<Chars>b"    ", 4)
            lines.add(s + at, stop - at)
            lines.add(<Chars>b"\n", 1)
            at = stop + (s[stop] == c'\n')
            if lines.size > 1 << 15 or at >= frame.echoed:
                self.output(lines.text())
                lines.size = 0
        return 0


cdef Frame new_frame(Text text, str folder):
    cdef Frame frame = Frame.__new__(Frame)
    frame.text, frame.folder = text, folder
    return frame


cdef int enter(Reader reader, Frame frame) except -1:
    reader.frame = frame
    if frame.text.comment != reader.comment:
        frame.text.use_comment(reader.comment)
    return 0


cdef int leave_frame(Reader reader) except -1:
    cdef Frame left = reader.frame
    enter(reader, reader.outer.pop())
    if left.value_ends is None:
        reader.set_listing(left.listing_before)
    return left.leave()
