from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport NUMBER, Span
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.subject cimport Insertion, Subject


# A right-hand side: Replacement(node, wildcards, chain).
#
# An index wildcard that has matched -p or p+q stands for an index contracted with that. So a second formula, made
# when first needed, has g(nu)*d_(nu,p+q) for g(mu), with a slot of its own for each such nu.
cdef class Replacement:
    cdef Formula formula
    cdef object node
    cdef tuple wildcards
    cdef int slots
    cdef bytes index_flags  # by slot
    cdef const char* is_index  # NULL if no index wildcard can match a sum
    cdef Formula contracting
    cdef int contracting_slots  # 0 until it is made

    cdef bint needs_contracting(self, const Span* bindings) noexcept nogil
    cdef int make_contracting(self, Worker w) except -1

    # Turn an Insertion into raw factors of `contracting`.
    cdef int contract(self, Insertion* insertion, Subject* subject, Worker w) except -1 nogil


# Append the raw factors of what is left of the subject, with all its Insertions, and return where they start.
cdef word* put_rewritten(Subject* subject, Worker w) except NULL nogil


cdef inline void put_minus(Worker w) noexcept nogil:
    w.top[0], w.top[1], w.top[2], w.top[3] = NUMBER, 4, -1, 1
    w.top += 4
