# Normalising one term. Most callers want `emit` in expansion.pxd, which also expands and evaluates.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

cdef enum:
    VANISHES = 0
    NORMAL = 1
    HAS_EVALUATORS = 2  # normal, unless one of its functions evaluates
    HAS_SUMS = 3  # not normalised: a raw sum, or a tensor with a sum of vectors, must be expanded first

# Append the normal body of the raw factors [start, end), and point `term` at it. Their numbers multiply
# `term.coefficient`, which the caller owns. With HAS_SUMS, `term` is a raw term of the same value.
cdef int normalise(const word* start, const word* end, Term* term, Worker w) except -1 nogil

# The same for the bodies of two normal terms, by merging them; no numbers arise. Returns HAS_SUMS, and
# appends nothing, if their product needs `normalise`.
cdef int merge(const Term* left, const Term* right, Term* term, Worker w) except -1 nogil
