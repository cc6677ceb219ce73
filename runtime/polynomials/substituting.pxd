from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.ledger cimport Ledger

# For a handle of exact values in which variables have been replaced: append an intact one, with the replacement made
# in each of its factors that it touches. Returns False, and appends nothing, if only the whole product will do.
cdef int put_substituted_handle(Ledger ledger, const word* handle, Worker w) except -1 nogil
