"""Replacing `name' by its value: nested names, ++ and --, macros and $-variables."""

from formc.transpiler.preprocessor.calculator cimport calculate, parse_integer
from formc.transpiler.preprocessor.characters cimport (
    Buffer, Chars, after_word, chars, contains, find, old_name_end, piece, reference_end
)

from formc.transpiler.preprocessor import limits
from formc.transpiler.preprocessor.built_in import Undefined, built_in_macro
from formc.transpiler.source import PreprocessorError, SourceStatement

cdef Py_ssize_t MAX_NESTING = limits.MAX_NESTING, MAX_LENGTH = limits.MAX_LENGTH


cdef struct Manner:
    bint delay
    bint optional
    int depth


cdef class Substitution:
    def __init__(self, Variables variables not None, Reader reader not None, built_in, host):
        self.variables, self.reader, self.built_in, self.host = variables, reader, built_in, host

    def is_defined(self, str name):
        return name in self.variables.visible or self.built_in.find(name) is not None

    cpdef str expand(self, str text, bint delay=False, bint optional=False):
        """The text with every variable replaced."""
        return expanded(self, text, Manner(delay, optional, 0))

    cdef str name_in(self, str reference):
        """The name in a reference that holds others, or the calculator's braces."""
        cdef Py_ssize_t end
        return nested_name(self, reference, 0, &end, Manner(False, False, 0))

    cdef str value(self, str name):
        """What `name' stands for. It may hold further references."""
        cdef Variable variable = <Variable>self.variables.visible.get(name)
        if variable is not None:
            return self.read(variable)
        cdef Chars s = chars(name)
        cdef Py_ssize_t length = len(name)
        cdef bint steps = length > 2 and s[length - 1] in b"+-" and s[length - 2] == s[length - 1]
        if s[0] in b"~!":
            return self.value(name.lstrip("~!"))
        if s[0] == c'$':
            return step_dollar(self, name[:length - 2], name[length - 1]) if steps else self.dollar(name)
        if contains(name, c'(') and s[length - 1] == c')':
            return use_macro(self, name)
        if steps and (variable := <Variable>self.variables.visible.get(name[:length - 2])) is not None:
            return step(self, variable, 1 if s[length - 1] == c'+' else -1)
        found = self.built_in.find(name)
        if found is None:
            raise Undefined(f"Undefined preprocessor variable {name}")
        return found

    cpdef str read(self, Variable variable):
        return variable.value

    cpdef str missing(self, error, bint optional):
        if optional:
            return ""
        raise error

    cpdef str dollar(self, str reference):
        """The text of $a, $a[1] or $a[$i]."""
        name, factor = reference, None
        if contains(reference, c'['):
            name, _, index = reference.partition("[")
            index = index.removesuffix("]")
            if index.count("[") <= MAX_NESTING:
                factor = parse_integer(self.dollar(index) if index.startswith("$") else index)
            if factor is None or factor < 0:
                raise PreprocessorError("Illegal factor number for dollar variable")
        text = self.host.dollar_text(name, factor)
        if text is None:
            raise Undefined(f"Undefined variable {reference} used as preprocessor variable")
        return text


cdef inline bint has_quotes(str text) noexcept:
    return contains(text, c"'") or contains(text, c'`')


cdef str expanded(Substitution self, str text, Manner manner):
    if not has_quotes(text):
        return text
    cdef Buffer done = Buffer.__new__(Buffer)
    add_expanded(self, done, text, manner)
    return done.text()


cdef int add_expanded(Substitution self, Buffer done, str text, Manner manner) except -1:
    cdef Chars s = chars(text)
    cdef Py_ssize_t end, length = len(text), copied = 0, at = 0
    manner.depth += 1
    if manner.depth > MAX_NESTING:
        raise PreprocessorError(
            "A preprocessor variable is defined in terms of itself, or its name is nested too deeply:"
            f" the limit is {MAX_NESTING} levels"
        )
    while at < length:
        if s[at] != c'`' and not (s[at] == c"'" and old_name_end(s, at)):
            at += 2 if s[at] == c'\\' else 1
            continue
        done.add(s + copied, at - copied)
        end = at + 1
        while end < length and s[end] not in b"`'{\n":
            end += 1
        if s[end] == c"'":
            name = piece(s, at + 1, end)
            end += 1
        else:
            name = nested_name(self, text, at, &end, manner)
        add_variable(self, done, name, manner)
        at = copied = end
    return done.add(s + copied, length - copied)


cdef str nested_name(Substitution self, str text, Py_ssize_t start, Py_ssize_t* end, Manner manner):
    """The name in the reference that opens at `start`. `end` gets the position after that reference."""
    cdef Chars s = chars(text)
    end[0] = reference_end(s, start, len(text))
    if not end[0]:
        name = piece(s, start + 1, find(s, c'\n', start, len(text)))
        raise PreprocessorError(f"Unmatched quotes for preprocessor variable {name}")
    return calculate(expanded(self, piece(s, start + 1, end[0] - 1), manner))


cdef int add_variable(Substitution self, Buffer done, str name, Manner manner) except -1:
    cdef Variable variable = <Variable>self.variables.visible.get(name)
    cdef str value
    if variable is not None:
        value = self.read(variable)
    elif manner.delay and chars(name)[0] == c'~':
        return done.add_text(f"`{name}'")
    else:
        manner.delay &= chars(name)[0] != c'!'
        try:
            value = self.value(name)
        except Undefined as error:
            value = self.missing(error, manner.optional)
    if done.size + len(value) > MAX_LENGTH:
        raise PreprocessorError(f"The instruction is too long after substitution: the limit is {MAX_LENGTH} characters")
    return add_expanded(self, done, value, manner) if has_quotes(value) else done.add_text(value)


cdef str step(Substitution self, Variable variable, int change):
    cdef str value = self.read(variable)
    number = parse_integer(value)
    if number is not None:
        variable.value = str(number + change)
    return value


cdef str step_dollar(Substitution self, str name, str sign):
    cdef str value = self.dollar(name)
    if parse_integer(value) is not None:
        self.host.assign_dollar(SourceStatement(f"{name} = {name}{sign}1", self.reader.location))
    return value


cdef str use_macro(Substitution self, str use):
    name, _, arguments = use[:len(use) - 1].partition("(")
    cdef Variable macro = <Variable>self.variables.visible.get(name)
    if macro is None:
        return built_in_macro(name, arguments)
    values = arguments.split(",")
    if len(values) != len(macro.parameters):
        raise PreprocessorError(f"Arguments of macro {name} do not match")
    return with_arguments(self.read(macro), dict(zip(macro.parameters, values)))


cdef str with_arguments(str body, dict arguments):
    cdef Chars s = chars(body)
    cdef Buffer done = Buffer.__new__(Buffer)
    cdef Py_ssize_t start, end, length = len(body), copied = 0, at = find(s, c'`', 0, length)
    while at < length:
        start = at + 1 + (s[at + 1] in b"~!")
        end = after_word(s, start)
        if s[end] == c"'" and (argument := arguments.get(piece(s, start, end))) is not None:
            done.add(s + copied, at - copied)
            done.add_text(argument)
            copied = end + 1
            if done.size > MAX_LENGTH:
                raise PreprocessorError(f"The value of a macro is too long: the limit is {MAX_LENGTH} characters")
        at = find(s, c'`', end, length)
    done.add(s + copied, length - copied)
    return done.text()
