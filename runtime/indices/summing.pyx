"""The statements Sum and TryReplace."""

from libc.stdlib cimport free

from formc.runtime.algebra.dummies cimport Reserved
from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport number_sign
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, FIRST_DUMMY, FIRST_INDEX, INDEX, INTEGER, MINUS_VECTOR, Span, Term, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, put, put_term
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
