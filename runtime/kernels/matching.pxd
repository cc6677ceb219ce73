# What a generated matcher is made of. A Span of arguments is a cursor, from whose front each `take_` removes
# what it accepts.

from libc.stdint cimport uint64_t

from formc.runtime.core.memory cimport likely, word
from formc.runtime.core.order cimport compare_factors
from formc.runtime.core.terms cimport (
    COMPOSITE, FUNCTION, INDEX, INTEGER, LARGEST_SIMPLE, LOOSE, SYMBOL, VECTOR, Span, Term, argument_end, contents,
    count_arguments, factor_end, find_factor, inner_body, inner_body_end, inner_end, is_function, same_words, simple,
    tag_of, value_of,
)
from formc.runtime.matching.sets cimport INTEGERS, Members

# One of a term's functions. Sets of them are masks of their `bit`s.
cdef struct Candidate:
    const word* at
    const word* following
    uint64_t bit

cdef struct Search:
    const word* end
    uint64_t taken  # by earlier matches
    bint declined  # it met something that only the generic step can judge


cdef inline Candidate before_functions(const Term* term) noexcept nogil:
    return Candidate(NULL, term.body, 0)


cdef inline bint next_function(Candidate* candidate, Search* search) noexcept nogil:
    if candidate.following == search.end or not is_function(candidate.following[0]):
        return False
    if candidate.bit >> 63:
        search.declined = True
        return False
    candidate.at, candidate.following = candidate.following, factor_end(candidate.following)
    candidate.bit = candidate.bit << 1 if candidate.bit else 1
    return True


cdef inline bint seek(Candidate* candidate, long code, uint64_t used, Search* search) noexcept nogil:
    while next_function(candidate, search):
        if candidate.at[0] == code and not candidate.bit & (used | search.taken):
            return True
    return False


cdef inline bint take_neighbour(Candidate* candidate, long code, Search* search) noexcept nogil:
    return next_function(candidate, search) and candidate.at[0] == code and not candidate.bit & search.taken


cdef inline bint is_disordered(Candidate left, Candidate right) noexcept nogil:
    return compare_factors(left.at, right.at) > 0


cdef inline Span arguments_of(Candidate candidate) noexcept nogil:
    return Span(contents(candidate.at), candidate.following)


cdef inline bint is_used_up(Span arguments) noexcept nogil:
    return arguments.start == arguments.end


cdef inline long count_left(Span arguments) noexcept nogil:
    return count_arguments(arguments.start, arguments.end)


cdef inline bint take_word(Span* arguments, long argument) noexcept nogil:
    if arguments.start == arguments.end or arguments.start[0] != argument:
        return False
    arguments.start += 1
    return True


cdef inline bint take_same(Span* arguments, Span value) noexcept nogil:
    cdef const word* stop = arguments.start + (value.end - value.start)
    if stop > arguments.end or stop > arguments.start and arguments.start[0] != value.start[0]:
        return False
    if stop > arguments.start + 1 and not same_words(value.start, value.end, arguments.start, stop):
        return False
    arguments.start = stop
    return True


cdef inline void take_count(Span* arguments, long count, Span* value) noexcept nogil:
    value.start = arguments.start
    for _ in range(count):
        arguments.start = argument_end(arguments.start)
    value.end = arguments.start


# The same, where `total` are left.
cdef inline void take_first(Span* arguments, long count, long total, Span* value) noexcept nogil:
    if total == arguments.end - arguments.start:
        value[0] = Span(arguments.start, arguments.start + count)
        arguments.start += count
    else:
        take_count(arguments, count, value)


cdef inline void take_rest(Span* arguments, Span* value) noexcept nogil:
    value[0] = arguments[0]
    arguments.start = arguments.end


cdef inline bint take_all_but(Span* arguments, long kept, Span* value) noexcept nogil:
    cdef long total = count_left(arguments[0])
    if total >= kept:
        take_first(arguments, total - kept, total, value)
    return total >= kept


cdef inline bint has_loose(const word* argument) noexcept nogil:
    cdef const word* term = argument + 1
    while term < argument_end(argument):
        if find_factor(inner_body(term), inner_body_end(term), LOOSE) != NULL:
            return True
        term = inner_end(term)
    return False


cdef inline bint take_symbol(Span* arguments, Span* value, Search* search) noexcept nogil:
    if arguments.start == arguments.end:
        return False
    cdef word tag = tag_of(arguments.start[0])
    if likely(tag == INTEGER or tag == SYMBOL or tag == FUNCTION):
        value[0] = Span(arguments.start, arguments.start + 1)
        arguments.start += 1
        return True
    if tag != COMPOSITE:
        return False
    if has_loose(arguments.start):
        search.declined = True
        return False
    take_count(arguments, 1, value)
    return True


cdef inline bint take_slot(Span* arguments, word wanted, Span* value, Search* search) noexcept nogil:
    if arguments.start == arguments.end:
        return False
    cdef word tag = tag_of(arguments.start[0])
    if tag != wanted or wanted == INDEX and value_of(arguments.start[0]) < 0:
        search.declined |= tag != SYMBOL and tag != FUNCTION and (tag != INDEX or wanted == INDEX)
        return False
    take_count(arguments, 1, value)
    return True


cdef inline bint take_index(Span* arguments, Span* value, Search* search) noexcept nogil:
    return take_slot(arguments, INDEX, value, search)


cdef inline bint take_vector(Span* arguments, Span* value, Search* search) noexcept nogil:
    return take_slot(arguments, VECTOR, value, search)


# An argument that is just this function; `inner` gets its arguments.
cdef inline bint take_call(Span* arguments, long code, Span* inner) noexcept nogil:
    cdef const word* argument = arguments.start
    if argument == arguments.end:
        return False
    if tag_of(argument[0]) != COMPOSITE:
        inner[0] = Span(argument, argument)
        return take_word(arguments, simple(FUNCTION, <word>code))
    cdef const word* function = inner_body(argument + 1)
    cdef const word* coefficient = inner_body_end(argument + 1)
    if (function[0] != code or factor_end(function) != coefficient or coefficient + 2 != argument_end(argument)
            or coefficient[0] != 1 or coefficient[1] != 1):
        return False
    inner[0] = Span(contents(function), coefficient)
    arguments.start = coefficient + 2
    return True


cdef inline bint in_set(void* members, Span value) noexcept nogil:
    if (<Members>members).kind == INTEGERS and tag_of(value.start[0]) == INTEGER:
        return (<Members>members).lowest <= value_of(value.start[0]) <= (<Members>members).highest
    return (<Members>members).position(value.start) != 0


# `x?set[n]`, where n has no value yet: it gets one, which `cell` holds.
cdef inline bint find_position(void* members, Span value, word* cell, Span* position) noexcept nogil:
    cell[0] = simple(INTEGER, <word>(<Members>members).position(value.start))
    position[0] = Span(cell, cell + 1)
    return cell[0] != simple(INTEGER, 0)


cdef inline bint is_at_position(void* members, Span value, Span position) noexcept nogil:
    cdef long place = value_of(position.start[0])
    return (tag_of(position.start[0]) == INTEGER and 0 < place <= (<Members>members).size
            and (<Members>members).elements[place - 1] == value.start[0])


# For a function with a symmetry: whether an argument that starts with this word may be among these.
cdef inline bint may_have(Span arguments, long first) noexcept nogil:
    while arguments.start < arguments.end and arguments.start[0] != first:
        arguments.start += 1
    return arguments.start < arguments.end


# `x^n?`
cdef inline bint bind_power(long power, word* cell, Span* value, Search* search) noexcept nogil:
    cdef bint fits = -LARGEST_SIMPLE <= power <= LARGEST_SIMPLE
    cell[0], value[0] = simple(INTEGER, <word>power), Span(cell, cell + 1)
    search.declined |= not fits
    return fits


# How often a power of a pattern goes into that of the term.
cdef inline long times_in(long present, long wanted) noexcept nogil:
    return max(present, 0) if wanted == 1 else max(present // wanted, 0)


cdef inline long count_functions(const Term* term, long code) noexcept nogil:
    cdef const word* factor = term.body
    cdef long count = 0
    while factor < term.end:
        count += factor[0] == code
        factor = factor_end(factor)
    return count
