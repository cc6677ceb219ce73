# Products and powers of polynomials, multiplied out by FLINT when nothing sees the order of terms.

from formc.runtime.algebra.parts cimport Part
from formc.runtime.algebra.sums cimport Hole
from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

# One worker's part of a product: when the factor `at` comes in, it keeps one of `modulus` classes of monomials. So no
# two workers make the same term. A modulus of 0 means that nothing is settled yet.
#
# A product is shared before it is packed. If all then find that it cannot be split, the residue 0 does the whole.
cdef struct Portion:
    word at
    word residue
    word modulus
    word most_terms  # of a packed result. It is the giver's limit, since all must judge alike

# Fill the hole with a STAGED product.
cdef int multiply_out(const Hole* hole, Part* part, const Span* bindings, Portion portion, Worker w) except -1 nogil

# Fill the hole with a power of some terms, if packing them pays; returns whether it did.
cdef int raise_packed(const Hole* hole, const Block* base, long power, Worker w) except -1 nogil

cdef long count_terms(const Block* first) noexcept nogil
