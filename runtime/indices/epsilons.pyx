"""Contract: two Levi-Civita tensors become a determinant of d_."""

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.core.environment cimport IndexInfo
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_clear, number_copy, number_negate, number_scale
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, DELTAS, INTEGER, LEVI_CIVITA, Span, Term, factor_end, find_factor, function_bit, simple, value_of,
)
from formc.runtime.core.worker cimport Worker, close_factor, open_factor, put_words


cdef inline bint is_shortcut(word argument, const word* other, Worker w) noexcept nogil:
    """Whether the index is in the other tensor too, and takes as many values as that has slots."""
    cdef const IndexInfo* info = w.environment.index_info(value_of(argument))
    cdef long position
    if info == NULL or info.dimension != simple(INTEGER, other[1] - 2):
        return False
    for position in range(2, other[1]):
        if other[position] == argument:
            return True
    return False


cdef long determinant_size(const word* first, const word* second, Worker w) noexcept nogil:
    cdef long size = 0, position
    for position in range(2, first[1]):
        size += not is_shortcut(first[position], second, w)
    return size


cdef bint list_open_slots(const word* tensor, const word* other, word* slots, Worker w) noexcept nogil:
    """Write every other word. Returns whether moving the remaining slots to the front is an odd permutation."""
    cdef long count = 0, passed = 0, position
    for position in range(2, tensor[1]):
        if is_shortcut(tensor[position], other, w):
            passed += count
        else:
            slots[2 * count] = value_of(tensor[position])
            count += 1
    return passed % 2


cdef int emit_determinant(const Span* factors, word* column, Number* coefficient, void* step, Worker w) except -1 nogil:
    """The factors end in pairs. Permute the second members, from `column` on."""
    cdef word* start = w.top
    cdef word* other = column + 2
    if column >= factors.end:
        put_words(w, factors.start, factors.end)
        return emit(start, coefficient, CHANGED, step, w)
    emit_determinant(factors, column + 2, coefficient, step, w)
    number_negate(coefficient)
    while other < factors.end:
        column[0], other[0] = other[0], column[0]
        emit_determinant(factors, column + 2, coefficient, step, w)
        column[0], other[0] = other[0], column[0]
        other += 2
    number_negate(coefficient)
    return 0


cdef class Contract(Step):
    cdef word size  # of the tensors that count; 0 for all
    cdef long keep  # go on until one more than this is left at most; or -1 for a single pair

    def prepare(self, action, chain):
        self.size = action.size
        self.keep = -1 if action.keep is None else action.keep
        self.needs = function_bit(LEVI_CIVITA)

    cdef bint choose_pair(self, const Term* term, const word** chosen, Worker w) noexcept nogil:
        """Take the first pair with the smallest determinant."""
        cdef const word* first = find_factor(term.body, term.end, LEVI_CIVITA)
        cdef const word* second
        cdef long count = 0, least = -1, size
        while first != NULL and first < term.end and first[0] == LEVI_CIVITA:
            second = factor_end(first)
            if self.size == 0 or first[1] - 2 == self.size:
                count += 1
                while second < term.end and second[0] == LEVI_CIVITA and second[1] == first[1]:
                    size = determinant_size(first, second, w)
                    if least < 0 or size < least:
                        least, chosen[0], chosen[1] = size, first, second
                    second = factor_end(second)
            first = factor_end(first)
        return least >= 0 and count >= self.keep + 2

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef const word* pair[2]
        if not self.choose_pair(term, pair, w):
            return PASS
        cdef word* start = w.top
        cdef long size = determinant_size(pair[0], pair[1], w), shared
        cdef Number coefficient = number_copy(&term.coefficient)
        put_words(w, term.body, pair[0])
        put_words(w, factor_end(pair[0]), pair[1])
        put_words(w, factor_end(pair[1]), term.end)
        cdef word* deltas = open_factor(w, DELTAS)
        if list_open_slots(pair[0], pair[1], w.top, w) != list_open_slots(pair[1], pair[0], w.top + 1, w):
            number_negate(&coefficient)
        w.top += 2 * size
        close_factor(w, deltas)
        for shared in range(2, pair[0][1] - 2 - size + 1):
            number_scale(&coefficient, shared)
        if size == 0:
            w.top = deltas
        cdef Span factors = Span(start, w.top)
        emit_determinant(&factors, deltas + 3, &coefficient, self.next if self.keep < 0 else <void*>self, w)
        number_clear(&coefficient)
        w.top = start
        return CONSUMED
