"""The statements Sum, Renumber and TryReplace."""

from libc.stdlib cimport free

from formc.runtime.algebra.dummies cimport Reserved
from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.algebra.normal cimport normalise
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport is_one, number_sign, small_number
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, FIRST_DUMMY, FIRST_INDEX, INDEX, INTEGER, MINUS_VECTOR, Span, Term, same_words, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, check_limits, move_down, put, put_number, put_term
from formc.runtime.functions.replacing cimport put_replaced
from formc.runtime.indices.operands cimport Operand, operand_of, read_operand
from formc.runtime.indices.renaming cimport Dummies, find_dummies, put_renamed, renames_any
from formc.runtime.indices.slots cimport has_index


cdef word read_index(const Operand* operand, Worker w) except -1 nogil:
    cdef word argument = read_operand(operand, w)
    if tag_of(argument) != INDEX or value_of(argument) < FIRST_INDEX:
        return fail("The $-variable in a Sum statement must hold an index")
    return value_of(argument)


cdef class SumValues(Step):
    """One index takes each of some fixed values."""
    cdef Operand index
    cdef word* values
    cdef size_t count, capacity

    def __init__(self, index, values, environment):
        self.index = operand_of(index, environment)
        reserve(&self.values, &self.capacity, len(values), sizeof(word))
        for value in values:
            self.values[self.count] = simple(INTEGER, value)
            self.count += 1

    def __dealloc__(self):
        free(self.values)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word pair[2]
        cdef Span pairs = Span(&pair[0], &pair[0] + 2)
        cdef word* start = w.top
        cdef size_t position
        pair[0] = simple(INDEX, read_index(&self.index, w))
        if not has_index(term.body, term.end, value_of(pair[0])):
            return PASS
        for position in range(self.count):
            pair[1] = self.values[position]
            put_replaced(term.body, term.end, &pairs, w)
            emit(start, &term.coefficient, term.changed, self.next, w)
        return CONSUMED


cdef class SumDummies(Step):
    """Some indices become dummies, and all dummies are numbered by appearance."""
    cdef Operand* indices
    cdef size_t count, capacity
    cdef Reserved reserved

    def __init__(self, indices, environment, reserved):
        self.reserved = reserved
        reserve(&self.indices, &self.capacity, len(indices), sizeof(Operand))
        for index in indices:
            self.indices[self.count] = operand_of(index, environment)
            self.count += 1
        environment.has_dummies = True

    def __dealloc__(self):
        free(self.indices)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef Dummies dummies
        cdef size_t position
        for position in range(self.count):
            put(w, read_index(&self.indices[position], w))
        cdef Span summed = Span(mark, w.top)
        find_dummies(term, &summed, self.reserved.count, &dummies, w)
        cdef word* start = w.top
        cdef int outcome = PASS, changed = term.changed
        if renames_any(&dummies):
            for position in range(<size_t>dummies.count):
                if dummies.slots[position] < FIRST_DUMMY:
                    changed = CHANGED
            put_renamed(term, &dummies, w)
            outcome = emit(start, &term.coefficient, changed, self.next, w)
        w.top = mark
        return outcome


cdef class Sum(Step):
    """Leads on to a step for each part of the statement."""

    def prepare(self, action, chain):
        environment = chain.environment
        for indices, values in reversed(action.parts):
            if values:
                step = SumValues(indices[0], values, environment)
            else:
                step = SumDummies(indices, environment, chain.reserved)
            step.statement = self.statement
            self.lead_to(chain.keep(step, self.following))


# In Renumber, a candidate is a normal term on the scratch stack, whose coefficient is only a sign. That is 0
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


cdef int exchange_one_pair(Term* best, word reserved, word* home, Worker w) except -1 nogil:
    """Make the first exchange of two dummies that is an improvement, and return whether there was one."""
    cdef word* mark = w.top
    cdef Dummies dummies
    cdef Term candidate
    cdef long first, second
    find_dummies(best, NULL, reserved, &dummies, w)
    for first in range(dummies.count):
        dummies.slots[first] = dummies.targets[first]
    cdef word* start = w.top
    for first in range(dummies.count):
        for second in range(first + 1, dummies.count):
            dummies.targets[first], dummies.targets[second] = dummies.slots[second], dummies.slots[first]
            make_candidate(best, &dummies, &candidate, w)
            if improves(&candidate, best, w):
                settle(best, &candidate, home, w)
                return True
            dummies.targets[first], dummies.targets[second] = dummies.slots[first], dummies.slots[second]
            w.top = start
    w.top = mark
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
        cdef Term original = term[0], best
        cdef Dummies dummies
        find_dummies(term, NULL, self.reserved.count, &dummies, w)
        if dummies.count == 0:
            return PASS
        cdef word* home = w.top
        original.coefficient = small_number(1)
        best = original
        number_by_appearance(&best, self.reserved.count, home, w)
        if self.is_exhaustive:
            try_permutations(&original, &dummies, 0, &best, home, w)
        else:
            self.exchange_pairs(&best, home, w)
        if is_one(&best.coefficient) and same_words(best.body, best.end, term.body, term.end):
            w.top = mark
            return PASS
        put_number(w, &best.coefficient)
        emit(home, &term.coefficient, term.changed, self.next, w)
        w.top = mark
        return CONSUMED

    cdef int exchange_pairs(self, Term* best, word* home, Worker w) except -1 nogil:
        number_by_appearance(best, self.reserved.count, home, w)
        while exchange_one_pair(best, self.reserved.count, home, w):
            check_limits(w)
            number_by_appearance(best, self.reserved.count, home, w)
        return 0


cdef class TryReplace(Step):
    cdef word* pairs
    cdef size_t length, capacity

    def __dealloc__(self):
        free(self.pairs)

    def prepare(self, action, chain):
        reserve(&self.pairs, &self.capacity, len(action.names) + 1, sizeof(word))
        for name in action.names:
            if name.kind == "minus":
                argument = simple(MINUS_VECTOR, value_of(chain.environment.simple_argument(name.parts[0])))
            else:
                argument = chain.environment.simple_argument(name)
            self.pairs[self.length] = argument
            self.length += 1

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef Span pairs = Span(self.pairs, self.pairs + self.length)
        cdef word* mark = w.top
        cdef word* start
        cdef Reader replaced
        cdef int order = 0, outcome = PASS
        put_replaced(term.body, term.end, &pairs, w)
        collapse_to_argument(mark, w)
        open_argument(&replaced, mark)
        cdef bint vanishes = not advance(&replaced)
        if not vanishes:
            order = compare_terms(replaced.term.body, replaced.term.end, term.body, term.end, w.environment.sort_mode)
        if order < 0:
            start = w.top
            put_term(w, &replaced.term)
            outcome = emit(start, &term.coefficient, CHANGED, self.next, w)
        elif vanishes or (order == 0 and number_sign(&replaced.term.coefficient) < 0):
            outcome = CONSUMED
        close_reader(&replaced)
        w.top = mark
        return outcome
