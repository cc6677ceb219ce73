# Adding to a sorter that has outgrown the processor's caches. Terms wait until a few have come, so that
# their places in memory can be fetched side by side.

from libc.stdint cimport uint64_t

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport Term

cdef enum:
    QUEUE_LENGTH = 32

# All zero is empty. Free it with `block_free(&queue.waiting)`.
cdef struct Queue:
    Block waiting
    uint64_t hashes[QUEUE_LENGTH]

cdef int queue_add(Queue* queue, Sorter* sorter, const Term* term) except -1 nogil

# Before the sorter is read.
cdef int queue_drain(Queue* queue, Sorter* sorter) except -1 nogil
