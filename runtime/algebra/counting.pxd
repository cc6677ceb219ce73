from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term

# Where a vector is counted.
cdef enum:
    IN_COMPONENTS = 1  # and loose
    IN_DOTS = 2
    IN_TENSORS = 4
    IN_FUNCTIONS = 8

# The power of a symbol, function or vector, given as a simple argument.
cdef long count_object(const Term* term, word target, int places) noexcept nogil
cdef long count_dot(const Term* term, word first, word second) noexcept nogil

# How often a simple argument stands among the arguments of the functions with this code.
cdef long count_in_function(const Term* term, word code, word target) noexcept nogil
