# What a generated builder is made of. The `write_` functions take the place to write at, and return the next.

from libc.stdint cimport uint64_t

from formc.runtime.core.memory cimport likely, word
from formc.runtime.core.numbers cimport number_clear, number_copy
from formc.runtime.core.steps cimport BRANCH, Step
from formc.runtime.core.terms cimport (
    COMPOSITE, FUNCTION, INTEGER, LARGEST_SIMPLE, Span, Term, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker

cdef enum:
    MOST_POWERS = 8  # of symbols and dot products, in one term of a right-hand side
    MOST_MATCHES = 16  # in one term
    FEW_MATCHES = 4  # with more, equal sums are better taken as a power, by the generic step

# A term with its match taken out, and the product that is being built from it.
cdef struct Rewrite:
    const Term* term
    word* mark  # the top of the scratch stack when the statement began
    Span before  # what is left of the term, on either side of the match
    Span after
    word* start  # of the product
    Term product  # owns its coefficient
    bint raw  # the product needs normalising
    bint has_formula  # which may be a sum
    word symbol_count, dot_count
    word symbols[2 * 2 * MOST_POWERS]  # rank, power, ...: yet to be multiplied in
    word dots[3 * 2 * MOST_POWERS]  # slot, slot, power, ...

# The right-hand side goes where the first of the functions in `taken` stood; with none, after all functions.
cdef void open_rewrite(Rewrite* rewrite, const Term* term, uint64_t taken, Worker w) noexcept nogil
cdef void open_rewrite_at_front(Rewrite* rewrite, const Term* term, Worker w) noexcept nogil

# Divide what is left by a power of a symbol (first is 0) or of a dot product, which it has.
cdef void take_power(Rewrite* rewrite, long first, long second, long power, Worker w) noexcept nogil

# Complete the product that ends at `out`, and feed it to `step`.
cdef int hand_on(Rewrite* rewrite, word* out, void* step, Worker w) except -1 nogil

cdef int scale_by_power(Rewrite* rewrite, long base, long exponent) except -1 nogil
cdef int divide(Rewrite* rewrite, long divisor) except -1 nogil
cdef word* write_large_integer(word* out, long value, Worker w) except NULL nogil
cdef word* write_formula(word* out, Rewrite* rewrite, void* formula, const void* bindings, long power, Worker w
                         ) except NULL nogil
cdef word* write_formula_argument(word* out, void* formula, const void* bindings, Worker w) except NULL nogil


cdef inline word* write_span(word* out, Span span) noexcept nogil:
    while span.start < span.end:
        out[0] = span.start[0]
        out += 1
        span.start += 1
    return out


cdef inline word* begin_product(Rewrite* rewrite, Worker w) noexcept nogil:
    number_clear(&rewrite.product.coefficient)
    rewrite.product.coefficient = number_copy(&rewrite.term.coefficient)
    rewrite.raw = rewrite.has_formula = False
    rewrite.symbol_count = rewrite.dot_count = 0
    w.term = rewrite.term
    return write_span(rewrite.start, rewrite.before)


cdef inline void close_rewrite(Rewrite* rewrite, Worker w) noexcept nogil:
    number_clear(&rewrite.product.coefficient)
    w.top = rewrite.mark


cdef inline void multiply_symbol(Rewrite* rewrite, long rank, long power) noexcept nogil:
    rewrite.symbols[2 * rewrite.symbol_count] = <word>rank
    rewrite.symbols[2 * rewrite.symbol_count + 1] = <word>power
    rewrite.symbol_count += 1


cdef inline void multiply_dot(Rewrite* rewrite, long first, long second, long power) noexcept nogil:
    cdef word* entry = rewrite.dots + 3 * rewrite.dot_count
    entry[0], entry[1], entry[2] = <word>first, <word>second, <word>power
    rewrite.dot_count += 1


cdef inline int jump(void* step, void* label) noexcept nogil:
    (<Step>step).branch = label
    return BRANCH


cdef inline bint is_integer(Span value) noexcept nogil:
    return tag_of(value.start[0]) == INTEGER


cdef inline long integer(Span value) noexcept nogil:
    return value_of(value.start[0])


cdef inline long sig(long value) noexcept nogil:
    return 1 if value >= 0 else -1


cdef inline word* write_word(word* out, long argument) noexcept nogil:
    out[0] = <word>argument
    return out + 1


cdef inline word* write_integer(word* out, long value, Worker w) except NULL nogil:
    if likely(-LARGEST_SIMPLE <= value <= LARGEST_SIMPLE):
        return write_word(out, simple(INTEGER, <word>value))
    return write_large_integer(out, value, w)


cdef inline word* open_function(word* out, long code) noexcept nogil:
    out[0] = <word>code
    return out + 2


cdef inline void close_function(word* function, word* out) noexcept nogil:
    function[1] = <word>(out - function)


# A function that is a whole argument.
cdef inline word* open_inner(word* out, long code) noexcept nogil:
    return open_function(out + 3, code)


cdef inline word* close_inner(word* argument, word* out) noexcept nogil:
    cdef word length = <word>(out - argument - 3)
    if length == 2:
        return write_word(argument, simple(FUNCTION, argument[3]))
    argument[0], argument[1], argument[2], argument[4] = simple(COMPOSITE, length + 5), length + 4, length, length
    out[0] = out[1] = 1
    return out + 2


cdef inline bint read_dollar_integer(long number, long* value, Worker w) noexcept nogil:
    if w.environment.dollars[number].length != 1 or tag_of(w.environment.dollars[number].words[0]) != INTEGER:
        return False
    value[0] = value_of(w.environment.dollars[number].words[0])
    return w.environment.dollars[number].defined


# Writes one match's right-hand side, as raw factors.
ctypedef word* (*Builder)(word* out, Rewrite* rewrite, const void* parameters, const void* bindings, Worker w
                          ) except NULL nogil

cdef struct Matches:
    long count
    uint64_t taken[MOST_MATCHES]
    const void* bindings[MOST_MATCHES]


cdef inline void add_match(Matches* matches, uint64_t taken, const void* bindings) noexcept nogil:
    matches.taken[matches.count], matches.bindings[matches.count] = taken, bindings
    matches.count += 1


# Replace several matches at once, by sums of the builders' terms, and feed the result. Returns CONSUMED or
# DECLINED. More than FEW_MATCHES may come only with a single builder.
cdef int rewrite_matches(const Term* term, const Matches* matches, const Builder* builders, long count,
                         const void* parameters, void* step, Worker w) except -1 nogil
