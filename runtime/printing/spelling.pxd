from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.worker cimport Worker
from formc.runtime.printing.numerals cimport Numerals
from formc.runtime.printing.page cimport Page

cdef enum Language:
    NORMAL, C_LANGUAGE, ANY_FORTRAN, MAPLE, MATHEMATICA, REDUCE

# What starts a line of its own: the options +s, +ss and +sss of Print.
cdef enum Spread:
    RUNNING, BY_TERM, BY_BLOCK, BY_FACTOR


# Speller(worker, style, sink=None) writes terms on its `page`.
cdef class Speller:
    cdef readonly Page page
    cdef Worker worker
    cdef Environment environment
    cdef Numerals numerals
    cdef Language language
    cdef bint spaces
    cdef bint powers_of_commuting, powers_of_others
    cdef bytes times, power, dot
    cdef object dictionary  # None while it does not apply

    # For terms at the top level.
    cdef Spread spread
    cdef word last_function  # the PolyFun's code, or 0

    # The state of the term being written.
    cdef bint is_first

    # `signed` keeps a leading plus.
    cdef int term(self, const word* body, const word* end, const Number* coefficient, bint signed) except -1

    # A row of arguments, with commas between them. `sum` writes one as a sum, so that -2 is " - 2".
    cdef int arguments(self, const word* start, const word* end) except -1
    cdef int sum(self, const word* argument) except -1

    # One token or the other, by the style.
    cdef inline int spaced(self, const char* wide, const char* narrow) except -1:
        return self.page.token(wide if self.spaces else narrow)

    cdef int use_dictionary(self, dictionary) except -1
    cdef int add_extra_symbol(self, word rank) except -1
    cdef int start_line(self) except -1
    cdef int start_block(self) except -1
    cdef int multiply(self) except -1
    cdef int factors(self, const word* body, const word* end) except -1
    cdef const word* function_power(self, const word* function, const word* end) except NULL
    cdef int function(self, const word* function) except -1
    cdef int block(self, const word* factor) except -1
    cdef int power_of(self, word name, word second, word exponent) except -1
    cdef int argument(self, const word* argument) except -1
    cdef int add_name(self, word name) except -1
    cdef int add_slot(self, word slot) except -1
