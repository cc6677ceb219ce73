from formc.runtime.core.numbers cimport Number
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.printing.page cimport Page


# Numerals(page, style) writes coefficients as the style's language wants them.
cdef class Numerals:
    cdef Page page
    cdef long digits
    cdef bytes suffix
    cdef int plain_bits  # an integer of at most this size gets no suffix
    cdef bint with_one  # fractions are multiples of the variable `one`
    cdef bint indents
    cdef object dictionary

    # The number without its sign.
    cdef int write(self, const Number* number) except -1

    cdef int digits_of(self, const fmpz* integer) except -1
    cdef int integer(self, const fmpz* integer, bint floating) except -1
    cdef int characters(self, const char* text) except -1
    cdef int multiple_of_one(self, const Number* number) except -1
    cdef bint translated(self, const Number* number) except -1
