"""SetFlag, ClearFlag and SetExitFlag."""

from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker


cdef class ChangeFlags(Step):
    cdef unsigned long mask
    cdef bint on

    def prepare(self, action, chain):
        self.mask, self.on = action.mask, action.on
        chain.observes_order = chain.has_effects = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        w.flags = w.flags | self.mask if self.on else w.flags & ~self.mask
        return PASS


cdef class SetExitFlag(Step):
    cdef bint is_set

    def prepare(self, action, chain):
        chain.has_effects = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        if not self.is_set:
            self.is_set = True
            with gil:
                w.environment.shared["exit flag"] = True
        return PASS
