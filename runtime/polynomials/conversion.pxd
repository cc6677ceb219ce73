# From function arguments to polynomials and back.

from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.rings cimport Poly, Ring

# Make the argument's objects variables of the ring. With `only_symbols`, any other object is a fault.
cdef int admit(Ring ring, const word* argument, bint only_symbols) except -1 nogil

# An admitted argument is scale * polynomial / monomial, with the least monomial that clears its negative powers. The
# polynomial is primitive and leads with a positive coefficient; or it and the scale are zero.
cdef int read_polynomial(Ring ring, const word* argument, Number* scale, Poly* polynomial, Poly* monomial, Worker w
                         ) except -1 nogil

# Append scale * polynomial * (first variable)^shift as one argument, in symbols of the variables' ranks.
cdef int put_polynomial(Ring ring, const Number* scale, Poly* polynomial, long shift, SortMode mode, Worker w
                        ) except -1 nogil

# The same as one raw factor, with a row of arguments in the place of the variables.
cdef int put_substituted(Ring ring, const Number* scale, Poly* polynomial, long shift, const word* values, Worker w
                         ) except -1 nogil

# Append scale * polynomial as one normal argument, whatever objects the variables are.
cdef int put_restored(Ring ring, const Number* scale, Poly* polynomial, Worker w) except -1 nogil
cdef int put_object_argument(const word* start, Worker w) except -1 nogil
cdef int put_highest_first(const word* argument, Worker w) except -1 nogil  # the same terms, sorted anew

# These take scratch space: a zero for each variable; and the positions of the variables by ascending rank.
cdef long* new_powers(Ring ring, Worker w) except NULL nogil
cdef long* by_rank(Ring ring, Worker w) except NULL nogil

cdef void read_powers(Ring ring, const Term* term, long* powers) noexcept nogil

# Fails if two variables do not commute. If `degrees` is not NULL, only those count whose degree is not zero.
cdef int demand_commuting(Ring ring, const long* degrees) except -1 nogil

# The sign of the highest term, where the variables count in a given order, or by ascending or descending rank.
cdef int sign_in_order(Ring ring, Poly* polynomial, const long* order, Worker w) except -2 nogil
cdef int leading_sign(Ring ring, Poly* polynomial, bint last_leads, Worker w) except -2 nogil
