# The rules that take a string of labels apart. They give its trace divided by that of the unit matrix.

from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker
from formc.runtime.gamma.monomials cimport Trace

cdef struct Reduction:
    Trace* trace
    bint in_four_dimensions
    void* distinct  # the DistinctTraces that finish the work; if NULL, the sum over pairings does
    void* chords  # ChordTraces if the trace has only one form, and may be found in any way; else NULL


# `count` is even, and `coefficient` a power of two, up to its sign.
cdef int reduce_string(const Reduction* reduction, const word* string, long count, word chirality, long coefficient,
                       Worker w) except -1 nogil
