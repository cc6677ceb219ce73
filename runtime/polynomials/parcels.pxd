# A *parcel* is a value of a ledger in a form that any other ledger reads back without arithmetic:
#
#     rat(PARCEL, n, n variables, an integer whose limbs are the data)
#
# It is a normal function, so it goes wherever terms go: to other workers, and to disk.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport FUNCTION, contents, simple
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.fractions cimport Value
from formc.runtime.polynomials.ledger cimport Ledger


# No argument has this word.
cdef inline word parcel_mark() noexcept nogil:
    return simple(FUNCTION, 0)


cdef inline bint is_parcel(const word* function) noexcept nogil:
    return function[1] > 2 and contents(function)[0] == parcel_mark()


# The value need not be reduced. What is read is yours to clear.
cdef int put_parcel(Ledger ledger, const Value* value, Worker w) except -1 nogil
cdef int read_parcel(Ledger ledger, const word* parcel, Value* value, Worker w) except -1 nogil

# Append a handle for the parcel's value, in which its variables have been replaced as they have in the parcel.
cdef int put_unpacked(Ledger ledger, const word* parcel, Worker w) except -1 nogil

# Append normal or raw factors with a parcel for each handle, so that another worker can `expand` them.
cdef int put_portable(const word* start, const word* end, Worker w) except -1 nogil
