from formc.runtime.core.environment cimport Environment
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker

cdef enum Locality:
    GLOBAL
    LOCAL  # an `id` whose patterns are named, commuting functions; or a `repeat` of those
    BRANCHING  # such a `repeat` that makes sums

# By the left-hand sides alone, which is quick.
cdef Locality locality_of(action, Environment environment) except? GLOBAL

# Note the functions that local statements match, and return a measure of their work; or -1 if a right-hand side
# could reach the rest of the term, as replace_ or a table can.
cdef long survey_row(list statements, set codes, Environment environment) except -2


# What a ledger offers for terms that will be used many times.
cdef class Condenser:
    # Point the term at an equal body, on the scratch stack, in which the product of its PolyFuns is worked out.
    cdef int condense(self, Term* term, Worker w) except -1 nogil

    cdef long generation(self) noexcept nogil  # when it changes, the terms kept so far mean nothing
