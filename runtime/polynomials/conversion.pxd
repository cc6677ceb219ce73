# From function arguments to polynomials and back.

from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.rings cimport Poly, Ring

# Make the argument's objects variables of the ring. With `only_symbols`, any other object is a fault.
cdef int admit(Ring ring, const word* argument, bint only_symbols) except -1 nogil

# An admitted argument is scale * polynomial / monomial, with the least monomial that clears its negative powers. The
# polynomial is primitive and leads with a positive coefficient; or it and the scale are zero.
cdef int read_polynomial(Ring ring, const word* argument, Number* scale, Poly* polynomial, Poly* monomial, Worker w
                         ) except -1 nogil

# Append scale * polynomial * (first variable)^shift as one argument. The variables must be symbols.
cdef int put_polynomial(Ring ring, const Number* scale, Poly* polynomial, long shift, SortMode mode, Worker w
                        ) except -1 nogil

# The same as one raw factor, with a row of arguments in the place of the variables.
cdef int put_substituted(Ring ring, const Number* scale, Poly* polynomial, long shift, const word* values, Worker w
                         ) except -1 nogil

# The sign of the term that comes first under `On highfirst`. The variables must be symbols.
cdef int highest_sign(Ring ring, Poly* polynomial, Worker w) except -2 nogil
