"""Renumber: the numbering of the dummies that makes a term come first.

Without its option it only descends by exchanges, so the result depends on their order. That was fitted to FORM's.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memset

from formc.runtime.algebra.dummies cimport Reserved, highest_dummy
from formc.runtime.algebra.expansion cimport emit
from formc.runtime.algebra.normal cimport normalise
from formc.runtime.algebra.symmetry cimport symmetrise
from formc.runtime.core.environment cimport NO_SYMMETRY, Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport is_one, small_number
from formc.runtime.core.order cimport compare_factors, compare_terms
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    COMPONENTS, DELTAS, INDEX, NONCOMMUTING, Term, argument_end, bit, contents, factor_end, function_rank, is_function,
    same_words, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, allocate, check_limits, move_down, put_number, put_words
from formc.runtime.indices.renaming cimport Dummies, find_dummies, list_by_number, put_renamed

cdef extern from *:
    int lowest_bit "__builtin_ctzl"(uint64_t) noexcept nogil

cdef enum:
    ELSEWHERE = 63  # the bit for any place but the listed functions

# Where the dummies of a term stand, so that an exchange can be judged by the few functions that it touches.
cdef struct Outline:
    const word* functions[ELSEWHERE]  # commuting ones, in order
    int count
    word first  # the lowest dummy
    uint64_t* places  # for each dummy, a bit for each function


# A candidate is a normal term on the scratch stack, whose coefficient is only a sign. That is 0
# once the term has turned out to be its own negative.


cdef int make_candidate(const Term* term, const Dummies* dummies, Term* candidate, Worker w) except -1 nogil:
    cdef word* start = w.top
    put_renamed(term, dummies, w)
    candidate.coefficient = term.coefficient
    return normalise(start, w.top, candidate, w)


cdef void settle(Term* best, const Term* candidate, word* home, Worker w) noexcept nogil:
    """Make the candidate the best one, at `home`, and drop all that lay above."""
    w.top = <word*>candidate.end
    best[0] = candidate[0]
    move_down(w, home, candidate.body)
    best.body, best.end = home, w.top


cdef inline bint improves(const Term* candidate, Term* best, Worker w) noexcept nogil:
    cdef int order = compare_terms(candidate.body, candidate.end, best.body, best.end, w.environment.sort_mode)
    if order == 0 and candidate.coefficient.num != best.coefficient.num:
        best.coefficient.num = 0
    return order < 0 and best.coefficient.num != 0


cdef int number_by_appearance(Term* best, word reserved, word* home, Worker w) except -1 nogil:
    cdef Dummies dummies
    cdef Term candidate
    find_dummies(best, NULL, reserved, &dummies, w)
    make_candidate(best, &dummies, &candidate, w)
    settle(best, &candidate, home, w)
    return 0


cdef inline void note_place(Outline* outline, word slot, long count, int place) noexcept nogil:
    if outline.first <= slot < outline.first + count:
        outline.places[slot - outline.first] |= bit(place)


cdef void draw_outline(Outline* outline, const Term* term, const Dummies* dummies, Worker w) noexcept nogil:
    cdef const word* factor = term.body
    cdef const word* entry
    cdef int place
    outline.count = 0
    memset(outline.places, 0xFF if dummies.is_nested else 0, dummies.count * sizeof(uint64_t))
    while factor < term.end:
        entry, place = contents(factor), ELSEWHERE
        if is_function(factor[0]) and not factor[0] & NONCOMMUTING and factor[0] != w.environment.polyfun:
            if outline.count == ELSEWHERE:
                memset(outline.places, 0xFF, dummies.count * sizeof(uint64_t))
                return
            place = outline.count
            outline.functions[place] = factor
            outline.count += 1
        while is_function(factor[0]) and entry < factor_end(factor):
            if tag_of(entry[0]) == INDEX:
                note_place(outline, value_of(entry[0]), dummies.count, place)
            entry = argument_end(entry)
        while COMPONENTS <= factor[0] <= DELTAS and entry < factor_end(factor):
            note_place(outline, entry[0], dummies.count, ELSEWHERE)
            entry += 1
        factor = factor_end(factor)


cdef inline word* put_exchanged(const word* function, word first, word second, Worker w) except NULL nogil:
    cdef word* copy = w.top
    cdef word* argument = copy + 2
    cdef Symmetry symmetry = w.environment.functions[function_rank(function[0])].symmetry
    put_words(w, function, factor_end(function))
    while argument < w.top:
        if argument[0] == first or argument[0] == second:
            argument[0] = first + second - argument[0]
        argument = <word*>argument_end(argument)
    if symmetry != NO_SYMMETRY:
        symmetrise(copy, symmetry, w)
    return copy


cdef int is_worse(const Outline* outline, word first, word second, Worker w) except -1 nogil:
    """Whether exchanging two dummies is sure to make the term come later. It leaves words on the scratch stack."""
    cdef uint64_t touched = outline.places[first - outline.first] | outline.places[second - outline.first]
    cdef uint64_t left = touched
    cdef const word* changed[ELSEWHERE]
    cdef const word* function
    cdef int count = 0, taken = 0, kept = 0, place, order
    if touched & bit(ELSEWHERE):
        return False
    while left:
        function = put_exchanged(outline.functions[lowest_bit(left)], simple(INDEX, first), simple(INDEX, second), w)
        place = count
        while place > 0 and compare_factors(function, changed[place - 1]) < 0:
            changed[place] = changed[place - 1]
            place -= 1
        changed[place] = function
        count += 1
        left &= left - 1
    for place in range(outline.count):
        while touched & bit(kept):
            kept += 1
        if kept == outline.count or (taken < count and compare_factors(changed[taken], outline.functions[kept]) < 0):
            function = changed[taken]
            taken += 1
        else:
            function = outline.functions[kept]
            kept += 1
        if function != outline.functions[place]:
            order = compare_terms(function, factor_end(function), outline.functions[place],
                                  factor_end(outline.functions[place]), w.environment.sort_mode)
            if order != 0:
                return order > 0
    return False


cdef int exchange_one_pair(const Term* term, Dummies* dummies, Outline* outline, Term* best, word* home, Worker w
                           ) except -1 nogil:
    """Make the first exchange of two targets that is an improvement, and return whether there was one."""
    cdef word* start = w.top
    cdef word* targets = dummies.targets
    cdef Term candidate
    cdef long first, second
    draw_outline(outline, best, dummies, w)
    for first in range(dummies.count):
        for second in range(first + 1, dummies.count):
            if not is_worse(outline, targets[first], targets[second], w):
                targets[first], targets[second] = targets[second], targets[first]
                make_candidate(term, dummies, &candidate, w)
                if improves(&candidate, best, w):
                    settle(best, &candidate, home, w)
                    return True
                targets[first], targets[second] = targets[second], targets[first]
            w.top = start
    return False


cdef int try_permutations(const Term* term, Dummies* dummies, long fixed, Term* best, word* home, Worker w
                          ) except -1 nogil:
    cdef word* start = w.top
    cdef word* targets = dummies.targets
    cdef Term candidate
    cdef long other
    check_limits(w)
    if fixed == dummies.count:
        make_candidate(term, dummies, &candidate, w)
        if improves(&candidate, best, w):
            settle(best, &candidate, home, w)
        else:
            w.top = start
    for other in range(fixed, dummies.count):
        targets[fixed], targets[other] = targets[other], targets[fixed]
        try_permutations(term, dummies, fixed + 1, best, home, w)
        targets[fixed], targets[other] = targets[other], targets[fixed]
    return 0


cdef class Renumber(Step):
    cdef bint is_exhaustive
    cdef Reserved reserved

    def prepare(self, action, chain):
        self.is_exhaustive, self.reserved = action.exhaustive, chain.reserved

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef Term numbered = term[0], best
        cdef Dummies dummies
        cdef Outline outline
        if highest_dummy(term.body, term.end) <= self.reserved.count:
            return PASS
        numbered.coefficient = small_number(1)
        for _ in range(2):
            number_by_appearance(&numbered, self.reserved.count, mark, w)
        find_dummies(&numbered, NULL, self.reserved.count, &dummies, w)
        list_by_number(&dummies)
        outline.first, outline.places = dummies.slots[0], <uint64_t*>allocate(w, dummies.count * sizeof(uint64_t))
        cdef word* home = w.top
        put_words(w, numbered.body, numbered.end)
        best = numbered
        best.body, best.end = home, w.top
        if self.is_exhaustive:
            try_permutations(&numbered, &dummies, 0, &best, home, w)
        else:
            while exchange_one_pair(&numbered, &dummies, &outline, &best, home, w):
                check_limits(w)
        if is_one(&best.coefficient) and same_words(best.body, best.end, term.body, term.end):
            w.top = mark
            return PASS
        put_number(w, &best.coefficient)
        emit(home, &term.coefficient, term.changed, self.next, w)
        w.top = mark
        return CONSUMED
