"""#do. A loop is not copied: its end moves the reader back to its beginning."""

cimport cython

from formc.transpiler.location cimport Location, Origin, new_origin
from formc.transpiler.preprocessor.calculator cimport evaluate, parse_integer
from formc.transpiler.preprocessor.characters cimport (
    Chars, after_alphanumerics, after_blanks, chars, is_letter, stripped
)
from formc.transpiler.preprocessor.outline cimport DO_BLOCK, PROCEDURE_BLOCK, next_marker
from formc.transpiler.preprocessor.reader cimport Frame, Reader
from formc.transpiler.preprocessor.state cimport Block, State
from formc.transpiler.preprocessor.substitution cimport Substitution
from formc.transpiler.preprocessor.text cimport Text, Unit
from formc.transpiler.preprocessor.variables cimport Variable

from formc.transpiler.preprocessor.built_in import Undefined
from formc.transpiler.preprocessor.state import Recoverable
from formc.transpiler.source import PreprocessorError

cdef str IMPROPER = "Improper syntax in do loop instruction"


@cython.final
cdef class Loop(Block):
    cdef public object values  # an iterator
    cdef str name, heading
    cdef Location location
    cdef Origin outside
    cdef Frame frame
    cdef Text text
    cdef Py_ssize_t depth, body, faults
    cdef bint listing

    cdef int abandon(self, State state) except -1:
        state.variables.undefine(self.name)
        return 0


@cython.final
cdef class Count:
    """Each round goes on from the variable's present value, and reads the $-variables among the bounds anew."""

    cdef Substitution substitution
    cdef str name, text
    cdef object value, last, increment  # the bounds are numbers or the names of $-variables

    def __init__(self, State state, str name, str first, str last, str increment="1"):
        self.substitution, self.name = state.substitution, name
        self.value = self.current(parse_bound(first), "first")
        self.last, self.increment = parse_bound(last), parse_bound(increment)

    def __iter__(self):
        return self

    def __next__(self):
        cdef Variable variable
        step = self.current(self.increment, "third")
        if self.text is not None:
            variable = <Variable>self.substitution.variables.visible.get(self.name)
            if variable is not None and variable.value is not self.text:
                redefined = parse_integer(variable.value)
                self.value = self.value if redefined is None else redefined
            self.value += step
        if (self.current(self.last, "second") - self.value) * step < 0:  # with a step of zero, only #breakdo ends it
            raise StopIteration
        self.text = str(self.value)
        return self.text

    cdef current(self, bound, str ordinal):
        if type(bound) is int:
            return bound
        try:
            number = parse_integer(self.substitution.dollar(bound).replace(" ", ""))
        except Undefined:
            raise PreprocessorError(f"{bound} is undefined in {ordinal} parameter in #do instruction") from None
        if number is None:
            raise PreprocessorError(
                f"{bound} does not evaluate to an integer in {ordinal} parameter in #do instruction"
            )
        return number


cdef parse_bound(str text):
    text = stripped(text)
    bound = text if text.startswith("$") else evaluate(text)
    if bound is None:
        raise Recoverable(IMPROPER)
    return bound


def begin_loop(State state, Unit unit):
    state.reader.leave_spent_values()
    try:
        name, values = parse_loop(state, state.expand(unit.text))
        first = next(values, None)
    except Recoverable:
        skip_body(state)
        raise
    if first is None:
        skip_body(state)
    else:
        enter(state, name, first, values)


cpdef Loop enter(State state, str name, str first, values):
    cdef Reader reader = state.reader
    cdef Loop loop = Loop.__new__(Loop)
    loop.kind, loop.name, loop.values, loop.heading = DO_BLOCK, name, values, f"#do {name} = "
    loop.frame, loop.text = reader.frame, reader.frame.text
    loop.depth, loop.body = len(reader.outer), reader.frame.position
    loop.location, loop.outside = state.instruction_location, reader.frame.origin
    loop.listing, loop.faults = reader.listing, state.faults
    state.blocks.append(loop)
    state.variables.define(name, first)
    loop.frame.origin = new_origin(loop.outside.passage, loop.heading, first, loop.location)
    return loop


cpdef tuple parse_loop(State state, str text):
    """The name of the variable, and its values."""
    cdef Chars s = chars(text)
    cdef Py_ssize_t name_end = after_alphanumerics(s, 0), equals = after_blanks(s, name_end)
    if not is_letter(s[0]) or s[equals] != c'=':
        raise Recoverable(IMPROPER if is_letter(s[0]) else "Improper name for do loop variable")
    cdef str name = text[:name_end], field = text[after_blanks(s, equals + 1):].rstrip(" \t;")
    if field.startswith("{") and field.endswith("}"):
        return name, iter(state.split(field[1:len(field) - 1]))
    bounds = field.split(",")
    if len(bounds) in (2, 3) and not field.startswith("["):
        return name, Count(state, name, *bounds)
    terms = state.host.terms(field) if is_letter(chars(field)[0]) or field.startswith("[") else None
    if terms is None:
        raise Recoverable(IMPROPER)
    return name, iter(terms)


def end_loop(State state, Unit unit):
    cdef Loop loop = state.innermost(DO_BLOCK, "#enddo without #do", unit.name)
    cdef Reader reader = state.reader
    while len(reader.outer) > loop.depth and reader.frame.value_ends is not None:
        reader.pop()
    next_round(state, loop)


cdef int next_round(State state, Loop loop) except -1:
    """The reader stands after the #enddo."""
    check_frame(state, loop)
    if state.faults > loop.faults:
        state.host.message("++++Errors in Loop")
        return finish(state, loop)
    value = next(loop.values, None)
    if value is None:
        return finish(state, loop)
    state.variables.redefine(loop.name, value)
    loop.frame.origin = new_origin(loop.outside.passage, loop.heading, value, loop.location)
    state.reader.set_listing(False)
    state.reader.jump(loop.body)
    return 0


cdef int check_frame(State state, Loop loop) except -1:
    if state.reader.frame is not loop.frame or loop.frame.text is not loop.text:
        raise PreprocessorError("#do and its #enddo must stand in the same file, procedure or variable")
    return 0


cdef int finish(State state, Loop loop) except -1:
    state.blocks.pop()
    state.variables.undefine(loop.name)
    state.reader.set_listing(loop.listing)
    loop.frame.origin = loop.outside
    return 0


cpdef skip_body(State state):
    """Move, without an echo, past the #enddo of the loop that is open here."""
    state.reader.jump(after_loop(state.reader.frame.text, state.reader.frame.position))


cdef Py_ssize_t after_loop(Text text, Py_ssize_t body) except -1:
    cdef Py_ssize_t marker = next_marker(text, DO_BLOCK, body, False)
    if marker == text.length:
        raise PreprocessorError(f"Missing #enddo, Should match line {text.line_at(body)}")
    return text.end_of_line(marker)


def leave_round(State state, Unit unit):
    """#breakdo and #continuedo."""
    cdef Loop loop = enclosing_loop(state, unit)
    if loop is None:
        return
    while state.blocks[len(state.blocks) - 1] is not loop:
        (<Block>state.blocks.pop()).abandon(state)
    while len(state.reader.outer) > loop.depth:
        state.reader.pop()
    check_frame(state, loop)
    state.reader.jump(after_loop(loop.text, loop.body))
    if unit.name == "breakdo":
        finish(state, loop)
    else:
        next_round(state, loop)


cpdef Loop enclosing_loop(State state, Unit unit):
    """The loop that #breakdo or #continuedo names by its level; None for level 0."""
    cdef Block block
    cdef bint in_procedure = False
    cdef Py_ssize_t passed = 0
    levels = parse_integer(state.expand(unit.text).strip(" \t;") or "1")
    if levels is None or levels < 0:
        raise Recoverable(f"Improper syntax of #{unit.name} instruction")
    for block in reversed(state.blocks):
        in_procedure |= block.kind == PROCEDURE_BLOCK
        passed += block.kind == DO_BLOCK
        if passed and passed >= levels:
            if levels and in_procedure:
                raise Recoverable(f"Trying to jump out of a procedure with a #{unit.name} instruction")
            return block if levels else None
    if passed:
        raise PreprocessorError(f"Too many loop levels requested in #{unit.name} instruction")
    raise Recoverable(f"#{unit.name} without #do")
