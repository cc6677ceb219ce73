# A left-hand side as C structures, in the order in which its parts are tried.

from libc.stdint cimport uint64_t

from formc.runtime.core.environment cimport Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.shapes cimport CallShape, ItemKind, ProductShape

cdef enum WildcardKind:
    ANY_SCALAR, ANY_VECTOR, ANY_INDEX, ANY_FUNCTION, ANY_TENSOR, ANY_FIELD

cdef struct Restriction:
    void* members  # Members
    bint excluded
    int position  # the slot of n in x?set[n], or -1
    void* partner  # Members, or NULL
    int* rivals  # the slots of the wildcards in x?!{y?}
    int rival_count

cdef struct Wildcard:
    WildcardKind kind
    int restriction_count
    Restriction* restrictions
    int sure_tags  # a bit for each tag of simple arguments that it takes unseen, chiralities aside
    bint is_range  # all that is asked is an integer between these limits
    long lowest, highest
    word dollar  # or -1
    word name  # the simple argument whose name it borrows

cdef struct Product

cdef struct Item:
    ItemKind kind
    word value  # a simple argument or a slot
    int singles_after  # how many later items take exactly one argument
    bint takes_rest  # all later items do
    const word* words  # if FIXED
    const Product* product  # if NESTED

# A function with its arguments.
cdef struct Call:
    word code  # for a wildcard, that of the name it borrows
    int slot  # or -1
    Symmetry symmetry
    int singles  # how many items take exactly one argument
    const Item* items
    const Item* end
    word neighbour  # the code that the next function in the term must have; or 0
    int matrices  # in the gamma string that starts with this call; else 0

# A power of a symbol or a dot product; or a component, d_, loose vector or loose index.
cdef struct Entry:
    word code  # of the factor that holds it in a term
    word names[2]
    int slots[2]  # where a wildcard stands in place of the name; else -1
    word power  # with a slot: its sign
    int power_slot
    bint looks_once  # as in FORM, only the first piece that it might take is tried

cdef struct Product:
    const Call* calls
    const Call* calls_end
    const Entry* entries  # in the order of a term's factors, with names before wildcards
    const Entry* entries_end
    word numerator, denominator
    bint impossible
    bint has_gamma
    bint is_bare_call  # one named function without a symmetry, and nothing else


# Pattern(formula, wildcards, worker). It does not change, and searches may share it.
cdef class Pattern:
    cdef Product product
    cdef Wildcard* wildcards
    cdef int wildcard_count
    cdef int slot_count  # the VARYING items' slots follow the wildcards'
    cdef void** varying  # their Formulas
    cdef list unknown  # see ShapeReader
    cdef uint64_t needs
    cdef bint has_partners, sets_dollars
    cdef bint needs_settling  # either of those
    cdef bint is_lasting  # it holds no value that a later module may change
    cdef bint has_wild_powers, has_wild_dots
    cdef bint is_arranged  # it has wildcards in a function with a symmetry
    cdef bint is_monomial  # only symbols and dot products
    cdef bint is_plain  # and no wildcards
    cdef bint is_vector  # a lone vector, as in `id p = q + r`
    cdef list owned  # what the structures point into

    cdef void* keep(self, size_t count, size_t size) except NULL
    cdef int lay_out(self, Product* product, ProductShape shape) except -1
    cdef int lay_out_call(self, Call* call, CallShape shape) except -1
    cdef int lay_out_wildcard(self, Wildcard* wildcard, declared, Worker worker) except -1
    cdef void* members(self, declared, Worker worker) except NULL
    cdef bint admits_zero(self, int slot) noexcept
    cdef void survey(self) noexcept
