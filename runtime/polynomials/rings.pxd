# Polynomials over the integers, in FLINT's dense form while they have only the first variable, else in its sparse one.

cimport cython

from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport SYMBOLS
from formc.runtime.core.worker cimport Worker
from formc.runtime.flint.algorithms cimport fmpz_mpoly_factors, fmpz_poly
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.flint.polynomials cimport fmpz_mpoly, fmpz_mpoly_ctx

cdef enum:
    DENSE_LIMIT = 1 << 16  # a longer polynomial is sparse
    FIRST_EXTRA_SYMBOL = 1 << 24  # a rank; those of the others descend from it

# All zero is the zero polynomial. Only one of the forms is in use.
cdef struct Poly:
    long width  # the number of variables of the sparse form, or 0
    fmpz_poly dense
    fmpz_mpoly sparse


cdef inline Poly zero_poly() noexcept nogil:
    return Poly(0, fmpz_poly(NULL, 0, 0), fmpz_mpoly(NULL, NULL, 0, 0, 0))


# The dense form counts its zeros too.
cdef inline long poly_length(const Poly* polynomial) noexcept nogil:
    return polynomial.sparse.length if polynomial.width else polynomial.dense.length


cdef inline fmpz* poly_coefficients(const Poly* polynomial) noexcept nogil:
    return polynomial.sparse.coeffs if polynomial.width else polynomial.dense.coeffs


cdef void poly_clear(Poly* polynomial) noexcept nogil
cdef void poly_set_integer(Poly* polynomial, const fmpz* value) noexcept nogil

cdef void set_context(fmpz_mpoly_ctx* context, long width) noexcept nogil

# Divide by the content; zero has content 0. It gets the sign of the leading coefficient if asked.
cdef void take_content(Poly* polynomial, fmpz* content, bint minds_sign) noexcept nogil


# The variables are in order of arrival, the first being the most significant. More may come at any time, so an
# operation may change the form of its operands, though never their value. Results come first and may alias them.
@cython.final
cdef class Ring:
    cdef Sorter variables  # each is one object (objects.pxd)
    cdef long count
    cdef bint has_only_symbols
    cdef bint inverts  # x^-1 is a variable of its own
    cdef fmpz_mpoly_ctx context
    cdef word recent_ranks[64]  # by the low bits of a symbol's rank, the last such that was found; or -1
    cdef word recent_positions[64]

    cdef long find(self, const word* start, const word* stop) noexcept nogil  # a variable's position, or -1
    cdef long variable(self, const word* start, const word* stop) except -1 nogil  # its position; it is added if new

    cdef inline long symbol(self, word rank) except -1 nogil:  # the same for a symbol
        cdef word[4] factor
        if self.recent_ranks[rank & 63] == rank:
            return self.recent_positions[rank & 63]
        factor[0], factor[1], factor[2], factor[3] = SYMBOLS, 4, rank, 1
        return self.variable(factor, &factor[0] + 4)

    cdef const word* object(self, long position) noexcept nogil
    cdef word rank(self, long position) noexcept nogil  # for other objects than symbols, that of a new extra symbol
    cdef void forget_variables(self) noexcept nogil

    cdef int widen(self, Poly* polynomial, Worker w) except -1 nogil  # to the sparse form in `context`
    cdef int narrow(self, Poly* polynomial, Worker w) except -1 nogil  # to the dense form, if it can be

    # For a polynomial in its own variables, of which the nth is ours at `places[n]`.
    cdef int permute(self, Poly* polynomial, const long* places, Worker w) except -1 nogil

    cdef bint is_constant(self, const Poly* polynomial) noexcept nogil
    cdef int degrees(self, long* degrees, Poly* polynomial, Worker w) except -1 nogil  # one for each variable
    cdef int is_linear(self, Poly* polynomial, Worker w) except -1 nogil  # so that it has no factors

    cdef int copy(self, Poly* result, Poly* source, Worker w) except -1 nogil
    cdef int multiply(self, Poly* result, Poly* left, Poly* right, Worker w) except -1 nogil
    cdef int power(self, Poly* result, Poly* base, long exponent, Worker w) except -1 nogil
    cdef int gcd(self, Poly* result, Poly* left, Poly* right, Worker w) except -1 nogil

    # Make the factors of a primitive polynomial with a positive lead; or return False. Clear them either way.
    cdef int factor(self, fmpz_mpoly_factors* factors, Poly* polynomial, Worker w) except -1 nogil

    # total = own * left + scale * right, where the total may be the left but not the right
    cdef int combine(self, Poly* total, Poly* left, const fmpz* own, Poly* right, const fmpz* scale, Worker w
                     ) except -1 nogil

    # Returns whether the division is exact. If not, the dividend stays.
    cdef int divide(self, Poly* dividend, Poly* divisor, Worker w) except -1 nogil

    # The value at a fixed point, far from small roots; 0 if that would be too large.
    cdef int sample(self, fmpz* value, Poly* polynomial, Worker w) except -1 nogil
