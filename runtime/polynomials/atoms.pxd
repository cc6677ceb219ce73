from formc.runtime.core.worker cimport Worker
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.polynomials.fractions cimport Field, Quotient
from formc.runtime.polynomials.rings cimport Poly

cdef int divide_by(Field field, Quotient* quotient, Poly* divisor, Worker w) except -1 nogil
cdef long take_out(Field field, Poly* polynomial, fmpz* sample, long number, long most, Worker w) except -1 nogil
cdef int multiply_by_atom(Field field, Poly* product, long atom, long exponent, Worker w) except -1 nogil
cdef bint has_reducible_atom(Field field, const Quotient* quotient) noexcept nogil
cdef int cancel_part_of_atom(Field field, Quotient* quotient, Worker w) except -1 nogil

# Put an atom of another field in the denominator, without trying to factorise it again. This clears it.
cdef int divide_by_foreign(Field field, Quotient* quotient, Poly* divisor, bint is_irreducible, Worker w
                           ) except -1 nogil
