# Trying the arguments of a function with a symmetry in all their orders, in FORM's sequence.

from formc.runtime.core.environment cimport Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.bindings cimport Search
from formc.runtime.matching.patterns cimport Call, Item
from formc.runtime.matching.subject cimport Occurrence

# Whether an item that takes one argument takes this one. A failure may need `unbind`.
ctypedef int (*ItemTest)(Search* search, const Item* item, const word* argument, Worker w) except -1 nogil

# Go on with the calls after this one, which has matched that function.
ctypedef int (*Sequel)(Search* search, const Call* call, Occurrence* occurrence, Worker w) except -1 nogil

cdef struct Attempt:
    Search* search
    const Call* call
    Occurrence* occurrence
    Symmetry symmetry
    ItemTest test
    Sequel sequel

# Returns how the whole search ends. On a match, what it has put on the scratch stack stays there.
cdef int match_arranged(const Attempt* attempt, Worker w) except -1 nogil
