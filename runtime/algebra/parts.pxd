# The tree that a Formula is, and writing it out under the values of its wildcards.

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

cdef enum PartKind:
    # These stand for arguments.
    ARGUMENTS  # words
    WILDCARD  # value: the slot
    DOLLAR  # value: its number
    DOLLAR_FACTOR  # value: its number; parts: which
    ELEMENT  # parts: the position, then the set's elements
    REVERSED  # parts: the arguments of reverse_
    # These stand for factors.
    FACTORS  # words, raw
    CALLED  # value: the code; parts: arguments
    INDIRECT  # parts: the function or vector, then arguments
    PRODUCT
    RAISED  # parts: base, exponent
    EXPRESSION  # source: the first Block
    BRACKET  # source: the Expression; parts: the outside
    # These wait in a PENDING factor for their turn to be expanded.
    ADDITION
    STAGED  # a product of constant sums, best multiplied out on its own
    SUMMATION  # value: the code of sum_ or sump_; slot: the variable's; parts: as the function's arguments
    CODED  # a run of terms that stays data; words: its code; source: the Filler that reads it

cdef struct Part:
    PartKind kind
    word value
    word slot
    bint constant  # has the same value for every term, also when it is worked out on its own
    bint arithmetic  # is an integer if its wildcards and $-variables are
    bint multiplies  # sump_
    long integer  # the value of ARGUMENTS or FACTORS that are `arithmetic`
    Part* parts
    long count
    word* words
    long length
    const void* source
    long uses
    Block** cache  # owned, by power or by bracket; entries may be NULL
    size_t cache_size

cdef void release(Part* part) noexcept nogil
cdef Block** cache_entry(Part* part, size_t position) except NULL nogil

cdef int put_part(Part* part, const Span* bindings, Worker w) except -1 nogil
cdef int put_part_power(Part* part, const Span* bindings, long power, Worker w) except -1 nogil
cdef int put_part_argument(Part* part, const Span* bindings, Worker w) except -1 nogil
cdef int part_to_integer(Part* part, const Span* bindings, long* value, Worker w) except -1 nogil
