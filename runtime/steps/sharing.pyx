"""Running statements once for all terms that differ only in their symbols and dot products.

Sorted terms with the same functions follow each other. A row of `id`s whose patterns are all functions does the
same to each of them, so from the second term on, its result for the functions alone is merged with the rest.
"""

from formc.runtime.algebra.sums cimport Hole, fill_from_blocks
from formc.runtime.core.blocks cimport Block, block_append, block_free, block_reset
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_finish, sorter_free, sorter_reset
from formc.runtime.core.steps cimport CONSUMED, PASS, Evaluator, Step, feed
from formc.runtime.core.terms cimport DOTS, Term, factor_end, mask_of, same_words
from formc.runtime.core.worker cimport Worker

cdef extern from *:
    long dict_size "PyDict_GET_SIZE"(void*) noexcept nogil  # only this worker changes its evaluators

cdef enum:
    MOST_SHARED = 100_000  # terms of one result; a longer one may not fit in memory, and streams instead
    FIRST_USER_FUNCTION = 150

# Of the built-ins that are not `immediate`, these see no more of a term than their own arguments and neighbours.
SELF_CONTAINED = frozenset(("sum_", "sump_", "g_", "dd_", "distrib_", "perm_"))


cdef class Rejoin(Step):
    """Ends the row. It counts the terms that pass, or keeps them while the row runs for the functions alone."""
    cdef bint is_keeping
    cdef long passed
    cdef Sorter kept

    def __init__(self):
        self.needs = ~0  # so that it costs nothing until a term is watched

    def __dealloc__(self):
        sorter_free(&self.kept)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        if self.is_keeping:
            sorter_add(&self.kept, term)
            return CONSUMED
        self.passed += 1
        return PASS


cdef class Share(Step):
    """`next` is the row's first statement."""
    cdef Rejoin end
    cdef Block head  # the functions of the latest term
    cdef bint is_allowed, has_result
    cdef long evaluators_seen

    def __init__(self, Step first, Rejoin end):
        self.end, self.needs = end, first.needs
        self.evaluators_seen = -1

    def __dealloc__(self):
        block_free(&self.head)

    def allow(self, bint is_allowed):
        self.is_allowed = is_allowed

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef Term head = term[0]
        cdef Term rest = term[0]
        cdef Hole hole
        if not (self.is_allowed and w.free_order):
            return PASS
        while rest.body < term.end and rest.body[0] > DOTS:
            rest.body = factor_end(rest.body)
        head.end, head.coefficient = rest.body, small_number(1)
        if not (self.head.count and same_words(head.body, head.end, self.head.words, self.head.words + self.head.used)):
            block_reset(&self.head)
            block_append(&self.head, &head)
            self.has_result, self.end.passed, self.end.needs = False, 0, 0
            return PASS
        if not self.has_result and (self.end.passed > MOST_SHARED or not self.work_out(&head, w)):
            return PASS
        hole = Hole(&rest, rest.body, rest.body, self.end.next)
        fill_from_blocks(&hole, &self.end.kept.block, w)
        return CONSUMED

    cdef int work_out(self, Term* head, Worker w) except -1 nogil:
        head.mask = mask_of(head.body, head.end)
        sorter_reset(&self.end.kept)
        cdef bint has_colleagues = w.has_colleagues
        self.end.is_keeping, w.has_colleagues = True, False
        feed(self.next, head, w)
        self.end.is_keeping, w.has_colleagues = False, has_colleagues
        sorter_finish(&self.end.kept, w.environment.sort_mode)
        self.has_result = self.is_allowed = (dict_size(<void*>w.environment.evaluators) == self.evaluators_seen
                                             or self.nothing_saw_the_rest(w))
        return self.has_result

    cdef int nothing_saw_the_rest(self, Worker w) except -1 with gil:
        """replace_ or count_ would have. A table's element may bring in one of those at any time."""
        cdef Evaluator evaluator
        self.evaluators_seen = len(w.environment.evaluators)
        for rank, (name, evaluator) in w.environment.evaluators.items():
            is_local = name in SELF_CONTAINED or evaluator.immediate and not evaluator.varies
            if rank < FIRST_USER_FUNCTION and not is_local:
                return False
        return True
