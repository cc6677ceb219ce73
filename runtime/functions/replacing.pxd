# Replacing names throughout a term, all at once and in nested arguments too, as replace_ does.
#
# `pairs` is a row of arguments: name, value, name, value, ... A name is a simple symbol, vector, index or
# function; of two pairs for one name, the first counts. Nothing passed in may lie above `w.top`.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

# Whether the row consists of pairs, each with a value that its kind of name can take.
cdef bint are_replacements(const Span* pairs) noexcept nogil

# Append the normal factors [body, end) as raw factors, with the names replaced.
cdef int put_replaced(const word* body, const word* end, const Span* pairs, Worker w) except -1 nogil

# Append what an argument stands for as raw factors, with the names replaced.
cdef int put_replaced_value(const word* argument, const Span* pairs, Worker w) except -1 nogil

# Append an argument as one normal argument, with the names replaced.
cdef int put_replaced_argument(const word* argument, const Span* pairs, Worker w) except -1 nogil
