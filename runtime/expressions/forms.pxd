# A term's *form* is what decides its place in an expression: the outside of its bracket, a mark, the inside, and
# last a PolyFun without arguments. Forms compare as bodies do, and terms that add up have equal forms.

from libc.stdint cimport uint32_t

from formc.runtime.core.blocks cimport Block, Record, block_term
from formc.runtime.core.memory cimport prefetch
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport NONCOMMUTING, Span, Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.brackets cimport Bracketing

cdef enum:
    BRACKET_MARK = NONCOMMUTING | (1 << 26)  # the code of a factor that sorts after every real one

# The term's own body, or words that this appends to the scratch stack.
cdef Span form_of(const Term* term, Bracketing bracketing, Worker w) noexcept nogil

# Append the form to a block, as a term with the coefficient 1.
cdef int append_form(Block* forms, const Term* term, Bracketing bracketing, Worker w) except -1 nogil

# How many of the sorted forms `splitters` do not come after the term's.
cdef size_t part_of(const Term* term, const Block* splitters, Bracketing bracketing, Worker w) noexcept nogil

# Count the terms whose coefficient is not zero, and list their positions in order. The list is yours to free.
cdef long order_terms(const Block* block, Bracketing bracketing, uint32_t** positions, Worker w) except -1 nogil


# The term at the first of `count` positions, which are taken in turn. Its coefficient passes to the caller.
cdef inline void take_term(Block* block, const uint32_t* positions, size_t count, Term* term) noexcept nogil:
    cdef const Record* coming
    cdef size_t line
    if count > 16:
        prefetch(&block.records[positions[16]])
        coming = &block.records[positions[8]]
        for line in range(min(coming.length // 16 + 1, 8)):
            prefetch(block.words + coming.offset + 16 * line)
        prefetch(block.words + coming.offset + coming.length)
    block_term(block, positions[0], term)
    block.records[positions[0]].coefficient = small_number(0)
