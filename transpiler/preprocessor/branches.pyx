"""#if and #switch. A branch that is not taken is jumped over, so the main loop never sees it."""

from formc.transpiler.preprocessor.characters cimport before_blanks, contains, find, stripped
from formc.transpiler.preprocessor.conditions cimport holds
from formc.transpiler.preprocessor.outline cimport IF_BLOCK, SWITCH_BLOCK, next_marker, outline_of
from formc.transpiler.preprocessor.reader cimport Frame, Reader
from formc.transpiler.preprocessor.state cimport State, new_block
from formc.transpiler.preprocessor.text cimport REFERENCE, Text, Unit

from formc.transpiler.source import PreprocessorError, SourceError


cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object)


cpdef bint test(State state, str name, str text) except -1:
    """The condition of #if, #elseif, #ifdef or #ifndef."""
    if not PyUnicode_IS_ASCII(text):
        from formc.transpiler.preprocessor.typography import check_condition

        check_condition(text, state.instruction_location)
    if name == "ifdef" or name == "ifndef":
        return (len(stripped(state.substitution.expand(text, False, True))) > 0) == (name == "ifdef")
    return holds(state.expand(text), state.substitution)


def begin_if(State state, Unit unit):
    cdef bint taken
    state.blocks.append(new_block(IF_BLOCK))
    taken = test(state, unit.name, unit.text)
    while not taken:
        unit = next_branch(state)
        if unit is None:
            return
        condition = condition_of(unit)
        taken = condition is None or test(state, "if", condition)


cpdef Unit next_branch(State state):
    """Read past the next #else or #elseif. If #endif comes first, the block is closed and the result is None."""
    cdef Unit branch = skip(state, IF_BLOCK, False)
    if branch is None or branch.name == "endif":
        state.blocks.pop()
        return None
    state.instruction_location = state.reader.location_of(branch)
    return branch


cpdef str condition_of(Unit branch):
    """The condition of #elseif or of `#else if`; None for a plain #else."""
    if branch.name == "elseif":
        return branch.text
    return branch.text[2:] if branch.text and branch.text[:2].lower() == "if" else None


def leave_branch(State state, Unit unit):
    """#else or #elseif at the end of the branch that was taken."""
    if not state.innermost(IF_BLOCK, "#{name} without corresponding #if", unit.name).surveyed:
        skip(state, IF_BLOCK, True)
        state.blocks.pop()


def end_if(State state, Unit unit):
    state.innermost(IF_BLOCK, "#endif without corresponding #if", unit.name)
    state.blocks.pop()


cdef Unit skip(State state, int kind, bint closing):
    """Read past the next marker of the innermost block, or past its last. None if the program ends first."""
    cdef Reader reader = state.reader
    cdef Py_ssize_t marker
    while True:
        marker = next_marker(reader.frame.text, kind, reader.frame.position, closing)
        if marker < reader.frame.text.length:
            reader.advance(marker)
            return reader.unit()
        if not leave_frame(state, kind):
            return None


cdef bint leave_frame(State state, int kind) except -1:
    """A block may go on after the file or the variable that opened it, but not after a procedure."""
    cdef Py_ssize_t open_blocks = len(state.blocks)
    state.reader.advance(state.reader.frame.text.length)
    if not state.reader.pop():
        state.ends_in_block = True
        return False
    if len(state.blocks) < open_blocks:
        raise PreprocessorError("Missing #endif" if kind == IF_BLOCK else "Missing #endswitch")
    return True


def begin_switch(State state, Unit unit):
    select_case(state, state.expand(unit.text))


cpdef select_case(State state, str text):
    """Move to the first #case with this label, or to a #default that comes before it."""
    cdef Reader reader = state.reader
    cdef Frame frame
    cdef Unit found
    cdef Py_ssize_t position
    cdef dict cases
    wanted = label(text)
    state.blocks.append(new_block(SWITCH_BLOCK))
    while True:
        frame = reader.frame
        cases, stop = case_table(frame.text, frame.position)
        position = cases.get(wanted, stop)
        if position >= frame.text.length:
            if not leave_frame(state, SWITCH_BLOCK):
                return
            continue
        reader.advance(position)
        found = reader.unit()
        if found.kind == REFERENCE:
            read_cases_in_variable(state, found)
        elif found.name == "endswitch":
            state.blocks.pop()
            return
        elif found.name == "default" or label(state.expand(found.text)) == wanted:
            return


cdef tuple case_table(Text text, Py_ssize_t start):
    """The positions of the literal cases from here on, up to the first line that needs more than a look-up."""
    cdef dict cases, tables = outline_of(text).case_tables
    cdef Py_ssize_t marker, stop, position = start
    cdef Unit case
    if (known := tables.get(start)) is not None:
        return known
    cases = {}
    while True:
        marker = next_marker(text, SWITCH_BLOCK, position, False)
        stop = leading_reference(text, position, marker)
        if stop < marker or marker == text.length:
            break
        case = text.unit(marker, False)
        if case.name != "case" or contains(case.text, c"'") or contains(case.text, c'{'):
            break
        cases.setdefault(label(case.text), marker)
        position = case.end
    return tables.setdefault(start, (cases, stop))


cdef Py_ssize_t leading_reference(Text text, Py_ssize_t start, Py_ssize_t marker) except -1:
    """The first variable that begins a line outside any inner #switch, as its value may hold a #case; else `marker`."""
    cdef Py_ssize_t line, at = find(text.s, c'`', start, marker)
    while at < marker:
        line = before_blanks(text.s, start, at)
        if line and text.s[line - 1] == c'\n' and next_marker(text, SWITCH_BLOCK, at, False) == marker:
            break
        at = find(text.s, c'`', at + 1, marker)
    return at


cdef read_cases_in_variable(State state, Unit reference):
    if reference.text.endswith(("++'", "--'")):
        return
    try:
        value = state.substitution.value(state.substitution.name_in(reference.text))
    except SourceError:
        return  # it may exist only in the case that this line belongs to
    if contains(value, c'#'):
        state.reader.push_value(value, reference)


cdef str label(str text):
    text = text.strip(" \t;")
    cdef Py_ssize_t last = len(text) - 1
    return text[1:last] if last > 0 and text[0] == '"' and text[last] == '"' else text


def fall_through(State state, Unit unit):
    """#case or #default, reached from the case above."""
    state.innermost(SWITCH_BLOCK, "{Name} without corresponding Switch", unit.name)


def break_switch(State state, Unit unit):
    if not state.innermost(SWITCH_BLOCK, "Break without corresponding Switch", unit.name).surveyed:
        skip(state, SWITCH_BLOCK, True)
        state.blocks.pop()


def end_switch(State state, Unit unit):
    state.innermost(SWITCH_BLOCK, "EndSwitch without corresponding Switch", unit.name)
    state.blocks.pop()
