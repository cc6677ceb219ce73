# The values of a PolyRatFun.
#
# A denominator is kept as a product of powers of *atoms*, the factors that the field has met. So a common
# denominator needs no GCD, and cancelling is a trial division, which one integer division nearly always rules out.

from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_copy
from formc.runtime.core.worker cimport Worker
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.polynomials.rings cimport Poly, Ring

cdef struct Atom:
    Poly polynomial  # primitive, and leading with a positive coefficient
    fmpz sample
    bint is_irreducible  # else it was too large to factorise, and may share factors with other atoms

cdef struct Power:
    word atom
    word exponent

# Values share quotients, and change only one that has no other holder.
cdef struct Quotient:
    long holders
    bint is_reduced
    Poly numerator
    long shift  # series only: a power of the first variable
    Power* powers  # the denominator, by ascending atom
    size_t count
    size_t capacity

# Zero has a zero scale, and a number may lack the quotient. It is yours to `value_clear`.
cdef struct Value:
    Number scale
    Quotient* quotient


cdef inline Value value_copy(const Value* source) noexcept nogil:
    if source.quotient != NULL:
        source.quotient.holders += 1
    return Value(number_copy(&source.scale), source.quotient)


cdef void value_clear(Value* value) noexcept nogil  # leaves zero
cdef size_t value_bytes(const Value* value) noexcept nogil  # roughly
cdef Quotient* new_quotient() except NULL nogil  # one
cdef void replace_quotient(Value* value, Quotient* quotient) noexcept nogil
cdef int divide_by_atom(Quotient* quotient, long atom, long exponent) except -1 nogil


# Exact rational functions. Subclasses do with less.
cdef class Field:
    cdef Ring ring
    cdef bint is_exact  # a function is left as written until it meets another, and with one argument for good
    cdef bint distributes  # a*b + a*c may be computed as a*(b + c)
    cdef bint cancels  # else signs and numbers mean nothing
    cdef bint is_partial  # it leaves some arguments to the general algebra
    cdef public bint has_old_sign  # `On oldprfsign`: the symbol declared last decides the sign of a denominator

    cdef Atom* atoms
    cdef size_t atom_count, atom_capacity
    cdef long wasted  # attempts to factorise that left a large factor

    cdef bint takes(self, const word* function) noexcept nogil  # whether it has the right arguments for `read`
    cdef int read(self, const word* function, Value* value, Worker w) except -1 nogil

    # Append the arguments of a reduced value that is not zero. `values` is NULL, or a row of arguments that take
    # the place of the variables.
    cdef int write(self, const Value* value, const word* values, Worker w) except -1 nogil

    cdef int multiply(self, Value* value, const Value* factor, Worker w) except -1 nogil
    cdef int add(self, Value* total, Value* addend, Worker w) except -1 nogil  # clears the addend
    cdef int reduce(self, Value* value, Worker w) except -1 nogil

    # For subclasses.
    cdef int read_parts(self, const word* function, Value* value, Poly* denominator, Worker w) except -1 nogil
    cdef int put_part(self, const Number* scale, Poly* polynomial, long shift, const word* values, Worker w
                      ) except -1 nogil
    cdef int put_numerator(self, const Value* value, const word* values, Worker w) except -1 nogil  # with the scale
    cdef SortMode sort_mode(self, Worker w) noexcept nogil  # of the arguments
    cdef Quotient* own(self, Value* value, Worker w) except NULL nogil  # the value's quotient, free to be changed
    cdef Quotient* product(self, Quotient* left, Quotient* right, bint reuses_left, Worker w) except NULL nogil
    cdef int align(self, Value* left, Value* right, Worker w) except -1 nogil  # so that numerators can be added
    cdef int cancel(self, Quotient* quotient, Worker w) except -1 nogil
