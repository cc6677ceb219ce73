"""The search for a match among a term's functions.

The pattern's functions take candidates from left to right, the last varying fastest. An argument field starts
as long as it can. What is nested in an argument keeps its first match.
"""

from formc.runtime.core.environment cimport NO_SYMMETRY, Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.order cimport compare_factors
from formc.runtime.core.terms cimport (
    COMPOSITE, FUNCTION, GAMMA, MINUS_VECTOR, NONCOMMUTING, TENSOR, VECTOR, Span, argument_end, contents,
    count_arguments, factor_end, function_rank, inner_body, inner_body_end, inner_end, is_single_term, same_words,
    simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport check_limits
from formc.runtime.matching.arrangements cimport Attempt, match_arranged
from formc.runtime.matching.bindings cimport (
    ABANDONED, FAILED, MATCHED, assign, bind, bind_any, bind_simple, is_bound, unbind,
)
from formc.runtime.matching.entries cimport match_entries
from formc.runtime.matching.patterns cimport Call, Item
from formc.runtime.matching.shapes cimport FIELD, FIXED, NEGATED, NESTED, ONE, SIMPLE
from formc.runtime.matching.subject cimport Occurrence, open_subject, split_strings


cdef int judge_nested(Search* search, Worker w) except -1 nogil:
    """A pattern inside an argument must use up the argument, and have its coefficient."""
    cdef const word* coefficient = <const word*>search.context
    cdef long number, found = 0
    for number in range(search.product.entries_end - search.product.entries):
        found += search.pieces[number] != NULL
    if found != search.subject.pieces_end - search.subject.pieces:
        return FAILED
    return coefficient[0] == search.sign * search.product.numerator and coefficient[1] == search.product.denominator


cdef inline int match_bare_call(Bindings* bindings, const Product* product, const word* term, Worker w
                                ) except -1 nogil:
    """The commonest nested pattern, as in f(g(?a)), needs no subject."""
    cdef Occurrence occurrence = Occurrence(inner_body(term), 1, NULL)
    cdef const word* coefficient = inner_body_end(term)
    cdef Search search
    if (term[1] == 0 or occurrence.function[0] != product.calls.code or occurrence.function[1] != term[1]
            or coefficient[0] != product.numerator or coefficient[1] != product.denominator):
        return False
    search.product, search.bindings, search.visit, search.wants_disorder = product, bindings, NULL, False
    search.subject, search.reached = NULL, NULL
    return match_items(&search, product.calls, &occurrence, product.calls.items, contents(occurrence.function), w)


cdef int match_nested(Bindings* bindings, const Product* product, const word* argument, Worker w) except -1 nogil:
    cdef word[6] spelled = [6, 2, value_of(argument[0]), 2, 1, 1]
    cdef const word* term = argument + 1
    cdef word* start = w.top
    cdef Subject subject
    cdef Search search
    if tag_of(argument[0]) == FUNCTION:
        term = spelled
    elif tag_of(argument[0]) != COMPOSITE or not is_single_term(argument):
        return False
    if product.impossible or inner_end(term) - inner_body_end(term) != 2:
        return False
    if product.is_bare_call:
        return match_bare_call(bindings, product, term, w)
    open_subject(&subject, inner_body(term), inner_body_end(term), w)
    if product.has_gamma:
        split_strings(&subject, w)
    if (subject.functions_end - subject.functions == product.calls_end - product.calls
            and (product.entries < product.entries_end or subject.tail == subject.end)):
        open_search(&search, product, &subject, bindings, w)
        search.exact = search.retries = True
        search.visit, search.context = judge_nested, <void*>subject.end
        if find(&search, w) == MATCHED:
            return True
    w.top = start
    return False


cdef int test_item(Search* search, const Item* item, const word* argument, Worker w) except -1 nogil:
    cdef word tag = tag_of(argument[0])
    cdef const Span* value
    if item.kind == ONE:
        return bind_any(search.bindings, item.value, argument)
    if item.kind == SIMPLE:
        return argument[0] == item.value
    if item.kind == FIXED:
        return same_words(item.words, argument_end(item.words), argument, argument_end(argument))
    if item.kind == NESTED:
        return match_nested(search.bindings, item.product, argument, w)
    if item.kind == NEGATED:
        return (tag == VECTOR or tag == MINUS_VECTOR) and bind_simple(
            search.bindings, item.value, simple(VECTOR + MINUS_VECTOR - tag, value_of(argument[0])))
    value = &search.bindings.values[item.value]
    return same_words(value.start, value.end, argument, argument_end(argument))


cdef inline int fits_item(Search* search, const Item* item, const word* argument, Worker w) except -1 nogil:
    """`test_item`, with its commonest cases in line."""
    if item.kind == ONE:
        return bind(search.bindings, item.value, argument)
    if item.kind == SIMPLE:
        return argument[0] == item.value
    return test_item(search, item, argument, w)


cdef inline const word* skip(const word* argument, long count) noexcept nogil:
    for _ in range(count):
        argument = argument_end(argument)
    return argument


cdef int match_field(Search* search, const Call* call, Occurrence* occurrence, const Item* item, const word* start,
                     Worker w) except -1 nogil:
    """Try the lengths of an unbound field that has others after it."""
    cdef const word* end = factor_end(occurrence.function)
    cdef long count = end - start if occurrence.function[0] & TENSOR else count_arguments(start, end), length
    cdef bint all_simple = count == end - start
    cdef const word* stop
    cdef const Item* following = item + 1
    cdef int mark = search.bindings.bound, outcome
    cdef word wanted = following.value if following.kind == SIMPLE else 0  # the first word after the field, if known
    if following.kind == ONE and is_bound(search.bindings, following.value):
        wanted = search.bindings.values[following.value].start[0]
    check_limits(w)
    for length in range(count - item.singles_after, -1, -1):
        stop = start + length if all_simple else skip(start, length)
        if wanted == 0 or stop[0] == wanted:
            assign(search.bindings, item.value, start, stop)
            outcome = match_items(search, call, occurrence, following, stop, w)
            if outcome != FAILED:
                return outcome
            unbind(search.bindings, mark)
    return FAILED


cdef int match_items(Search* search, const Call* call, Occurrence* occurrence, const Item* item, const word* argument,
                     Worker w) except -1 nogil:
    """Match the items from this one on, and then the later calls. A failure may need `unbind`."""
    cdef const word* end = factor_end(occurrence.function)
    cdef Bindings* bindings = search.bindings
    cdef const word* stop
    cdef const Span* value
    cdef long count
    while item < call.end:
        if item.kind < FIELD:
            if argument == end or not fits_item(search, item, argument, w):
                return FAILED
            stop = argument_end(argument)
        elif is_bound(bindings, item.value):
            value = &bindings.values[item.value]
            stop = argument + (value.end - value.start)
            if stop > end or not same_words(value.start, value.end, argument, stop):
                return FAILED
        elif not item.takes_rest:
            return match_field(search, call, occurrence, item, argument, w)
        else:
            stop = end
            if item.singles_after:
                count = count_arguments(argument, end) - item.singles_after
                if count < 0:
                    return FAILED
                stop = skip(argument, count)
            assign(bindings, item.value, argument, stop)
        argument = stop
        item += 1
    return match_later_calls(search, call, occurrence, w) if argument == end else FAILED


cdef inline bint is_disordered(const word* left, const word* right) noexcept nogil:
    """For FORM, different names are in order if they descend. The matrices of one string are one function."""
    if left[0] == GAMMA == right[0] and left[2] == right[2]:
        return False
    return left[0] < right[0] if left[0] != right[0] else compare_factors(left, right) > 0


cdef inline int conclude(Search* search, Worker w) except -1 nogil:
    cdef int outcome = MATCHED
    if search.wants_disorder and not search.disordered:
        return FAILED
    if search.product.entries < search.product.entries_end:
        outcome = match_entries(search)
    return search.visit(search, w) if outcome == MATCHED and search.visit != NULL else outcome


cdef int match_later_calls(Search* search, const Call* call, Occurrence* previous, Worker w) except -1 nogil:
    """Non-commuting functions must be neighbours."""
    call += 1
    if call > search.reached:
        search.reached = call
    if call == search.product.calls_end:
        return conclude(search, w)
    cdef Occurrence* first = search.subject.functions
    cdef Occurrence* stop = search.subject.functions_end
    if previous.function[0] & NONCOMMUTING:
        first = previous + 1
        if call.code & NONCOMMUTING and first < stop:
            stop = first + 1
    return match_call(search, call, first, stop, previous, w)


cdef inline int match_function(Search* search, const Call* call, Occurrence* occurrence, Worker w) except -1 nogil:
    cdef word code = occurrence.function[0]
    cdef Symmetry symmetry = call.symmetry
    cdef Attempt attempt
    if call.slot >= 0:
        if code == GAMMA or not bind_simple(search.bindings, call.slot, simple(FUNCTION, code)):
            return FAILED
        if w.environment.functions[function_rank(code)].symmetry != NO_SYMMETRY:
            symmetry = w.environment.functions[function_rank(code)].symmetry
    if symmetry == NO_SYMMETRY:
        return match_items(search, call, occurrence, call.items, contents(occurrence.function), w)
    attempt = Attempt(search, call, occurrence, symmetry, test_item, match_later_calls)
    return match_arranged(&attempt, w)


cdef Occurrence* last_of_string(Occurrence* matrix, const Occurrence* stop) noexcept nogil:
    """Only the first place where matrices fit into a gamma string is tried."""
    while matrix + 1 < stop and matrix[1].function[0] == GAMMA and matrix[1].function[2] == matrix.function[2]:
        matrix += 1
    return matrix


cdef inline bint has_neighbour(const Search* search, const Call* call, const Occurrence* occurrence) noexcept nogil:
    return call.neighbour == 0 or (
        occurrence + 1 < search.subject.functions_end and occurrence[1].function[0] == call.neighbour)


cdef int match_call(Search* search, const Call* call, Occurrence* occurrence, const Occurrence* stop,
                    const Occurrence* previous, Worker w) except -1 nogil:
    """`previous` is what the call before it has taken, or NULL."""
    cdef bint disordered = search.disordered
    cdef int mark = search.bindings.bound, outcome
    cdef word* start = w.top
    cdef word code
    while occurrence < stop:
        code = occurrence.function[0]
        if ((code == call.code or call.slot >= 0) and not occurrence.taken
                and (not code & NONCOMMUTING or previous == NULL or occurrence == previous + 1)
                and has_neighbour(search, call, occurrence)):
            if previous != NULL:
                check_limits(w)
                if search.wants_disorder:
                    search.disordered = disordered or is_disordered(previous.function, occurrence.function)
            if call.matrices:
                search.reached = call
            occurrence.taken = search.serial
            outcome = match_function(search, call, occurrence, w)
            if outcome != FAILED:
                return outcome
            occurrence.taken = 0
            unbind(search.bindings, mark)
            w.top = start
            if call.matrices and search.reached >= call + call.matrices:
                occurrence = last_of_string(occurrence, stop)
        occurrence += 1
    return FAILED


cdef void release(const Search* search) noexcept nogil:
    cdef Occurrence* occurrence = search.subject.functions
    while occurrence < search.subject.functions_end:
        if occurrence.taken == search.serial:
            occurrence.taken = 0
        occurrence += 1


cdef int find(Search* search, Worker w) except -1 nogil:
    cdef Subject* subject = search.subject
    cdef int outcome
    search.serial, search.sign, search.reached = subject.matches + 1, 1, NULL
    search.disordered = False
    if search.product.calls == search.product.calls_end:
        outcome = conclude(search, w)
    else:
        outcome = match_call(search, search.product.calls, subject.functions, subject.functions_end, NULL, w)
    if outcome == ABANDONED:
        release(search)
    return outcome == MATCHED
