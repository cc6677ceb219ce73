"""An expression whose PolyFun or PolyRatFun stays in its ledger's form."""

cimport cython
from libc.stdlib cimport free

from formc.runtime.core.blocks cimport Block, Reader, advance, close_reader, open_blocks
from formc.runtime.core.memory cimport prefetch, reserve, word
from formc.runtime.core.terms cimport INTEGER, contents, factor_end, function_rank, simple, term_weight, value_of
from formc.runtime.core.worker cimport check_limits, close_factor, open_factor, put, put_words
from formc.runtime.expressions.expression cimport FED, FED_FOR_GOOD, READ, SENT, Use
from formc.runtime.expressions.writer cimport ExpressionWriter
from formc.runtime.polynomials.fractions cimport Value, value_clear
from formc.runtime.polynomials.ledger cimport LedgerEvaluator, handle_mark, is_handle, values_bytes, values_free
from formc.runtime.polynomials.parcels cimport is_parcel, put_parcel, read_parcel


cdef inline const word* place_in(const Term* term, word code) noexcept nogil:
    """NULL if the term is spelled out already."""
    cdef const word* place = term.body
    while place < term.end:
        if place[0] == code and (is_handle(place) or is_parcel(place)):
            return place
        place = factor_end(place)
    return NULL


cdef bint is_in_force(Ledger ledger, Worker w) noexcept nogil:
    """If not, no other worker would open its parcels."""
    return w.environment.polyfun == ledger.code and (
        <LedgerEvaluator>w.environment.functions[function_rank(ledger.code)].evaluator).ledger is ledger


cdef inline int put_value(Ledger ledger, const Value* value, Use use, Worker w) except -1 nogil:
    if use == SENT and is_in_force(ledger, w):
        return put_parcel(ledger, value, w)
    if use == READ or use == SENT or not ledger.uses_handles or w.nesting:
        return ledger.put_function(value, NULL, w)
    cdef word* handle = open_factor(w, ledger.code)
    put(w, handle_mark())
    ledger.put_variables(w)
    ledger.put_input(value, w)
    close_factor(w, handle)
    return 0


cdef int put_all_spelled(LedgerExpression expression, ExpressionWriter writer, long* weight, Worker w) except -1 nogil:
    """Without a writer, only weigh the terms."""
    cdef word* mark = w.top
    cdef Reader reader
    open_blocks(&reader, expression.first)
    try:
        while advance(&reader):
            check_limits(w)
            expression.spell_out(&reader.term, READ, w)
            if writer is None:
                weight[0] += term_weight(&reader.term)
            else:
                writer.put(&reader.term)
            w.top = mark
    finally:
        close_reader(&reader)
    return 0


cdef int spell(LedgerExpression expression, Worker w) except -1 with gil:
    cdef ExpressionWriter writer = ExpressionWriter(None, w)
    with nogil:
        put_all_spelled(expression, writer, NULL, w)
    expression.spelled = writer.finish()
    return 0


@cython.no_gc_clear
cdef class LedgerExpression(Expression):
    def __dealloc__(self):
        values_free(&self.values)
        if self.ledger is not None:
            self.ledger.resident -= self.size

    cdef int adopt(self, Values* values) except -1 nogil:
        cdef word* position
        cdef Reader reader
        reserve(&self.values.items, &self.values.capacity, self.count, sizeof(Value))
        open_blocks(&reader, self.first)
        while advance(&reader):
            position = <word*>contents(place_in(&reader.term, self.ledger.code)) + 1
            self.values.items[self.values.count] = values.items[value_of(position[0])]
            position[0] = simple(INTEGER, <word>self.values.count)
            self.values.count += 1
        free(values.items)  # the others are zero
        values[0] = Values(NULL, 0, 0)
        self.size = values_bytes(&self.values)
        self.ledger.resident += self.size
        return 0

    cdef int spell_out(self, Term* term, Use use, Worker w) except -1 nogil:
        if (use == FED or use == FED_FOR_GOOD) and w.nesting == 0:
            self.ledger.tidy(w)
        cdef const word* place = place_in(term, self.ledger.code)
        cdef word* body = w.top
        cdef Value unpacked
        cdef Value* value = &unpacked
        if place == NULL or is_parcel(place) and use == SENT and is_in_force(self.ledger, w):
            return 0
        if is_parcel(place):
            read_parcel(self.ledger, place, value, w)
            self.ledger.field.reduce(value, w)
        else:
            value = &self.values.items[value_of(contents(place)[1])]
            if value + 8 < self.values.items + self.values.count:
                prefetch(value[8].quotient)
        put_words(w, term.body, place)
        put_value(self.ledger, value, use, w)
        if use == FED_FOR_GOOD or value == &unpacked:
            value_clear(value)
        put_words(w, factor_end(place), term.end)
        term.body, term.end = body, w.top
        return 0

    cdef const Block* terms(self, Worker w) except? NULL nogil:
        if self.spelled is None:
            spell(self, w)
        return self.spelled.first

    def weight(self):
        cdef long weight = 0
        put_all_spelled(self, None, &weight, self.worker)
        return weight
