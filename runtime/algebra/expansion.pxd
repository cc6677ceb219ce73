# From raw terms to normal ones: sums are multiplied out depth first, in FORM's order, each product is
# normalised, and functions are evaluated. Each of these reads the raw factors in [start, w.top).

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

# Feed every term of coefficient * factors to `step`, and set `top` back to `start`. `changed` is CHANGED,
# or the old term's if the statement does not make a `repeat` go round. Returns CONSUMED.
cdef int emit(word* start, const Number* coefficient, int changed, void* step, Worker w) except -1 nogil

# Replace the factors by their value as one argument, which ends at `top`.
cdef int collapse_to_argument(word* start, Worker w) except -1 nogil

# The same for a part of a product, to which the limits on powers do not apply yet.
cdef int collapse_without_limits(word* start, Worker w) except -1 nogil

# Append the value's terms, in order, to a block, and set `top` back to `start`.
cdef int collapse_to_block(word* start, Block* block, Worker w) except -1 nogil

# Append normal terms as one raw factor, to a power of at least 0. The blocks must outlive the expansion.
cdef void put_blocks(Worker w, const Block* first, word power) noexcept nogil

# Like `emit`, for factors that lie anywhere below `top`; it leaves `top` as it is.
cdef int expand(const word* start, const word* end, const Number* coefficient, int changed, void* step, Worker w
                ) except -1 nogil

# Evaluate the functions of a term for which `normalise` or `merge` returned HAS_EVALUATORS, and feed the result.
cdef int evaluate_functions(Term* term, void* step, Worker w) except -1 nogil

# Borrow a sorter and fill it with the factors' terms; the caller returns it. Sets `top` back to `start`.
cdef Sorter* gather_terms(word* start, bint ignores_limits, Worker w) except NULL nogil
