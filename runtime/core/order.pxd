# FORM's three orders. Each comparison is negative if `left` comes first, and zero only for equals.

from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word

# The order of terms in a sum, by their bodies; and the order that it gives to arguments.
cdef int compare_terms(const word* left, const word* left_end, const word* right, const word* right_end,
                       SortMode mode) noexcept nogil
cdef int compare_arguments(const word* left, const word* right, SortMode mode) noexcept nogil

# The order of two commuting functions in a term, as `disorder` also uses it.
cdef int compare_factors(const word* left, const word* right) noexcept nogil

# The order of arguments in a symmetric function, and after Symmetrize; in a tensor, compare the words.
cdef int compare_for_symmetry(const word* left, const word* right) noexcept nogil
