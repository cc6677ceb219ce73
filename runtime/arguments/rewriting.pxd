# The base of the statements that rewrite chosen functions of a term, one by one.

from formc.runtime.core.memory cimport word
from formc.runtime.core.steps cimport Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

cdef bytes as_words(list values)


# `prepare` calls `select(selections, environment)` with the IR's Selections, or `select_named(node, environment)`
# with one function, or with a $-variable that holds one.
cdef class FunctionStep(Step):
    cdef bint repeats  # a change makes the enclosing `repeat` go round
    cdef bytes listed
    cdef const word* choices  # pairs: a function's code or 0 for any, an argument's position from 1 or 0 for any
    cdef const word* choices_end
    cdef long dollar  # the $-variable that names the function, or -1

    # The code of the function given to `select_named`. It must be asked before `takes`.
    cdef word named_function(self, Worker w) except -1 nogil

    cdef bint takes(self, word code, long position) noexcept nogil  # position 0 asks for any argument

    # Append what becomes of a chosen function, as raw factors. The same words again mean no change.
    cdef int rewrite(self, const word* function, Worker w) except -1 nogil

    # By default `rewrite` keeps the function and asks this about each chosen argument: append any number of
    # arguments in its place.
    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil
