from libc.stdint cimport uint32_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.collecting cimport Adder
from formc.runtime.polynomials.ledger cimport Ledger, Values


# LedgerCollector(ledger). `sorter` has the rests of the terms, and `totals` and `latest` go by position there.
cdef class LedgerCollector(Adder):
    cdef Ledger ledger
    cdef Values totals
    cdef Sorter pending  # the position, and then the pairs of a product
    cdef uint32_t* latest  # one more than the place in `pending` of the latest product, or 0
    cdef uint32_t* earlier  # by place in `pending`: likewise the product before it
    cdef size_t latest_capacity, earlier_capacity

    cdef long position_of(self, const Span* others) except -1 nogil
    cdef int settle(self, bint reduces, Worker w) except -1 nogil  # works out the pending products
    cdef int settle_term(self, size_t position, Worker w) except -1 nogil
    cdef int write_rests(self, Block* block, bint spelled, Worker w) except -1 nogil
