"""Which arguments a wildcard takes."""

from formc.runtime.core.terms cimport (
    FUNCTION, LOOSE, MINUS_VECTOR, SYMBOL, TENSOR, VECTOR, find_factor, inner_body, inner_body_end, inner_end,
    is_vector, read_integer, same_words,
)
from formc.runtime.matching.patterns cimport ANY_INDEX, ANY_SCALAR, ANY_TENSOR, ANY_VECTOR, Restriction, WildcardKind
from formc.runtime.matching.sets cimport Members


cdef bint is_scalar(const word* argument) noexcept nogil:
    cdef word tag = tag_of(argument[0])
    cdef const word* term = argument + 1
    if tag != COMPOSITE:
        return tag == INTEGER or tag == SYMBOL or tag == FUNCTION
    while term < argument_end(argument):
        if find_factor(inner_body(term), inner_body_end(term), LOOSE) != NULL:
            return False
        term = inner_end(term)
    return True


cdef bint is_vector_like(const word* argument) noexcept nogil:
    cdef const word* term = argument + 1
    cdef const word* loose
    if tag_of(argument[0]) != COMPOSITE:
        return tag_of(argument[0]) == VECTOR or tag_of(argument[0]) == MINUS_VECTOR
    while term < argument_end(argument):
        loose = find_factor(inner_body(term), inner_body_end(term), LOOSE)
        if loose == NULL or loose[1] != 3 or not is_vector(loose[2]):
            return False
        term = inner_end(term)
    return True


cdef inline bint is_index(const Bindings* bindings, word argument) noexcept nogil:
    if tag_of(argument) == INTEGER:
        return 0 <= value_of(argument) <= bindings.fixed_indices
    return tag_of(argument) == INDEX and value_of(argument) >= 0


cdef inline bint fits_kind(const Bindings* bindings, WildcardKind kind, const word* argument) noexcept nogil:
    if kind == ANY_SCALAR:
        return is_scalar(argument)
    if kind == ANY_INDEX:
        return is_index(bindings, argument[0]) or is_vector_like(argument)
    if kind == ANY_VECTOR:
        return is_vector_like(argument)
    return tag_of(argument[0]) == FUNCTION and (value_of(argument[0]) & TENSOR != 0) == (kind == ANY_TENSOR)


cdef inline bint has_value(const Bindings* bindings, int slot, const word* argument) noexcept nogil:
    cdef const Span* value = &bindings.values[slot]
    return value.start != NULL and value.start[0] == argument[0] and (
        tag_of(argument[0]) != COMPOSITE or same_words(value.start, value.end, argument, argument_end(argument)))


cdef bint has_rival(const Bindings* bindings, const Restriction* restriction, const word* argument) noexcept nogil:
    cdef int number
    for number in range(restriction.rival_count):
        if has_value(bindings, restriction.rivals[number], argument):
            return True
    return False


cdef bint obeys(Bindings* bindings, const Restriction* restriction, const word* argument) noexcept nogil:
    cdef long position = (<Members>restriction.members).position(argument)
    if restriction.excluded:
        return position == 0 and not has_rival(bindings, restriction, argument)
    if position == 0 or restriction.position < 0:
        return position != 0
    if not is_bound(bindings, restriction.position):
        return bind_simple(bindings, restriction.position, simple(INTEGER, <word>position))
    return (read_integer(bindings.values[restriction.position].start, &position)
            and 0 < position <= (<Members>restriction.members).size
            and (<Members>restriction.members).elements[position - 1] == argument[0])


cdef bint bind_any(Bindings* bindings, int slot, const word* argument) noexcept nogil:
    cdef const Wildcard* wildcard = &bindings.wildcards[slot]
    cdef int number
    if is_bound(bindings, slot):
        # f(p,p) stands for f(mu,nu)*p(mu)*p(nu), which f(mu?,mu?) does not match.
        return has_value(bindings, slot, argument) and (wildcard.kind != ANY_INDEX or is_index(bindings, argument[0]))
    if not fits_kind(bindings, wildcard.kind, argument):
        return False
    for number in range(wildcard.restriction_count):
        if not obeys(bindings, &wildcard.restrictions[number], argument):
            return False
    if not is_bound(bindings, slot):  # it is, in x?set[x]
        assign(bindings, slot, argument, argument_end(argument))
    return True
