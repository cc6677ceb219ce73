"""dd_, the sum over all ways to pair its slots. Equal slots give each different term once, with its count."""

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_clear, number_multiply, number_product, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport DELTAS, INDEX, INTEGER, VECTOR, Term, tag_of, value_of
from formc.runtime.core.worker cimport (
    Worker, allocate, check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put_words,
)
from formc.runtime.indices.slots cimport sort_slots

cdef struct Pairing:
    word* slots  # the different ones, ascending
    long* left  # how many of each are still unpaired
    long count
    word* pairs
    long length  # of `pairs`, once complete


cdef int put_pairings(Pairing* pairing, long done, long first, long second, long run, const Number* ways, Worker w
                      ) except -1 nogil:
    """The last `run` pairs were (first, second); the following ones do not come before that."""
    cdef word* term
    cdef word* factor
    cdef Number share, fewer
    cdef long partner
    check_limits(w)
    if done == pairing.length:
        term = open_term(w)
        factor = open_factor(w, DELTAS)
        put_words(w, pairing.pairs, pairing.pairs + done)
        close_factor(w, factor)
        close_term(w, term, ways)
        return 0
    while pairing.left[first] == 0:
        first += 1
        second, run = first, 0
    pairing.left[first] -= 1
    for partner in range(second, pairing.count):
        if pairing.left[partner] > 0:
            pairing.left[partner] -= 1
            pairing.pairs[done], pairing.pairs[done + 1] = pairing.slots[first], pairing.slots[partner]
            share = Number(1, (run + 1) * (2 if partner == first else 1))
            fewer = number_product(ways, &share)
            put_pairings(pairing, done + 2, first, partner, run + 1, &fewer, w)
            number_clear(&fewer)
            pairing.left[partner] += 1
        run = 0
    pairing.left[first] += 1
    return 0


cdef class Dd(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef Pairing pairing
        cdef Number ways = small_number(1), multiplicity
        cdef long position
        pairing.length, pairing.count = function[1] - 2, 0
        if pairing.length % 2:
            return STAYS
        for position in range(2, function[1]):
            if tag_of(function[position]) not in (INTEGER, VECTOR, INDEX):
                return STAYS
        if pairing.length == 0:
            return REPLACES_FUNCTION
        pairing.slots = <word*>allocate(w, pairing.length * sizeof(word))
        pairing.pairs = <word*>allocate(w, pairing.length * sizeof(word))
        pairing.left = <long*>allocate(w, pairing.length * sizeof(long))
        for position in range(pairing.length):
            pairing.slots[position] = value_of(function[2 + position])
        sort_slots(pairing.slots, pairing.length)
        for position in range(pairing.length):
            if position == 0 or pairing.slots[position] != pairing.slots[pairing.count - 1]:
                pairing.slots[pairing.count], pairing.left[pairing.count] = pairing.slots[position], 0
                pairing.count += 1
            pairing.left[pairing.count - 1] += 1
            multiplicity = small_number(pairing.left[pairing.count - 1])
            number_multiply(&ways, &multiplicity)
        replacement[0] = w.top
        cdef word* total = open_sum(w)
        put_pairings(&pairing, 0, 0, 0, 0, &ways, w)
        close_sum(w, total)
        number_clear(&ways)
        return REPLACES_FUNCTION
