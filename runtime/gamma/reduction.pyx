"""Removing repeated indices and vectors from a trace.

A four-dimensional trace has many equal forms, and so has one with a symbol for the dimension minus 4. Which one
comes out depends on the precedence of the rules below, and on where they leave the start of the string. Both were
fitted to FORM's output, as was the order of the terms.
"""

from formc.runtime.core.memory cimport unlikely
from formc.runtime.core.terms cimport GAMMA7, INTEGER, simple
from formc.runtime.core.worker cimport check_limits
from formc.runtime.gamma.chords cimport ChordTraces
from formc.runtime.gamma.distinct cimport DistinctTraces, Rows
from formc.runtime.gamma.monomials cimport (
    LARGE, Label, Variable, add_monomial, divide, multiply, pair_of, restore_order,
)
from formc.runtime.gamma.strings cimport pass_matrix

# A string that is being rewritten, on the scratch stack.
cdef struct Work:
    word* labels
    long count
    word chirality
    long coefficient


cdef inline bint is_four_dimensional(const Reduction* reduction, word label) noexcept nogil:
    return reduction.trace.labels[label].dimension == simple(INTEGER, 4)


cdef inline void reverse(word* first, word* last) noexcept nogil:
    while first < last:
        first[0], last[0] = last[0], first[0]
        first += 1
        last -= 1


cdef inline void remove(Work* work, long position) noexcept nogil:
    work.count -= 1
    while position < work.count:
        work.labels[position] = work.labels[position + 1]
        position += 1


cdef inline int descend(const Reduction* reduction, const Work* work, long factor, Worker w) except -1 nogil:
    return reduce_string(reduction, work.labels, work.count, work.chirality, work.coefficient * factor, w)


cdef inline int descend_times(const Reduction* reduction, const Work* work, long factor, const Variable* variable,
                              Worker w) except -1 nogil:
    multiply(reduction.trace, variable)
    descend(reduction, work, factor, w)
    divide(reduction.trace, variable)
    return 0


# Matrices that all differ


cdef int sum_pairings(Trace* trace, word* labels, long count, long coefficient, Worker w) except -1 nogil:
    """Pair the first label with each other one in turn. The labels are in their old order again afterwards."""
    cdef const Variable* pair
    cdef const Variable* last
    cdef long partner
    if count == 0:
        return add_monomial(trace, coefficient, w)
    if count > 8:
        check_limits(w)
    for partner in range(1, count):
        labels[1], labels[partner] = labels[partner], labels[1]
        pair = pair_of(trace, labels[0], labels[1])
        multiply(trace, pair)
        if count == 4:
            last = pair_of(trace, labels[2], labels[3])
            multiply(trace, last)
            add_monomial(trace, coefficient, w)
            divide(trace, last)
        else:
            sum_pairings(trace, labels + 2, count - 2, coefficient, w)
        divide(trace, pair)
        coefficient = -coefficient
    restore_order(labels, count)
    return 0


cdef int sum_rows(const Reduction* reduction, const Work* work, Worker w) except -1 nogil:
    cdef Trace* trace = reduction.trace
    cdef const word* labels = work.labels
    cdef Rows rows
    (<DistinctTraces>reduction.distinct).look_up(work.count, work.chirality, &rows, w)
    cdef const signed char* row = rows.bytes
    cdef const signed char* positions
    cdef long at, other, sign
    while row < rows.bytes + rows.length:
        sign, positions = -row[0] if row[1] and work.chirality == GAMMA7 else row[0], row + 2
        for at in range(row[1]):
            multiply(trace, &trace.labels[labels[positions[at]]].epsilon)
            for other in range(at):
                if labels[positions[other]] > labels[positions[at]]:
                    sign = -sign
        for at in range(row[1], work.count, 2):
            multiply(trace, pair_of(trace, labels[positions[at]], labels[positions[at + 1]]))
        add_monomial(trace, sign * work.coefficient, w)
        for at in range(row[1]):
            divide(trace, &trace.labels[labels[positions[at]]].epsilon)
        for at in range(row[1], work.count, 2):
            divide(trace, pair_of(trace, labels[positions[at]], labels[positions[at + 1]]))
        row = positions + work.count
    return 0


# Any two equal matrices


cdef inline long find_neighbours(const Work* work) noexcept nogil:
    """The position of the first matrix that equals the next one, going round; or -1."""
    cdef long position
    for position in range(work.count - 1):
        if work.labels[position] == work.labels[position + 1]:
            return position
    return work.count - 1 if work.count > 0 and work.labels[0] == work.labels[work.count - 1] else -1


cdef inline int contract_neighbours(const Reduction* reduction, Work* work, long position, Worker w) except -1 nogil:
    cdef word label = work.labels[position]
    if position == work.count - 1:
        work.labels += 1
        work.count -= 2
        work.coefficient *= pass_matrix(&work.chirality)
    else:
        remove(work, position)
        remove(work, position)
    return descend_times(reduction, work, 1, reduction.trace.labels[label].square, w)


cdef inline bint recurs_at(const Work* work, long position, long distance) noexcept nogil:
    cdef long other = position + distance
    return work.labels[position] == work.labels[other if other < work.count else other - work.count]


cdef inline void rotate_to_end(Work* work, const word* string, long position, long distance) noexcept nogil:
    """Turn `string` so that it ends with the pair, and leave both of its members out."""
    cdef long source = position + distance + 1, target = 0
    if source >= work.count:
        source -= work.count
    if source % 2:
        work.coefficient *= pass_matrix(&work.chirality)
    for _ in range(work.count - 1):
        work.labels[target] = string[source]
        target += source != position
        source = source + 1 if source + 1 < work.count else 0
    work.count -= 2


cdef int anticommute(const Reduction* reduction, Work* work, word label, long inside, Worker w) except -1 nogil:
    """g(x,a,b,x) = 2 x.b g(x,a) - 2 x.a g(x,b) + x.x g(a,b), for the last `inside` labels."""
    cdef word* inner = work.labels + work.count - inside
    cdef word passed = inner[inside - 1]
    cdef long position
    for position in range(inside - 1, 0, -1):
        inner[position] = inner[position - 1]
    inner[0] = label
    for position in range(inside - 1, -1, -1):
        descend_times(reduction, work, 2, pair_of(reduction.trace, label, passed), w)
        inner[position], passed = passed, inner[position]
        work.coefficient = -work.coefficient
    return descend_times(reduction, work, 1, reduction.trace.labels[label].square, w)


# An index in any dimension


cdef inline bint has_contraction(const Trace* trace, const Work* work) noexcept nogil:
    cdef long position
    for position in range(work.count):
        if trace.labels[work.labels[position]].is_bound:
            return True
    return False


cdef int descend_excess(const Reduction* reduction, const Work* work, const Label* index, long sign, bint four_first,
                        Worker w) except -1 nogil:
    """The string times the index's dimension minus 4."""
    if index.extra != NULL:
        return descend_times(reduction, work, sign, index.extra, w)
    if index.dimension == simple(INTEGER, 4):
        return 0
    if four_first:
        descend(reduction, work, -4 * sign, w)
    descend_times(reduction, work, sign, index.square, w)
    return 0 if four_first else descend(reduction, work, -4 * sign, w)


cdef int contract_index(const Reduction* reduction, Work* work, word label, long inside, Worker w) except -1 nogil:
    """The identities of four dimensions, each with a correction that is proportional to the dimension minus 4."""
    cdef const Label* index = &reduction.trace.labels[label]
    cdef word* inner = work.labels + work.count - inside
    cdef word moved
    cdef long position
    if inside == 1 and index.extra == NULL and index.dimension != simple(INTEGER, 4):
        descend(reduction, work, 2, w)
        return descend_times(reduction, work, -1, index.square, w)
    if inside == 1:
        descend(reduction, work, -2, w)
        return descend_excess(reduction, work, index, -1, False, w)
    if inside == 2 and reduction.chords != NULL:
        descend_excess(reduction, work, index, 1, True, w)
        return contract_around_two(reduction, work, w)
    if inside == 2:
        work.count -= 2
        descend_times(reduction, work, 4, pair_of(reduction.trace, inner[0], inner[1]), w)
        work.count += 2
        return descend_excess(reduction, work, index, 1, True, w)
    moved = inner[inside - 1]
    for position in range(inside - 1, 0, -1):
        inner[position] = inner[position - 1]
    inner[0] = moved
    for position in range(inside - 1, 2, -1):
        descend(reduction, work, 2, w)
        inner[0], inner[position] = inner[position], inner[0]
        work.coefficient = -work.coefficient
    inner[1], inner[2] = inner[2], inner[1]
    descend(reduction, work, -2, w)
    inner[0], inner[2] = inner[2], inner[0]
    return descend_excess(reduction, work, index, -1, False, w)


# An index in four dimensions


cdef inline bint find_index_pair(const Reduction* reduction, const Work* work, long nearest, long* first, long* last
                                 ) noexcept nogil:
    """The leftmost four-dimensional index that recurs at a distance of `nearest`, or an even number more."""
    cdef long left, right
    for left in range(work.count - nearest):
        if is_four_dimensional(reduction, work.labels[left]):
            for right in range(left + nearest, work.count, 2):
                if work.labels[left] == work.labels[right]:
                    first[0], last[0] = left, right
                    return True
    return False


cdef int contract_around_two(const Reduction* reduction, Work* work, Worker w) except -1 nogil:
    """g(mu,a,b,mu) = 4 d(a,b), for the last two labels. An index among them contracts with the string at once."""
    work.count -= 2
    cdef const word* inner = work.labels + work.count
    cdef long side, position
    for side in range(2):
        if reduction.trace.labels[inner[side]].dimension != 0:
            for position in range(work.count):
                if work.labels[position] == inner[side]:
                    work.labels[position] = inner[1 - side]
                    return descend(reduction, work, 4, w)
    return descend_times(reduction, work, 4, pair_of(reduction.trace, inner[0], inner[1]), w)


cdef int apply_chisholm(const Reduction* reduction, Work* work, const word* string, Worker w) except -1 nogil:
    """Returns whether the string had a four-dimensional index twice."""
    cdef long first = 0, last = 0, position
    if find_index_pair(reduction, work, 2, &first, &last):
        reverse(work.labels + first, work.labels + last)
        remove(work, last)
        remove(work, first)
        descend(reduction, work, -2, w)
        return True
    for position in range(work.count if work.count > 4 else 0):
        if recurs_at(work, position, 3) and is_four_dimensional(reduction, work.labels[position]):
            rotate_to_end(work, string, position, 3)
            contract_around_two(reduction, work, w)
            return True
    if not find_index_pair(reduction, work, 3, &first, &last):
        return False
    # g(mu,a,...,b,c,mu) = 2 g(c,a,...,b) + 2 g(b,...,a,c)
    work.labels[first] = work.labels[last - 1]
    remove(work, last)
    remove(work, last - 1)
    descend(reduction, work, 2, w)
    reverse(work.labels + first, work.labels + last - 2)
    descend(reduction, work, 2, w)
    return True


cdef inline int apply_first_rule(const Reduction* reduction, Work* work, const word* string, Worker w) except -1 nogil:
    cdef long position = find_neighbours(work), distance
    cdef word label
    if position >= 0:
        return contract_neighbours(reduction, work, position, w)
    if reduction.in_four_dimensions and apply_chisholm(reduction, work, string, w):
        return 0
    if reduction.chords != NULL and work.count >= 6 and has_contraction(reduction.trace, work):
        if (<ChordTraces>reduction.chords).add_trace(reduction.trace, work.labels, work.count, work.coefficient, w):
            return 0
    for distance in range(2, work.count // 2 + 1):
        for position in range(work.count):
            if recurs_at(work, position, distance):
                label = work.labels[position]
                rotate_to_end(work, string, position, distance)
                if reduction.in_four_dimensions or reduction.trace.labels[label].dimension == 0:
                    return anticommute(reduction, work, label, distance - 1, w)
                return contract_index(reduction, work, label, distance - 1, w)
    if reduction.distinct == NULL:
        return sum_pairings(reduction.trace, work.labels, work.count, work.coefficient, w)
    return sum_rows(reduction, work, w)


cdef int reduce_string(const Reduction* reduction, const word* string, long count, word chirality, long coefficient,
                       Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef Work work = Work(start, count, chirality, coefficient)
    cdef long position
    check_limits(w)
    if unlikely(not -LARGE < coefficient < LARGE):
        multiply(reduction.trace, &reduction.trace.large)
        reduce_string(reduction, string, count, chirality, coefficient // LARGE, w)
        divide(reduction.trace, &reduction.trace.large)
        return 0
    for position in range(count):
        start[position] = string[position]
    w.top += count
    apply_first_rule(reduction, &work, string, w)
    w.top = start
    return 0
