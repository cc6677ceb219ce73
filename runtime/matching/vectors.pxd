# `id p = ...`: a vector is replaced wherever it stands, except in ordinary functions and in denominators.

from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.matcher cimport Matcher
from formc.runtime.matching.replacements cimport Replacement
from formc.runtime.matching.subject cimport Subject

# What one vector is to become.
cdef struct Substitute:
    word vector
    const word* value  # an argument
    bint contracts  # each of its terms has one loose vector, and no `?`
    word marker  # stands for it in dot products, whose other vector a later `also` may still replace
    Substitute* next

cdef struct Substitutes:
    Substitute* first
    word markers
    word dummy  # the highest in use, or -1 if not yet known
    const word* body  # of the term


# VectorRule(matcher, replacement), which does nothing unless the matcher's pattern is a vector.
cdef class VectorRule:
    cdef Matcher matcher
    cdef Replacement replacement
    cdef bint is_constant
    cdef bytes known  # the value of a constant right-hand side, once worked out
    cdef const word* known_value

    # Take the vector out everywhere, and return whether it occurred.
    cdef int take(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil

    # After the last rule.
    cdef int finish(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil

    cdef int find_substitute(self, Substitute** found, word vector, Subject* subject, Substitutes* substitutes, Worker w
                             ) except -1 nogil
    cdef int take_from_tensors(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil
    cdef int take_from_pieces(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil
