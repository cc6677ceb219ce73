"""Matching symmetric, antisymmetric and cyclic functions."""

from formc.runtime.core.environment cimport ANTISYMMETRIC, CYCLIC, REVERSE_CYCLIC
from formc.runtime.core.memory cimport fail
from formc.runtime.core.terms cimport (
    TENSOR, VECTOR, Span, argument_end, contents, count_arguments, factor_end, same_words, tag_of,
)
from formc.runtime.core.worker cimport allocate, check_limits, put_argument
from formc.runtime.matching.bindings cimport FAILED, Bindings, assign, bind, is_bound, unbind
from formc.runtime.matching.patterns cimport ANY_VECTOR
from formc.runtime.matching.shapes cimport FIELD, NEGATED, NESTED, ONE, SIMPLE, VARYING

cdef enum:
    SEEN = 3  # `id all` has had a match from the last function, and wants no other order of its arguments

cdef struct Arrangement:
    const Attempt* attempt
    long count
    const word** arguments
    long* items  # the item at items[n] is tried on the argument at places[n]
    long* places


cdef inline int go_on(const Attempt* attempt, Worker w) except -1 nogil:
    cdef Search* search = attempt.search
    cdef long matches = search.subject.matches
    cdef int outcome = attempt.sequel(search, attempt.call, attempt.occurrence, w)
    if outcome == FAILED and search.subject.matches != matches and attempt.call + 1 == search.product.calls_end:
        return SEEN
    return outcome


cdef inline void rotate(long* row, long count) noexcept nogil:
    cdef long first = row[0], number
    for number in range(1, count):
        row[number - 1] = row[number]
    row[count - 1] = first


cdef inline void move_back(long* row, long target, long source) noexcept nogil:
    cdef long moved = row[source]
    while source > target:
        row[source] = row[source - 1]
        source -= 1
    row[target] = moved


cdef inline bint is_odd(const long* row, long count) noexcept nogil:
    cdef long first, second
    cdef bint odd = False
    for second in range(count):
        for first in range(second):
            odd ^= row[first] > row[second]
    return odd


cdef inline int fits(const Attempt* attempt, const Item* item, const word* argument, Worker w) except -1 nogil:
    if item.kind == ONE:
        return bind(attempt.search.bindings, item.value, argument)
    return attempt.test(attempt.search, item, argument, w)


cdef inline int try_pair(const Arrangement* arrangement, long number, Worker w) except -1 nogil:
    cdef const Attempt* attempt = arrangement.attempt
    return fits(attempt, attempt.call.items + arrangement.items[number],
                arrangement.arguments[arrangement.places[number]], w)


cdef int complete(const Arrangement* arrangement, Worker w) except -1 nogil:
    cdef Search* search = arrangement.attempt.search
    cdef int sign = search.sign, outcome
    if arrangement.attempt.symmetry == ANTISYMMETRIC:
        if is_odd(arrangement.items, arrangement.count) != is_odd(arrangement.places, arrangement.count):
            search.sign = -sign
    outcome = go_on(arrangement.attempt, w)
    if outcome == FAILED or outcome == SEEN:
        search.sign = sign
    return outcome


cdef long place_settled(Arrangement* arrangement, Worker w) except -2 nogil:
    """Pair off the items whose value is known, and return their number; or -1 if one finds no argument."""
    cdef const Bindings* bindings = arrangement.attempt.search.bindings
    cdef const Item* item
    cdef long settled = 0, number, place
    for number in range(arrangement.count):
        item = arrangement.attempt.call.items + number
        if item.kind == NESTED or (item.kind == ONE or item.kind == NEGATED) and not is_bound(bindings, item.value):
            continue
        move_back(arrangement.items, settled, number)
        for place in range(settled, arrangement.count):
            if fits(arrangement.attempt, item, arrangement.arguments[arrangement.places[place]], w):
                move_back(arrangement.places, settled, place)
                break
        else:
            return -1
        settled += 1
    return settled


cdef int permute_in_function(Arrangement* arrangement, long done, Worker w) except -1 nogil:
    """Each item in turn tries the remaining arguments, which rotate."""
    cdef Bindings* bindings = arrangement.attempt.search.bindings
    cdef int mark = bindings.bound, outcome
    cdef const word* previous = NULL
    cdef const word* argument
    if done == arrangement.count:
        return complete(arrangement, w)
    check_limits(w)
    for _ in range(arrangement.count - done):
        argument = arrangement.arguments[arrangement.places[done]]
        if previous == NULL or not same_words(previous, argument_end(previous), argument, argument_end(argument)):
            if try_pair(arrangement, done, w):
                outcome = permute_in_function(arrangement, done + 1, w)
                if outcome != FAILED:
                    return outcome
            unbind(bindings, mark)
        previous = argument
        rotate(arrangement.places + done, arrangement.count - done)
    return FAILED


cdef int match_function(Arrangement* arrangement, long done, Worker w) except -1 nogil:
    """Arguments with wildcards inside choose first; then the wildcards, in an order fitted to FORM's.

    The first of them moves to the end of the pattern, and the next ones to the places of other items, from the right.
    """
    cdef long nested = done, number, place = arrangement.count
    for number in range(done, arrangement.count):
        if arrangement.attempt.call.items[arrangement.items[number]].kind == NESTED:
            move_back(arrangement.items, nested, number)
            nested += 1
    cdef long* wildcards = arrangement.items + nested
    for number in range(arrangement.count - nested, 0, -1):
        if wildcards[number - 1] != place:
            rotate(wildcards, number)
        place -= 1
    return permute_in_function(arrangement, done, w)


cdef inline bint next_order(long* row, long* turns, long count) noexcept nogil:
    """Rotate the whole row, and after a full turn a shorter start of it. After the last order comes the first."""
    while count > 1:
        rotate(row, count)
        turns[count - 1] += 1
        if turns[count - 1] < count:
            return True
        turns[count - 1] = 0
        count -= 1
    return False


cdef inline int try_pairs(const Arrangement* arrangement, long start, long stop, Worker w) except -1 nogil:
    cdef long number
    for number in range(start, stop):
        if not try_pair(arrangement, number, w):
            return False
    return True


cdef inline bint is_rotation(const long* row, long count) noexcept nogil:
    cdef long number, descents = 0
    for number in range(count):
        descents += row[number] > row[(number + 1) % count]
    return descents <= 1


cdef int permute_indices(Arrangement* arrangement, long done, long* turns, Worker w) except -1 nogil:
    cdef Bindings* bindings = arrangement.attempt.search.bindings
    cdef int mark = bindings.bound, outcome
    while True:
        check_limits(w)
        if try_pairs(arrangement, done, arrangement.count, w):
            outcome = complete(arrangement, w)
            if outcome != FAILED:
                return outcome
        unbind(bindings, mark)
        if not next_order(arrangement.places + done, turns, arrangement.count - done):
            return FAILED


cdef int match_tensor(Arrangement* arrangement, long done, Worker w) except -1 nogil:
    """Vector wildcards choose among the vectors. Index wildcards get the indices, and then the other vectors."""
    cdef Bindings* bindings = arrangement.attempt.search.bindings
    cdef long count = arrangement.count, wanted = 0, vectors = 0, number
    cdef long* places = arrangement.places
    cdef const Item* item
    cdef int mark = bindings.bound, outcome
    for number in range(done, count):
        item = arrangement.attempt.call.items + arrangement.items[number]
        if item.kind == ONE and bindings.wildcards[item.value].kind == ANY_VECTOR:
            move_back(arrangement.items, done + wanted, number)
            wanted += 1
        if tag_of(arrangement.arguments[places[number]][0]) == VECTOR:
            move_back(places, done + vectors, number)
            vectors += 1
    if wanted > vectors:
        return FAILED
    cdef long* turns = <long*>allocate(w, 3 * count * sizeof(long))
    cdef long* order = turns + 2 * count
    for number in range(count):
        turns[number], turns[count + number], order[number] = 0, 0, places[number]
    while True:
        check_limits(w)
        if is_rotation(order + done + wanted, vectors - wanted):  # others differ only in what indices get
            for number in range(done, count):
                places[number] = order[number]
            for _ in range(vectors - wanted):
                rotate(places + done + wanted, count - done - wanted)
            if try_pairs(arrangement, done, done + wanted, w):
                outcome = permute_indices(arrangement, done + wanted, turns + count, w)
                if outcome != FAILED:
                    return outcome
            unbind(bindings, mark)
        if wanted == 0 or not next_order(order + done, turns, vectors):
            return FAILED


cdef int match_symmetric(const Attempt* attempt, long count, Worker w) except -1 nogil:
    cdef Arrangement arrangement
    cdef const word* function = attempt.occurrence.function
    cdef const word* argument = contents(function)
    cdef const Item* item = attempt.call.items
    cdef long number
    while item < attempt.call.end:
        if item.kind == FIELD:
            return FAILED if function[0] & TENSOR else fail(
                "Argument field wildcards are not allowed inside (anti)symmetric functions")
        item += 1
    if attempt.call.end - attempt.call.items != count:
        return FAILED
    arrangement.attempt, arrangement.count = attempt, count
    arrangement.items = <long*>allocate(w, count * (2 * sizeof(long) + sizeof(word*)))
    arrangement.places = arrangement.items + count
    arrangement.arguments = <const word**>(arrangement.places + count)
    for number in range(count):
        arrangement.items[number] = arrangement.places[number] = number
        arrangement.arguments[number] = argument
        argument = argument_end(argument)
    number = place_settled(&arrangement, w)
    if number < 0:
        return FAILED
    return match_tensor(&arrangement, number, w) if function[0] & TENSOR else match_function(&arrangement, number, w)


# The arguments twice in a row, so that a field can wrap around; for REVERSE_CYCLIC, then the same backwards.
cdef struct Ring:
    const Attempt* attempt
    long count
    const word** starts  # 2 * count + 1 for each direction
    long* lengths  # by item


cdef int try_rotation(const Ring* ring, const word** starts, Worker w) except -1 nogil:
    cdef Search* search = ring.attempt.search
    cdef const Item* item = ring.attempt.call.items
    cdef const long* length = ring.lengths
    cdef const Span* value
    while item < ring.attempt.call.end:
        if item.kind != FIELD and item.kind != VARYING:
            if not fits(ring.attempt, item, starts[0], w):
                return FAILED
        elif is_bound(search.bindings, item.value):
            value = &search.bindings.values[item.value]
            if not same_words(value.start, value.end, starts[0], starts[length[0]]):
                return FAILED
        else:
            assign(search.bindings, item.value, starts[0], starts[length[0]])
        starts += length[0]
        length += 1
        item += 1
    return go_on(ring.attempt, w)


cdef int try_rotations(const Ring* ring, Worker w) except -1 nogil:
    cdef Bindings* bindings = ring.attempt.search.bindings
    cdef int mark = bindings.bound, outcome
    cdef long direction, turn
    check_limits(w)
    for direction in range(2 if ring.attempt.symmetry == REVERSE_CYCLIC else 1):
        for turn in range(max(ring.count, 1)):
            outcome = try_rotation(ring, ring.starts + direction * (2 * ring.count + 1) + turn, w)
            if outcome != FAILED:
                return outcome
            unbind(bindings, mark)
    return FAILED


cdef int share_out(const Ring* ring, const Item* item, long spare, Worker w) except -1 nogil:
    """Divide the spare arguments over the fields from this item on; the leftmost starts empty."""
    cdef const Call* call = ring.attempt.call
    cdef long length
    cdef int outcome
    while item < call.end and item.kind != FIELD and item.kind != VARYING:
        ring.lengths[item - call.items] = 1
        item += 1
    if item == call.end:
        return try_rotations(ring, w) if spare == 0 else FAILED
    for length in range(spare if item.takes_rest else 0, spare + 1):
        ring.lengths[item - call.items] = length
        outcome = share_out(ring, item + 1, spare - length, w)
        if outcome != FAILED:
            return outcome
    return FAILED


cdef int match_cyclic(const Attempt* attempt, long count, Worker w) except -1 nogil:
    cdef const word* argument = contents(attempt.occurrence.function)
    cdef Ring ring = Ring(attempt, count, NULL, NULL)
    cdef long number
    ring.lengths = <long*>allocate(w, (attempt.call.end - attempt.call.items) * sizeof(long))
    ring.starts = <const word**>allocate(w, (4 * count + 2) * sizeof(word*))
    for number in range(2 * count):
        ring.starts[number] = w.top
        put_argument(w, argument if number < count else ring.starts[number - count])
        if number < count:
            argument = argument_end(argument)
    ring.starts[2 * count] = w.top
    if attempt.symmetry == REVERSE_CYCLIC:
        for number in range(2 * count):
            ring.starts[2 * count + 1 + number] = w.top
            put_argument(w, ring.starts[2 * count - 1 - number])
        ring.starts[4 * count + 1] = w.top
    return share_out(&ring, attempt.call.items, count - attempt.call.singles, w)


cdef inline bint lacks_known_argument(const Attempt* attempt) noexcept nogil:
    """A quick refusal: the first word of each value that is known must be somewhere in the function."""
    cdef const Bindings* bindings = attempt.search.bindings
    cdef const Item* item = attempt.call.items
    cdef const word* end = factor_end(attempt.occurrence.function)
    cdef const word* place
    cdef word wanted
    while item < attempt.call.end:
        if item.kind == SIMPLE or item.kind == ONE and is_bound(bindings, item.value):
            wanted = item.value if item.kind == SIMPLE else bindings.values[item.value].start[0]
            place = contents(attempt.occurrence.function)
            while place < end and place[0] != wanted:
                place += 1
            if place == end:
                return True
        item += 1
    return False


cdef int match_arranged(const Attempt* attempt, Worker w) except -1 nogil:
    cdef const word* function = attempt.occurrence.function
    if lacks_known_argument(attempt):
        return FAILED
    cdef long count = count_arguments(contents(function), factor_end(function))
    cdef word* start = w.top
    cdef int outcome
    if count < attempt.call.singles or count > attempt.call.singles == attempt.call.end - attempt.call.items:
        return FAILED
    if attempt.symmetry == CYCLIC or attempt.symmetry == REVERSE_CYCLIC:
        outcome = match_cyclic(attempt, count, w)
    else:
        outcome = match_symmetric(attempt, count, w)
    if outcome == FAILED or outcome == SEEN:
        w.top = start
        return FAILED
    return outcome
