# Products and powers of polynomials, multiplied out by FLINT when nothing sees the order of terms.

from formc.runtime.algebra.parts cimport Part
from formc.runtime.algebra.sums cimport Hole
from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

# One worker's part of a product: when the factor `at` comes in, it keeps the terms whose exponents have a weighted sum
# with this residue. So no two workers make the same term. A modulus of 0 means that nothing is settled yet.
cdef struct Portion:
    word at
    word residue
    word modulus

# Fill the hole with a STAGED product.
cdef int multiply_out(const Hole* hole, Part* part, const Span* bindings, Portion portion, Worker w) except -1 nogil

# Fill the hole with a power of some terms, if packing them pays; returns whether it did.
cdef int raise_packed(const Hole* hole, const Block* base, long power, Worker w) except -1 nogil

cdef long count_terms(const Block* first) noexcept nogil
