"""Tabulating four-dimensional traces of different matrices.

The leftmost three matrices are reduced, with a fresh index s, by

    g(a,b,c) = e(a,b,c,s) g5 g(s) + d(a,b) g(c) - d(a,c) g(b) + d(b,c) g(a)

until two are left. Pairs of e_ then become determinants. Such a trace has many forms; the choice of the pairs
and the order of the terms are those that give FORM's.
"""

from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.core.memory cimport fail, reserve
from formc.runtime.core.terms cimport GAMMA5
from formc.runtime.core.worker cimport check_limits
from formc.runtime.gamma.strings cimport NO_CHIRALITY

cdef enum:
    LONGEST = 32  # matrices; such a trace would have over 10^11 terms
    FRESH = LONGEST  # the fresh indices are numbered from here

ctypedef signed char position

cdef struct Builder:
    Rows* rows
    int count
    word chirality
    position pairs[2 * LONGEST][2]
    int pair_count
    position epsilons[LONGEST][4]
    int epsilon_count

# A product of determinants, written as pairs whose second members are permuted within each determinant.
cdef struct Determinants:
    int ends[2 * LONGEST]  # for each pair, where its determinant ends
    const position* epsilon  # the one that is left, or NULL


cdef int contract_fresh(position* slots, int end) noexcept nogil:
    """The slots are those of any e_, and then pairs. Returns their new end.

    A gap is filled with the last pair in reverse. That decides which of two contracted indices keeps its name.
    """
    cdef int at = 0, other
    while at < end:
        if slots[at] < FRESH:
            at += 1
            continue
        other = at + 1
        while slots[other] != slots[at]:
            other += 1
        slots[at] = slots[other ^ 1]
        end -= 2
        slots[other & ~1], slots[other | 1] = slots[end + 1], slots[end]
    return end


cdef int write_row(Builder* builder, const position* epsilon, int sign) except -1 nogil:
    cdef position slots[4 * LONGEST + 4]
    cdef int first = 0 if epsilon == NULL else 4
    if epsilon != NULL:
        memcpy(slots, epsilon, 4)
    memcpy(slots + first, builder.pairs, 2 * builder.pair_count)
    cdef int end = contract_fresh(slots, first + 2 * builder.pair_count)
    cdef Rows* rows = builder.rows
    reserve(&rows.bytes, &rows.capacity, rows.length + end + 2, 1)
    rows.bytes[rows.length], rows.bytes[rows.length + 1] = sign, first
    memcpy(rows.bytes + rows.length + 2, slots, end)
    rows.length += end + 2
    return 0


cdef int permute(Builder* builder, const Determinants* product, int at, int sign) except -1 nogil:
    cdef int other
    if at == builder.pair_count:
        return write_row(builder, product.epsilon, sign)
    for other in range(at, product.ends[at]):
        builder.pairs[at][1], builder.pairs[other][1] = builder.pairs[other][1], builder.pairs[at][1]
        permute(builder, product, at + 1, sign if other == at else -sign)
        builder.pairs[at][1], builder.pairs[other][1] = builder.pairs[other][1], builder.pairs[at][1]
    return 0


cdef inline void push_pair(Builder* builder, position first, position second) noexcept nogil:
    builder.pairs[builder.pair_count][0], builder.pairs[builder.pair_count][1] = first, second
    builder.pair_count += 1


cdef void push_determinant(Builder* builder, Determinants* product, const position* rows, const position* columns,
                           int size, int stride) noexcept nogil:
    cdef int at, end = builder.pair_count + size
    for at in range(size):
        product.ends[builder.pair_count] = end
        push_pair(builder, rows[at], columns[at * stride])


cdef int contract_epsilons(Builder* builder, int sign) except -1 nogil:
    """Neighbours that share a fresh index pair up first, from the right; then the others, from the left."""
    cdef Determinants product
    cdef bint is_paired[LONGEST]
    cdef int first = builder.pair_count, at = builder.epsilon_count - 1
    memset(is_paired, 0, sizeof(is_paired))
    while at > 0:
        if builder.epsilons[at][0] == builder.epsilons[at - 1][3]:
            is_paired[at] = is_paired[at - 1] = True
            at -= 1
        at -= 1
    at = 0
    while at < builder.epsilon_count:
        if is_paired[at]:
            push_determinant(builder, &product, builder.epsilons[at], &builder.epsilons[at + 1][3], 3, -1)
            at += 1
        at += 1
    product.epsilon = NULL
    for at in range(builder.epsilon_count):
        if is_paired[at]:
            continue
        if product.epsilon == NULL:
            product.epsilon = builder.epsilons[at]
        else:
            push_determinant(builder, &product, builder.epsilons[at], product.epsilon, 4, 1)
            product.epsilon = NULL
    permute(builder, &product, first, sign)
    builder.pair_count = first
    return 0


cdef int split_off(Builder* builder, position first, position second, position head, position following, int sign,
                   Worker w) except -1 nogil:
    push_pair(builder, first, second)
    reduce(builder, head, following, sign, w)
    builder.pair_count -= 1
    return 0


cdef int reduce(Builder* builder, position head, position following, int sign, Worker w) except -1 nogil:
    """The string is `head`, and then the matrices from `following` on."""
    cdef position second = following, third = following + 1
    cdef position* epsilon = builder.epsilons[builder.epsilon_count]
    check_limits(w)
    if third == builder.count:
        if builder.chirality != (NO_CHIRALITY if builder.epsilon_count % 2 else GAMMA5):
            push_pair(builder, head, second)
            contract_epsilons(builder, sign)
            builder.pair_count -= 1
        return 0
    epsilon[0], epsilon[1], epsilon[2], epsilon[3] = head, second, third, FRESH + builder.epsilon_count
    builder.epsilon_count += 1
    reduce(builder, epsilon[3], third + 1, sign, w)
    builder.epsilon_count -= 1
    split_off(builder, head, second, third, third + 1, sign, w)
    split_off(builder, head, third, second, third + 1, -sign, w)
    return split_off(builder, second, third, head, third + 1, sign, w)


cdef class DistinctTraces:
    def __cinit__(self):
        reserve(&self.known, &self.capacity, 3 * (LONGEST // 2 + 1), sizeof(Rows))
        memset(self.known, 0, self.capacity * sizeof(Rows))

    def __dealloc__(self):
        for at in range(self.capacity):
            free(self.known[at].bytes)
        free(self.known)

    cdef int look_up(self, long count, word chirality, Rows* rows, Worker w) except -1 nogil:
        cdef Builder builder
        if count > LONGEST:
            return fail("A four-dimensional trace of more than 32 different matrices is not supported")
        builder.rows = &self.known[count // 2 * 3 + (0 if chirality == NO_CHIRALITY else 1 + (chirality == GAMMA5))]
        if builder.rows.length == 0 and (count >= 4 or chirality != GAMMA5):
            builder.count, builder.chirality = <int>count, chirality
            builder.pair_count = builder.epsilon_count = 0
            if count == 0:
                write_row(&builder, NULL, 1)
            else:
                reduce(&builder, 0, 1, 1, w)
        rows[0] = builder.rows[0]
        return 0
