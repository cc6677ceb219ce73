# The contents of one bracket, as blocks for `open_blocks`.

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression

# A short bracket is copied if `may_copy`. Otherwise the blocks hold no terms: a Reader gets them from the expression,
# which must outlive them, with the scratch stack of this worker, so no other thread may read them.
cdef Block* open_bracket(Expression expression, size_t position, bint may_copy, Worker w) except NULL nogil

# The same as `block_free` of the first and `free` of the pointer.
cdef void close_bracket(Block* first) noexcept nogil
