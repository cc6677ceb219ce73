# The terms of a trace, as monomials packed in bit fields.
#
# The different matrices of a string are numbered from 0: these are its labels. Whatever can occur in the
# trace is a variable with a field wide enough for its highest power. A reduction multiplies and divides the
# current monomial as it descends and returns, and calls `add_monomial` for each term.

from libc.stdint cimport uint32_t, uint64_t

from formc.runtime.core.memory cimport add_overflows, fail, unlikely, word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

cdef enum Kind:
    PAIR  # d_ of two slots
    SCALAR  # a simple argument
    EPSILON_SLOT

cdef enum:
    LARGE = 1 << 24  # coefficients are powers of two, which pass into the monomial in portions of this size

cdef struct Variable:
    uint64_t unit
    int limb
    int bits
    Kind kind
    word first
    word second

cdef struct Label:
    word slot
    word dimension  # as a simple argument; 0 unless the slot is a summed index
    long count
    bint is_bound  # an index whose partner is in the string, or elsewhere in the term
    Variable* square  # what two adjacent ones give
    Variable* extra  # its dimension minus 4, if that has a symbol
    Variable epsilon

# Equal monomials are added here. All zero is an empty table.
cdef struct Table:
    uint64_t* rows  # the coefficient, then the monomial
    size_t count, row_capacity
    uint32_t* buckets  # where a row starts, plus one
    size_t bucket_capacity
    int shift  # leaves as many bits of a hash as choose the bucket
    size_t limit  # how many rows the buckets can serve
    bint has_spilled  # it grew too large, so terms have gone on to the next step

cdef struct Trace:
    Label* labels
    long label_count
    Variable* pairs  # by first label, then second
    Variable large
    const Variable** owners  # of each bit
    uint64_t* monomial
    int limbs

    Table* table  # if NULL, each term goes on at once
    Span rest  # raw factors that multiply each term
    void* next  # the step that receives them


# Set the labels and variables up, on the scratch stack, and write the labels over the slots.
cdef int open_trace(Trace* trace, word* matrices, const bint* is_bound, long count, Worker w) except -1 nogil

cdef int open_table(Table* table) except -1 nogil
cdef void free_table(Table* table) noexcept nogil

cdef int put_monomial(const Trace* trace, const uint64_t* monomial, Worker w) except -1 nogil
cdef int emit_monomial(const Trace* trace, const uint64_t* monomial, long coefficient, Worker w) except -1 nogil
cdef int emit_table(Trace* trace, Worker w) except -1 nogil
cdef int add_row(Trace* trace, size_t bucket, long coefficient, Worker w) except -1 nogil


cdef inline const Variable* pair_of(const Trace* trace, word first, word second) noexcept nogil:
    return &trace.pairs[first * trace.label_count + second]


cdef inline void multiply(Trace* trace, const Variable* variable) noexcept nogil:
    trace.monomial[variable.limb] += variable.unit


cdef inline void divide(Trace* trace, const Variable* variable) noexcept nogil:
    trace.monomial[variable.limb] -= variable.unit


cdef inline size_t bucket_of(const uint64_t* monomial, int limbs, int shift) noexcept nogil:
    cdef uint64_t mixed = 0
    cdef int limb
    for limb in range(limbs):
        mixed = (mixed ^ monomial[limb]) * 0x9E3779B97F4A7C15UL
        mixed ^= mixed >> 32
    return (mixed * 0x9E3779B97F4A7C15UL) >> shift


cdef inline int add_monomial(Trace* trace, long coefficient, Worker w) except -1 nogil:
    cdef Table* table = trace.table
    if table == NULL:
        return emit_monomial(trace, trace.monomial, coefficient, w)
    cdef size_t bucket = bucket_of(trace.monomial, trace.limbs, table.shift)
    cdef uint64_t* row
    cdef int limb
    while table.buckets[bucket]:
        row = table.rows + table.buckets[bucket]
        limb = 0
        while limb < trace.limbs and row[limb] == trace.monomial[limb]:
            limb += 1
        if limb == trace.limbs:
            if unlikely(add_overflows(<long>row[-1], coefficient, <long*>&row[-1])):
                return fail("A coefficient in a trace is too large")
            return 0
        bucket += 1
    return add_row(trace, bucket, coefficient, w)


# Pairing the first item with each other one in turn, by exchanging that with the second, leaves them shifted.
cdef inline void restore_order(word* items, long count) noexcept nogil:
    cdef long position
    for position in range(1, count - 1):
        items[position], items[position + 1] = items[position + 1], items[position]
