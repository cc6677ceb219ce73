"""The tokens of a term. Where one token ends and the next begins decides where lines break."""

cimport cython
from cpython.list cimport PyList_GET_ITEM, PyList_GET_SIZE
from cpython.tuple cimport PyTuple_GET_ITEM

from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.numbers cimport number_sign
from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTAS, DENOMINATOR, DOTS, FIRST_DUMMY, FIRST_INDEX, FIRST_VECTOR, FUNCTION, GAMMA, GAMMA5,
    INDEX, INTEGER, LOOSE, MINUS_VECTOR, NONCOMMUTING, POWER, SYMBOL, SYMBOLS, TENSOR, VECTOR, argument_end, contents,
    factor_end, function_rank, is_function, read_integer, same_words, simple, slot_argument, tag_of, value_of,
)
from formc.runtime.core.worker cimport check_limits
from formc.runtime.printing.page cimport FORTRAN, FORTRAN90, INDENTED

from formc.runtime.errors import RunError

LANGUAGES = {
    "normal": NORMAL, "c": C_LANGUAGE, "fortran": ANY_FORTRAN, "fortran90": ANY_FORTRAN, "pfortran": ANY_FORTRAN,
    "maple": MAPLE, "mathematica": MATHEMATICA, "reduce": REDUCE,
}
CONTINUATIONS = {"fortran": FORTRAN, "pfortran": FORTRAN, "fortran90": FORTRAN90}
UNDECLARED = "A term holds a variable that is no longer declared"

cdef word NAMELESS_FUNCTION = 30  # the rank of dum_


cdef inline str declared_name(list declarations, word rank):
    if rank >= PyList_GET_SIZE(declarations) or <object>PyList_GET_ITEM(declarations, rank) is None:
        raise RunError(UNDECLARED)
    return <str>PyTuple_GET_ITEM(<object>PyList_GET_ITEM(declarations, rank), 0)


@cython.final
cdef class Speller:
    def __init__(self, Worker worker, style, sink=None):
        self.worker = worker
        self.environment = worker.environment
        self.page = Page(style.width, CONTINUATIONS.get(style.language, INDENTED), sink)
        self.page.deepest = 9 if style.spaces else 7
        self.numerals = Numerals(self.page, style)
        self.language = LANGUAGES[style.language]
        self.spaces = style.spaces
        self.powers_of_commuting = style.function_powers != "nofunpowers"
        self.powers_of_others = style.function_powers == "allfunpowers"
        self.dot = style.dot.encode("latin-1") if self.language in (ANY_FORTRAN, C_LANGUAGE) else b"."
        self.use_dictionary(style.dictionary)

    cdef int use_dictionary(self, dictionary) except -1:
        self.dictionary = self.numerals.dictionary = dictionary
        self.times = b"*"
        self.power = b"**" if self.language in (ANY_FORTRAN, REDUCE) else b"^"
        if dictionary is not None:
            self.times = dictionary.specials.get("*", self.times)
            self.power = dictionary.specials.get("^", self.power)
        return 0

    cdef int term(self, const word* body, const word* end, const Number* coefficient, bint signed) except -1:
        if number_sign(coefficient) < 0:
            self.spaced(b" - ", b"-")
        elif signed:
            self.spaced(b" + ", b"+")
        if self.spread == BY_BLOCK:
            self.start_line()
        self.is_first = body < end and coefficient.den == 1 and coefficient.num in (1, -1)
        if not self.is_first:
            if self.spread == BY_FACTOR:
                self.start_line()
            self.numerals.write(coefficient)
        return self.factors(body, end)

    cdef int start_line(self) except -1:
        return self.page.new_line(self.page.deepest)

    cdef int start_block(self) except -1:
        return self.start_line() if self.spread == BY_BLOCK and not self.is_first else 0

    cdef int multiply(self) except -1:
        if self.spread == BY_FACTOR:
            self.start_line()
            if self.is_first:
                self.page.token(b" ")
        if not self.is_first:
            self.page.token(self.times)
        self.is_first = False
        return 0

    cdef int factors(self, const word* body, const word* end) except -1:
        cdef const word* factor = body
        cdef const word* postponed = NULL
        while factor < end:
            if factor[0] == self.last_function:
                postponed = postponed if postponed != NULL else factor
                factor = factor_end(factor)
            elif is_function(factor[0]):
                factor = self.function_power(factor, end)
            else:
                self.block(factor)
                factor = factor_end(factor)
        while postponed != NULL and postponed < end and postponed[0] == self.last_function:
            postponed = self.function_power(postponed, end)
        return 0

    cdef const word* function_power(self, const word* function, const word* end) except NULL:
        """Writes a function together with its repetitions, and returns what follows them."""
        cdef const word* stop = factor_end(function)
        cdef const word* following = stop
        cdef long count = 1
        if not function[0] & TENSOR and (
                self.powers_of_others if function[0] & NONCOMMUTING else self.powers_of_commuting):
            while following < end and same_words(function, stop, following, factor_end(following)):
                following = factor_end(following)
                count += 1
        cdef bint calls_pow = count > 1 and self.language == C_LANGUAGE
        if calls_pow and function[0] == DENOMINATOR:
            calls_pow, count, following = False, 1, stop
        self.start_block()
        if calls_pow or function[0] == POWER:
            if not self.is_first:
                self.page.token(self.times)
            self.is_first = True
        if calls_pow:
            self.page.token(b"pow(")
        if function[0] not in (POWER, DENOMINATOR):
            self.multiply()
        self.function(function)
        if count > 1:
            separator = b"," if calls_pow else self.power
            self.page.token(separator)
            self.page.add_integer(count)
            self.page.close()
        if calls_pow:
            self.page.token(b")")
        self.is_first = False
        return following

    cdef int function(self, const word* function) except -1:
        cdef Page page = self.page
        cdef word code = function[0]
        cdef const word* start = contents(function)
        cdef const word* end = factor_end(function)
        cdef bint square = self.language == MATHEMATICA
        if self.dictionary is not None:
            translation = self.dictionary.calls.get((<const char*>function)[:function[1] * sizeof(word)])
            if translation is not None:
                page.add_text(translation)
                return page.close()
        if code == DENOMINATOR and start < end:
            page.token(b"1/(" if self.is_first else b"/(")
            self.arguments(start, end)
            return page.token(b")")
        if code == POWER and start < end and argument_end(start) < end:
            page.token(b"pow(" if self.language == C_LANGUAGE else b"(")
            self.argument(start)
            if self.language == C_LANGUAGE:
                page.token(b",")
            else:
                page.add(b")", 1)
                page.add_word(self.power)
                page.token(b"(")
            self.arguments(argument_end(start), end)
            return page.token(b")")
        if code == GAMMA and end - start == 1:
            page.add_word(b"gi_")
            square = False
        elif function_rank(code) != NAMELESS_FUNCTION:
            self.add_name(simple(FUNCTION, code))
        if start == end:
            return page.close()
        page.token(b"[" if square else b"(")
        if self.dictionary is None or self.dictionary.in_functions:
            self.arguments(start, end)
        else:
            dictionary = self.dictionary
            self.use_dictionary(None)
            self.arguments(start, end)
            self.use_dictionary(dictionary)
        return page.token(b"]" if square else b")")

    cdef int block(self, const word* factor) except -1:
        cdef Page page = self.page
        cdef const word* entry = contents(factor)
        cdef const word* end = factor_end(factor)
        cdef bint square = self.language == MATHEMATICA
        self.start_block()
        while entry < end:
            self.multiply()
            if factor[0] == SYMBOLS:
                self.power_of(simple(SYMBOL, entry[0]), 0, entry[1])
                entry += 2
            elif factor[0] == DOTS:
                self.power_of(slot_argument(entry[0]), slot_argument(entry[1]), entry[2])
                entry += 3
            elif factor[0] == COMPONENTS:
                self.add_slot(entry[0])
                page.add(b"[" if square else b"(", 1)
                self.add_slot(entry[1])
                page.token(b"]" if square else b")")
                entry += 2
            elif factor[0] == DELTAS:
                page.add_word(b"d_(")
                self.add_slot(entry[0])
                page.add(b",", 1)
                self.add_slot(entry[1])
                page.token(b")")
                entry += 2
            elif factor[0] == LOOSE:
                self.add_slot(entry[0])
                page.close()
                entry += 1
            else:
                raise RunError("A term that is not normal cannot be printed")
        return 0

    cdef int power_of(self, word name, word second, word exponent) except -1:
        """A symbol, or with a second name a dot product."""
        cdef Page page = self.page
        cdef bint enclosed = second and self.language == MATHEMATICA
        if enclosed:
            page.token(b"(")
        elif exponent != 1 and self.language == C_LANGUAGE:
            page.token(b"pow(")
        self.add_name(name)
        if second:
            page.add_word(self.dot)
            self.add_name(second)
            if enclosed:
                page.add(b")", 1)
        if exponent == 1:
            return page.close()
        if self.language == C_LANGUAGE:
            page.add(b",", 1)
        else:
            page.add(self.power, len(self.power))
            if exponent > 0 or self.language == NORMAL:
                page.add_integer(exponent)
                return page.close()
            page.add(b"(", 1)
        page.add_integer(exponent)
        return page.token(b")")

    cdef int arguments(self, const word* start, const word* end) except -1:
        while start < end:
            self.argument(start)
            start = argument_end(start)
            if start < end:
                self.page.token(b",")
        return 0

    cdef int argument(self, const word* argument) except -1:
        cdef long value
        cdef Spread spread = self.spread
        cdef word last_function = self.last_function
        if read_integer(argument, &value):
            self.page.add_integer(value)
            self.page.close()
        elif tag_of(argument[0]) != COMPOSITE:
            self.add_name(argument[0])
            self.page.close()
        else:
            self.spread, self.last_function = RUNNING, 0
            self.sum(argument)
            self.spread, self.last_function = spread, last_function
        return 0

    cdef int sum(self, const word* argument) except -1:
        cdef Reader reader
        cdef bint signed = False
        check_limits(self.worker)
        open_argument(&reader, argument)
        try:
            while advance(&reader):
                self.term(reader.term.body, reader.term.end, &reader.term.coefficient, signed)
                signed = True
        finally:
            close_reader(&reader)
        return 0 if signed else self.page.token(b"0")

    cdef int add_slot(self, word slot) except -1:
        return self.add_name(slot_argument(slot))

    cdef int add_name(self, word name) except -1:
        """Adds a simple argument to the open token."""
        cdef Page page = self.page
        cdef word tag = tag_of(name), value = value_of(name)
        if tag == MINUS_VECTOR:
            page.add(b"-", 1)
            tag = VECTOR
        if self.dictionary is not None:
            translation = self.dictionary.names.get(simple(tag, value))
            if translation is not None:
                return page.add_text(translation)
        if tag == SYMBOL and value >= PyList_GET_SIZE(self.environment.symbol_declarations):
            return self.add_extra_symbol(value)
        if tag == SYMBOL:
            return page.add_text(declared_name(self.environment.symbol_declarations, value))
        if tag == VECTOR:
            return page.add_text(declared_name(self.environment.vector_declarations, value - FIRST_VECTOR))
        if tag == FUNCTION:
            return page.add_text(declared_name(self.environment.function_declarations, function_rank(value)))
        if tag == INDEX and value < 0:
            page.add_integer(5 + GAMMA5 - value)
            return page.add(b"_", 1)
        if tag == INTEGER or value < FIRST_INDEX:
            return page.add_integer(value)
        if value < FIRST_DUMMY:
            return page.add_text(declared_name(self.environment.index_declarations, value - FIRST_INDEX))
        page.add(b"N", 1)
        page.add_integer(value - FIRST_DUMMY)
        return page.add(b"_?", 2)

    cdef int add_extra_symbol(self, word rank) except -1:
        cdef Page page = self.page
        extras = self.environment.shared.get("extrasymbols")
        if extras is None:
            raise RunError(UNDECLARED)
        cdef long number = extras.rank(0) - rank
        if self.dictionary is not None and (translation := self.dictionary.extra_symbol(number)) is not None:
            return page.add_text(translation)
        page.add_text(extras.name)
        if not extras.is_array:
            page.add_integer(number)
            return page.add(b"_", 1)
        page.add(b"[" if self.language == C_LANGUAGE else b"(", 1)
        page.add_integer(number)
        return page.add(b"]" if self.language == C_LANGUAGE else b")", 1)
