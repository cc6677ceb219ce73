from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.worker cimport Worker


# What a statement has made of each argument, for as long as enough of them come again.
cdef class Answers:
    cdef Sorter asked
    cdef Block given  # by position in `asked`
    cdef long patience  # misses that may still pass before it rests
    cdef long rest  # arguments that go by unseen
    cdef long worth  # of a hit, in misses

    # Append the words noted for the argument, and return the number noted with them; or -1.
    cdef int recall(self, const word* argument, Worker w) noexcept nogil

    # After a miss: the answer is [start, w.top), and a number that is not negative.
    cdef int note(self, const word* argument, const word* start, int number, Worker w) except -1 nogil
    cdef void forget(self) noexcept nogil
