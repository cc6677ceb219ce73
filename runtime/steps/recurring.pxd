from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.worker cimport Worker


cdef class RecurringFormulas:
    cdef tuple state
    # A node is kept from its second use on, with its formula. That keeps it alive, so its identity stays its own.
    cdef dict known

    cpdef Formula formula(self, node, long slots, Worker worker)


# Those that were built under the present state of all that decides how a constant is written out.
cpdef RecurringFormulas recurring_formulas(Environment environment)
