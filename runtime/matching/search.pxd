from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.matching.bindings cimport Bindings, Search
from formc.runtime.matching.patterns cimport Product
from formc.runtime.matching.subject cimport Piece, Subject, list_pieces

# Look for the first match. Its functions are then marked with the search's serial, and its entries are not yet
# taken out. What it has put on the scratch stack must stay as long as the bindings are used.
cdef int find(Search* search, Worker w) except -1 nogil

# Unmark the functions of a match that is not wanted after all.
cdef void release(const Search* search) noexcept nogil


cdef inline int open_search(Search* search, const Product* product, Subject* subject, Bindings* bindings, Worker w
                            ) except -1 nogil:
    search.product, search.subject, search.bindings = product, subject, bindings
    search.exact = search.retries = search.wants_disorder = False
    search.visit = NULL
    if product.entries < product.entries_end:
        search.pieces = <Piece**>allocate(w, (product.entries_end - product.entries) * sizeof(Piece*))
        if subject.pieces == NULL:
            list_pieces(subject, w)
    return 0
