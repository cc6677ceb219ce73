from formc.runtime.algebra.parts cimport Part
from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.terms cimport Span, Term
from formc.runtime.core.worker cimport Worker

# A raw term with one factor singled out, to be replaced by each of its terms in turn.
cdef struct Hole:
    const Term* term
    const word* start
    const word* end
    void* step

# Fill the hole with each term of a part that knows how to read itself.
ctypedef int (*Filler)(const Hole* hole, Part* part, const Span* bindings, Worker w) except -1 nogil

# Multiply out the next sum of a raw term, and expand each of the products.
cdef int expand_sums(const Term* term, void* step, Worker w) except -1 nogil

# Between these two, append raw factors for the hole. The term is then expanded, times `factor` unless NULL.
cdef word* open_filling(const Hole* hole, Worker w) noexcept nogil
cdef int close_filling(const Hole* hole, word* start, const Number* factor, Worker w) except -1 nogil

# Fill the hole with each term of some blocks.
cdef int fill_from_blocks(const Hole* hole, const Block* first, Worker w) except -1 nogil

# Append the value of the factors [start, w.top) to a block, in order of arrival and without limits on powers.
cdef int gather_block(word* start, Block* block, Worker w) except -1 nogil
