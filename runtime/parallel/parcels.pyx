"""Giving terms away under a PolyFun or PolyRatFun."""

from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.parallel.outbox cimport RAW_JOB, Outbox
from formc.runtime.polynomials.parcels cimport put_portable


cdef class ParcelOutbox(Outbox):
    cdef int put_body(self, const Term* term, Worker w) except -1 nogil:
        put_portable(term.body, term.end, w)
        return RAW_JOB
