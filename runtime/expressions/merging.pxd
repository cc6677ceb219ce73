# Merging *runs*: sorted expressions that each hold a part of what a collector has received.

from formc.runtime.core.blocks cimport Reader
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.writer cimport ExpressionWriter

cdef struct Cursor:
    Reader reader
    void* run  # an Expression
    size_t block  # the number of its first block that is not yet discarded
    Span form  # of the reader's term
    word* words  # for the form
    size_t word_capacity
    unsigned char* key  # of the form, if `key_length` is not 0
    size_t key_length
    size_t key_capacity


# Merger(runs, bracketing, worker) reads all their terms in order, and frees the runs on the way.
cdef class Merger:
    cdef list runs
    cdef Bracketing bracketing
    cdef Worker worker
    cdef Cursor* cursors
    cdef Cursor** heap
    cdef size_t cursor_count, heap_count
    cdef bint has_started

    # The cursor at the next term, which lasts until the next call; or NULL.
    cdef const Cursor* next(self) except? NULL nogil

    # After the last term of a block: pass on, unread, the run's next blocks that come before all other runs.
    cdef int move_blocks(self, ExpressionWriter writer) except -1 nogil


# The runs, none of them empty, in lists such that all terms of a list come before those of the next.
cdef list overlapping_groups(list runs, Bracketing bracketing, Worker w)
