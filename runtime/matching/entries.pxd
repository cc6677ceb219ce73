# Matching what follows the functions: d_, loose vectors and indices, components, dot products and symbols.

from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.bindings cimport Search
from formc.runtime.matching.patterns cimport Product

# Give each entry the first piece that fits it, and never reconsider. The subject's pieces must be listed.
cdef int match_entries(Search* search) noexcept nogil

# After a match: how often its entries fit into what is left. They must have no wildcard powers.
cdef long multiplicity(const Search* search) noexcept nogil

# Take its entries out of the subject some times; a negative number puts them back. Returns whether any went.
cdef bint take_entries(const Search* search, long times) noexcept nogil

# The same two for a product of named symbols and dot products, straight on a term: this appends the rest.
cdef long plain_multiplicity(const Product* product, const Term* term) noexcept nogil
cdef void put_quotient(const Product* product, const Term* term, long times, Worker w) noexcept nogil
