# What the terms of an argument have in common.

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.rings cimport Ring

# The GCD of the numerators, over the LCM of the denominators or else their GCD. Yours to clear.
cdef Number common_number(const word* argument, bint takes_lcm) noexcept nogil

cdef int first_sign(const word* argument) noexcept nogil  # of its first term
cdef bint is_negative(const word* argument) noexcept nogil  # all its terms are

# Make the argument's objects the ring's only variables, and return the common power of each, on the scratch stack:
# the lowest, or else the one nearest to zero. Non-commuting objects of several kinds have none.
cdef long* common_powers(Ring ring, const word* argument, bint lowest, Worker w) except NULL nogil

# Append the argument, divided by a number; or by that and by common powers of the ring's variables.
cdef int put_scaled(const word* argument, const Number* number, Worker w) except -1 nogil
cdef int put_divided(Ring ring, const word* argument, const Number* number, const long* powers, Worker w
                     ) except -1 nogil
