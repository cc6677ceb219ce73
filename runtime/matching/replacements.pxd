from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport NUMBER, Span
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.subject cimport Insertion, Subject


# A right-hand side: Replacement(node, wildcards, chain).
#
# An index wildcard that has matched -p or p+q stands for an index contracted with that. So a second formula, made
# when first needed, has g(nu)*c for each g(mu), with two more slots: a fresh nu and c = p(nu)+q(nu), or mu and 1.
cdef class Replacement:
    cdef Formula formula  # a long one is made only when `make_ready` is first called
    cdef bint is_ready
    cdef object node
    cdef tuple wildcards
    cdef int slots
    cdef bytes index_flags  # by slot
    cdef const char* is_index  # NULL if no index wildcard can match a sum
    cdef Formula contracting
    cdef int contracting_slots  # 0 until it is made
    cdef bytes origins  # for each pair of its further slots, that of mu
    cdef const int* origin

    cdef int make_ready(self, Worker w) except -1 nogil
    cdef Formula formula_now(self, node, int slots, Worker w)
    cdef bint needs_contracting(self, const Span* bindings) noexcept nogil
    cdef int make_contracting(self, Worker w) except -1

    cdef int bind_contracting(self, Span* bindings, Subject* subject, Worker w) except -1 nogil

    # Turn an Insertion into raw factors of `contracting`.
    cdef int contract(self, Insertion* insertion, Subject* subject, Worker w) except -1 nogil


# Append the raw factors of what is left of the subject, with all its Insertions, and return where they start.
cdef word* put_rewritten(Subject* subject, Worker w) except NULL nogil


cdef inline void put_minus(Worker w) noexcept nogil:
    w.top[0], w.top[1], w.top[2], w.top[3] = NUMBER, 4, -1, 1
    w.top += 4
