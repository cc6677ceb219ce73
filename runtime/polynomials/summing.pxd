from libc.stdint cimport uint32_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport Span, Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.collecting cimport Adder
from formc.runtime.polynomials.ledger cimport Ledger, Values

# How a total is written into its term.
cdef enum Writing:
    BY_POSITION
    SPELLED
    PACKED  # as a parcel
    UNREDUCED  # likewise

cdef bint has_parcel(const Term* term, word code) noexcept nogil


# LedgerCollector(ledger). `sorter` has the rests of the terms, and `totals` and `latest` go by position there.
cdef class LedgerCollector(Adder):
    cdef Ledger ledger
    cdef Values totals
    cdef Sorter pending  # the position, and then the pairs of a product
    cdef uint32_t* latest  # one more than the place in `pending` of the latest product, or 0
    cdef uint32_t* earlier  # by place in `pending`: likewise the product before it
    cdef size_t latest_capacity, earlier_capacity
    cdef size_t ahead  # so many totals were worked out while the worker had nothing else to do

    cdef int take_at_once(self, const Term* term, Worker w) except -1 nogil
    cdef long position_of(self, const Span* others) except -1 nogil
    cdef int settle(self, bint reduces, Worker w) except -1 nogil  # works out the pending products
    cdef int settle_term(self, size_t position, Worker w) except -1 nogil

    # The term's body lies above `top`.
    cdef int put_term(self, size_t position, Writing writing, Term* term, Worker w) except -1 nogil
    cdef int write_all(self, Block* block, Writing writing, Worker w) except -1 nogil
    cdef bint stays_in_memory(self, Worker w) except -1  # the result will keep its values as they are
