# Polynomials in symbols and dot products with packed exponents, which FLINT multiplies.
#
# A Packed stands for (monomial of `offsets`) * polynomial / denominator, so FLINT sees only integers and
# powers from zero. The rest of a term, if any, is numbered, and that number is the power of a last variable.

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.flint.integers cimport fmpz
from formc.runtime.flint.polynomials cimport fmpz_mpoly, fmpz_mpoly_ctx

cdef enum:
    MOST_VARIABLES = 48
    LARGEST_PACKED_POWER = 1 << 20

# A dot product's two vectors; or 0 and a symbol's rank. These ascend as they stand in a term.
cdef struct Variable:
    word first
    word second

cdef struct Ring:
    long count
    Variable variables[MOST_VARIABLES]
    long fields[MOST_VARIABLES]  # FLINT's number for each variable
    long leading  # the variable in field 0, by which terms are ordered first
    fmpz_mpoly_ctx context

cdef struct Packed:
    fmpz_mpoly polynomial
    fmpz denominator
    long offsets[MOST_VARIABLES]  # by field

# Add the variables of some terms to a ring, whose count starts at 0. Returns False, and leaves the ring
# as it was, if the terms are no polynomial or have too many variables.
cdef bint admit(Ring* ring, const Block* first, Worker w) noexcept nogil

# Fix the fields, once all variables are in. A symbol with a highest power leads, if there is one.
cdef void close_ring(Ring* ring, bint with_rest, Worker w) noexcept nogil

cdef void packed_init(Packed* packed, const Ring* ring) noexcept nogil
cdef void packed_clear(Packed* packed, const Ring* ring) noexcept nogil

# Add a term's powers of the ring's variables to `exponents`, by field, and append the rest of its body.
cdef void take_exponents(const Ring* ring, const Term* term, long* exponents, Worker w) noexcept nogil

# The least common denominator. Returns False if it is so much larger than each that integers would be slower.
cdef bint common_denominator(fmpz* denominator, const Block* first) noexcept nogil

# Append coefficient * scale, which is an integer, with these exponents less the offsets.
cdef void push_term(Packed* packed, const Ring* ring, const Term* term, const fmpz* scale, long* exponents
                    ) noexcept nogil

# Pack terms that the ring has admitted. Returns False as `common_denominator` does.
cdef bint pack(Packed* packed, const Ring* ring, const Block* first, Worker w) noexcept nogil

# One term: its body is appended, its coefficient is the caller's to clear. Returns the number of its rest.
cdef long unpack_term(const Packed* packed, const Ring* ring, long position, Term* term, Worker w) except -1 nogil
