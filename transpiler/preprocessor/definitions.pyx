"""#define, #redefine and #undefine."""

from formc.transpiler.preprocessor.characters cimport (
    Buffer, Chars, after_blanks, after_word, chars, closing_quote, find, is_letter, piece, stripped
)
from formc.transpiler.preprocessor.state cimport State
from formc.transpiler.preprocessor.text cimport Unit
from formc.transpiler.preprocessor.variables cimport Variable

from formc.transpiler.preprocessor.state import Recoverable


def define(State state, Unit unit):
    cdef Py_ssize_t quote = find(chars(unit.text), c'"', 0, len(unit.text))  # only the value may delay a variable
    text = state.expand(unit.text[:quote]) + state.expand(unit.text[quote:], True)
    assign_variable(state, text, unit.name == "redefine")


cpdef Variable assign_variable(State state, str text, bint redefine):
    """The text is `name`, `name "value"` or `name(a,b) "value"`."""
    cdef Chars s = chars(text)
    if not (is_letter(s[0]) or s[0] == c'?'):
        raise Recoverable("Illegally formed name of preprocessor variable")
    cdef Py_ssize_t end, length = len(text), at = after_word(s, 1)
    cdef str name = text[:at], field = None, value = "1"
    if s[at] == c'(' and (end := find(s, c')', at, length)) < length:
        field, at = text[at + 1:end], end + 1
    at = after_blanks(s, at)
    if s[at] == c'"' and (end := closing_quote(s, at, length)) < length:
        value = unescaped(s, at + 1, end)
    elif at < length:
        raise Recoverable(f'Illegal string for preprocessor variable {name}. Forgotten double quotes (") ?')
    parameters = () if field is None else parse_parameters(field)
    if redefine:
        return state.variables.redefine(name, value, parameters)
    return state.variables.define(name, value, parameters)


cdef tuple parse_parameters(str field):
    parameters = tuple([stripped(parameter) for parameter in field.split(",")])
    for parameter in parameters:
        if not parameter.isalnum():
            raise Recoverable("Illegally formed name of argument of preprocessor definition")
    return parameters


cdef str unescaped(Chars s, Py_ssize_t start, Py_ssize_t end):
    """Only a quote and an n lose their backslash."""
    cdef Py_ssize_t at = find(s, c'\\', start, end)
    if at == end:
        return piece(s, start, end)
    cdef Buffer value = Buffer.__new__(Buffer)
    while at < end:
        if s[at + 1] in b'"n':
            value.add(s + start, at - start)
            value.add_text("\n" if s[at + 1] == c'n' else '"')
            start = at + 2
        at = find(s, c'\\', at + 2, end)
    value.add(s + start, end - start)
    return value.text()


def undefine(State state, Unit unit):
    state.variables.undefine(state.expand(unit.text).strip(" \t;"))
