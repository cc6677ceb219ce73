"""Traces as weighted sums over the pairings of their free matrices.

Draw the matrices on a circle, and each contracted index as a chord. The trace is a sum over the ways to join the
other matrices by chords too, each with a weight that is a polynomial in the dimension D. To find it, give those k
chords different axes, and sum over the D axes of each index: every crossing of two chords on different axes gives -1.

So each of the k axes takes some subset of the indices, and the rest are spread over D - k further axes. That is a
convolution over subsets. The weights depend only on where the indices stand, so all strings of one shape share
them, as the terms of a product of propagators do.
"""

from libc.stdlib cimport free
from libc.string cimport memset

from formc.runtime.core.memory cimport reserve
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_find, sorter_free, sorter_reset
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport allocate, check_limits
from formc.runtime.gamma.monomials cimport Variable, add_monomial, divide, multiply, pair_of, restore_order

cdef extern from *:
    int parity "__builtin_parity"(unsigned int) noexcept nogil
    int lowest_bit "__builtin_ctz"(unsigned int) noexcept nogil

# Beyond these, the rules first make the string smaller. They keep weights below 2^40.
cdef enum:
    MOST_INDICES = 8
    MOST_FREE = 14
    LARGEST_COEFFICIENT = 1 << 12
    MOST_WEIGHTS = 1 << 22  # that are kept
    MANY_FREE = 12  # from here on, most pairings end with two chords that others have ended with

# Sets of indices are bit masks.
cdef struct Shape:
    int index_count, free_count
    word free_labels[MOST_FREE]
    word sides[MOST_FREE]  # for each free matrix, the indices whose chords pass over it
    word crossed[MOST_INDICES]  # for each index, the others that it crosses
    const Variable* dimension
    double rule_cost  # a guess at how many terms the rules would give

cdef struct Weigher:
    int index_count
    word full
    long* signs  # for each set, -1 to the number of its crossings
    long* spread  # for each power of D and each set, its weight on the further axes
    long** endings  # NULL, or the same with two more axes, by what those cross; each is made when it is first needed
    long* out


cdef bint read_shape(const Trace* trace, const word* labels, long count, Shape* shape) noexcept nogil:
    cdef long starts[MOST_INDICES]
    cdef word side = 0
    cdef long position, index, different = 0
    shape.index_count = shape.free_count = 0
    shape.rule_cost = 1
    for position in range(count):
        index = 0
        while index < shape.index_count and labels[starts[index]] != labels[position]:
            index += 1
        if index < shape.index_count:
            shape.crossed[index] ^= side
            side ^= 1 << index
            shape.rule_cost *= max(2, 1 + min(position - starts[index], count - position + starts[index]) // 2)
        elif trace.labels[labels[position]].dimension != 0 and occurs(labels, position + 1, count, labels[position]):
            if index == MOST_INDICES:
                return False
            side ^= 1 << index
            starts[index], shape.crossed[index] = position, side
            shape.index_count += 1
            shape.dimension = trace.labels[labels[position]].square
        elif shape.free_count == MOST_FREE:
            return False
        else:
            different += not occurs(labels, 0, position, labels[position])
            shape.free_labels[shape.free_count], shape.sides[shape.free_count] = labels[position], side
            shape.free_count += 1
    for position in range(3, shape.free_count, 2):
        shape.rule_cost *= min(position, max(2, (different + 1) // 2))
    return True


cdef inline bint occurs(const word* labels, long start, long end, word label) noexcept nogil:
    while start < end and labels[start] != label:
        start += 1
    return start < end


cdef inline long count_pairings(long count) noexcept nogil:
    return 1 if count <= 2 else (count - 1) * count_pairings(count - 2)


cdef int spread_over_axes(Weigher* weigher, int taken, Worker w) except -1 nogil:
    """Cut each set into classes; t classes can be given (D - taken)(D - taken - 1)... axes, t factors in all."""
    cdef int width = weigher.index_count + 1, classes, power
    cdef word subset, others, part
    cdef long[MOST_INDICES + 1] polynomial
    cdef long* cuts = <long*>allocate(w, (weigher.full + 1) * width * sizeof(long))
    memset(cuts, 0, (weigher.full + 1) * width * sizeof(long))
    cuts[0] = 1
    for subset in range(1, weigher.full + 1):
        others = part = subset & (subset - 1)  # the class of the lowest index is what `part` leaves
        while True:
            for classes in range(1, width):
                cuts[subset * width + classes] += weigher.signs[subset ^ part] * cuts[part * width + classes - 1]
            if part == 0:
                break
            part = (part - 1) & others
    for subset in range(weigher.full + 1):
        memset(polynomial, 0, sizeof(polynomial))
        for classes in range(width - 1, -1, -1):
            for power in range(width - 1, 0, -1):
                polynomial[power] = polynomial[power - 1] - (taken + classes) * polynomial[power]
            polynomial[0] = cuts[subset * width + classes] - (taken + classes) * polynomial[0]
        for power in range(width):
            weigher.spread[power * (weigher.full + 1) + subset] = polynomial[power]
    return 0


cdef void add_axis(const Weigher* weigher, const long* placed, word crossed, long* result) noexcept nogil:
    """The axis of a chord that crosses these indices takes any of the indices that are not placed yet."""
    cdef long[1 << MOST_INDICES] signs
    cdef long subset, part, neither, first, second, both
    cdef const long* taken
    cdef const long* old
    for subset in range(weigher.full + 1):
        signs[subset] = -weigher.signs[subset] if parity(crossed & ~subset) else weigher.signs[subset]
    for subset in range(0, weigher.full, 4):  # the ways to place the lowest two indices are written out
        neither = first = second = both = 0
        part = subset
        while True:
            taken, old = signs + part, placed + (subset ^ part)
            neither += taken[0] * old[0]
            first += taken[0] * old[1] + taken[1] * old[0]
            second += taken[0] * old[2] + taken[2] * old[0]
            both += taken[0] * old[3] + taken[1] * old[2] + taken[2] * old[1] + taken[3] * old[0]
            if part == 0:
                break
            part = (part - 1) & subset
        result[subset], result[subset + 1], result[subset + 2], result[subset + 3] = neither, first, second, both


cdef const long* ending_of(Weigher* weigher, word first, word second, Worker w) except NULL nogil:
    cdef long** ending = &weigher.endings[first << weigher.index_count | second]
    cdef long[1 << MOST_INDICES] with_first
    cdef long sets = weigher.full + 1, power
    if ending[0] == NULL:
        ending[0] = <long*>allocate(w, (weigher.index_count + 1) * sets * sizeof(long))
        for power in range(weigher.index_count + 1):
            add_axis(weigher, weigher.spread + power * sets, first, with_first)
            add_axis(weigher, with_first, second, ending[0] + power * sets)
    return ending[0]


cdef void put_weight(Weigher* weigher, const long* placed, const long* others, long sign) noexcept nogil:
    """Each index is on one of the axes of `placed`, or on one of the others."""
    cdef long total, subset, full = weigher.full
    for _ in range(weigher.index_count + 1):
        total = 0
        for subset in range(full + 1):
            total += placed[subset] * others[full - subset]
        weigher.out[0] = sign * total
        weigher.out += 1
        others += full + 1


cdef int weigh(Weigher* weigher, word* sides, int count, long* placed, long sign, Worker w) except -1 nogil:
    """`placed` has, for each set, the weight of putting it on the axes so far. The space after it is free."""
    cdef int partner
    cdef long own_sign
    check_limits(w)
    if count == 0:
        put_weight(weigher, placed, weigher.spread, sign)
    for partner in range(1, count):
        sides[1], sides[partner] = sides[partner], sides[1]
        own_sign = sign if partner % 2 else -sign
        if count == 4 and weigher.endings != NULL:
            put_weight(weigher, placed, ending_of(weigher, sides[0] ^ sides[1], sides[2] ^ sides[3], w), own_sign)
        else:
            add_axis(weigher, placed, sides[0] ^ sides[1], placed + weigher.full + 1)
            weigh(weigher, sides + 2, count - 2, placed + weigher.full + 1, own_sign, w)
    restore_order(sides, count)
    return 0


cdef int weigh_shape(Shape* shape, long* out, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef size_t size = sizeof(long) << shape.index_count
    cdef Weigher weigher
    cdef word subset, rest
    weigher.index_count, weigher.full, weigher.out = shape.index_count, (1 << shape.index_count) - 1, out
    weigher.signs = <long*>allocate(w, size)
    weigher.spread = <long*>allocate(w, size * (shape.index_count + 1))
    cdef long* placed = <long*>allocate(w, size * (shape.free_count // 2 + 1))
    weigher.endings = NULL
    if shape.free_count >= MANY_FREE:
        weigher.endings = <long**>memset(allocate(w, size << shape.index_count), 0, size << shape.index_count)
    weigher.signs[0] = 1
    for subset in range(1, weigher.full + 1):
        rest = subset & (subset - 1)
        weigher.signs[subset] = weigher.signs[rest] * (1 - 2 * parity(rest & shape.crossed[lowest_bit(subset)]))
    spread_over_axes(&weigher, shape.free_count // 2, w)
    memset(placed, 0, size)
    placed[0] = 1
    weigh(&weigher, shape.sides, shape.free_count, placed, weigher.signs[weigher.full], w)
    w.top = mark
    return 0


cdef int add_pairings(Trace* trace, const Shape* shape, word* labels, int count, const long** weights,
                      long coefficient, Worker w) except -1 nogil:
    """The pairings come in the order in which they were weighed."""
    cdef const Variable* pair
    cdef int power, partner
    if count == 0:
        for power in range(shape.index_count + 1):
            if weights[0][power] != 0:
                add_monomial(trace, coefficient * weights[0][power], w)
            multiply(trace, shape.dimension)
        for _ in range(shape.index_count + 1):
            divide(trace, shape.dimension)
        weights[0] += shape.index_count + 1
    for partner in range(1, count):
        labels[1], labels[partner] = labels[partner], labels[1]
        pair = pair_of(trace, labels[0], labels[1])
        multiply(trace, pair)
        add_pairings(trace, shape, labels + 2, count - 2, weights, coefficient, w)
        divide(trace, pair)
    restore_order(labels, count)
    return 0


cdef class ChordTraces:
    def __dealloc__(self):
        sorter_free(&self.shapes)
        free(self.weights)

    cdef int add_trace(self, Trace* trace, const word* labels, long count, long coefficient, Worker w) except -1 nogil:
        cdef Shape shape
        if max(coefficient, -coefficient) > LARGEST_COEFFICIENT or not read_shape(trace, labels, count, &shape):
            return False
        cdef size_t size = count_pairings(shape.free_count) * (shape.index_count + 1)
        if shape.index_count < 2 or 2 * shape.rule_cost < size:
            return False

        cdef word words[1 + MOST_INDICES + MOST_FREE]
        cdef Term key
        cdef long position
        words[0] = shape.index_count
        for position in range(shape.index_count):
            words[1 + position] = shape.crossed[position]
        for position in range(shape.free_count):
            words[1 + shape.index_count + position] = shape.sides[position]
        key.body, key.end = &words[0], &words[0] + 1 + shape.index_count + shape.free_count
        position = sorter_find(&self.shapes, key.body, key.end)
        if position < 0:
            if self.used > MOST_WEIGHTS:
                sorter_reset(&self.shapes)
                self.used = 0
            reserve(&self.weights, &self.capacity, self.used + size, sizeof(long))
            weigh_shape(&shape, self.weights + self.used, w)
            key.coefficient, key.mask = small_number(self.used), 0
            position = sorter_add(&self.shapes, &key)
            self.used += size
        cdef const long* weights = self.weights + self.shapes.block.records[position].coefficient.num
        add_pairings(trace, &shape, shape.free_labels, shape.free_count, &weights, coefficient, w)
        return True
