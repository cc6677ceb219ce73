"""The values that the handles of a PolyRatFun stand for."""

from libc.stdlib cimport free
from libc.string cimport memmove

from formc.runtime.core.memory cimport fail, prefetch, reserve, word_add_overflows
from formc.runtime.core.numbers cimport number_clear, number_multiply, small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_find, sorter_free
from formc.runtime.core.terms cimport SYMBOL, argument_end, argument_number, factor_end, find_factor
from formc.runtime.core.worker cimport (
    close_factor, move_down, open_factor, put, put_number, put_number_argument, put_words,
)
from formc.runtime.matching.locality cimport Condenser
from formc.runtime.polynomials.fractions cimport value_bytes, value_clear, value_copy

cdef enum:
    PROBES = 16


cdef long values_adopt(Values* values, Value value) except -1 nogil:
    if values.count >= LARGEST_SIMPLE:
        return fail("More than 268 million values of a PolyRatFun in one module are not supported")
    reserve(&values.items, &values.capacity, values.count + 1, sizeof(Value))
    values.items[values.count] = value
    values.count += 1
    return values.count - 1


cdef void values_free(Values* values) noexcept nogil:
    cdef size_t position
    for position in range(values.count):
        prefetch(values.items[min(position + 8, values.count - 1)].quotient)
        value_clear(&values.items[position])
    free(values.items)
    values[0] = Values(NULL, 0, 0)


cdef size_t values_bytes(const Values* values) noexcept nogil:
    cdef size_t probes = min(values.count, <size_t>PROBES), total = 0, number
    for number in range(probes):
        total += value_bytes(&values.items[number * values.count // probes])
    return total * values.count // max(probes, 1)


cdef int insert_power(word* pairs, word id, word power, Worker w) except -1 nogil:
    """The sorted pairs end at `top`."""
    cdef word* place = w.top
    while place > pairs and place[-2] > id:
        place -= 2
    if place > pairs and place[-2] == id:
        return fail("A power is too large") if word_add_overflows(place[-1], power, &place[-1]) else 0
    memmove(place + 2, place, (w.top - place) * sizeof(word))
    place[0], place[1] = id, power
    w.top += 2
    return 0


cdef int read_handle(const word* handle, word* pairs, Number* number, Worker w) except -1 nogil:
    cdef const word* argument = variables_of(handle)
    cdef Number own
    for _ in range(count_variables(handle)):
        argument = argument_end(argument)
    if argument[0] != simple(INTEGER, 1):
        own = argument_number(argument)
        number_multiply(number, &own)
        number_clear(&own)
    argument = argument_end(argument)
    while argument < factor_end(handle):
        insert_power(pairs, value_of(argument[0]), value_of(argument[1]), w)
        argument += 2
    return 0


cdef long note(Ledger ledger, const word* start, const word* end, Value value) except -1 nogil:
    cdef Term spelling = Term(start, end, small_number(1), 0, 0)
    sorter_add(&ledger.spellings, &spelling)
    return values_adopt(&ledger.written, value)


cdef long id_of(Ledger ledger, const word* function, Worker w) except -1 nogil:
    cdef long id = sorter_find(&ledger.spellings, function, factor_end(function))
    cdef Value value
    if id >= 0:
        return id
    ledger.field.read(function, &value, w)
    return note(ledger, function, factor_end(function), value)


cdef void empty_tables(Ledger ledger) noexcept nogil:
    values_free(&ledger.inputs)
    values_free(&ledger.written)
    sorter_free(&ledger.spellings)
    ledger.generation, ledger.is_crowded = ledger.generation + 1, False


cdef int drop_handles(Ledger ledger, Worker w) except -1 with gil:
    flush = w.environment.shared.get("flush")  # of the steps that hold terms back
    if flush is not None and ledger.settle is not None:
        flush()
        ledger.settle(w)
        empty_tables(ledger)
    return 0


cdef class Ledger:
    def __init__(self, Field field, word code):
        self.field, self.code, self.most_unmerged = field, code, 1

    def __dealloc__(self):
        values_free(&self.inputs)
        values_free(&self.written)
        values_free(&self.inverses)
        sorter_free(&self.spellings)
        sorter_free(&self.packed_atoms)

    @property
    def variables(self):
        return tuple([self.field.ring.rank(position) for position in range(self.field.ring.count)])

    def admit(self, ranks):
        for rank in ranks:
            self.field.ring.symbol(rank)

    def condenser(self, environment):
        """None if it matters when occurrences merge: a statement looks at them, or their products are cut."""
        if not self.uses_handles or self.most_unmerged == 1 or environment.has_power_limits and self.field.is_partial:
            return None
        return LedgerCondenser(self)

    def end_run(self):
        self.uses_handles, self.settle = False, None
        values_free(&self.inputs)

    def end_module(self):
        self.end_run()
        empty_tables(self)

    cdef size_t footprint(self) noexcept nogil:
        return (values_bytes(&self.inputs) + values_bytes(&self.written) + self.spellings.block.used * sizeof(word)
                + self.spellings.block.count * 64)

    cdef int tidy(self, Worker w) except -1 nogil:
        self.unchecked -= 1
        if self.unchecked < 0:
            self.unchecked = min(w.allowance >> 16, 4096)
            if self.uses_handles and self.footprint() > w.allowance // 4:
                drop_handles(self, w)
        return 0

    cdef bint counts(self, const word* factor) noexcept nogil:
        return factor[0] == self.code and (is_handle(factor) or self.field.takes(factor))

    cdef const Value* value(self, word id) noexcept nogil:
        return &self.written.items[id] if id >= 0 else &self.inputs.items[-1 - id]

    cdef int part(self, const Term* term, Span* others, Span* product, Number* number, Worker w) except -1 nogil:
        cdef const word* factor = term.body
        cdef const word* first = term.end
        cdef const word* last = term.end
        cdef const Value* value
        cdef word id
        others.start = w.top
        while factor < term.end:
            if not self.counts(factor):
                put_words(w, factor, factor_end(factor))
            else:
                first, last = min(first, factor), factor_end(factor)
            factor = factor_end(factor)
        cdef word* pairs = w.top
        while first < last:
            if is_handle(first) and first[0] == self.code:
                read_handle(first, pairs, number, w)
            elif self.counts(first):
                id = <word>id_of(self, first, w)
                value = self.value(id)
                if value.quotient == NULL:
                    number_multiply(number, &value.scale)
                else:
                    insert_power(pairs, id, 1, w)
            first = factor_end(first)
        others.end = product.start = pairs
        product.end = w.top
        return 0

    cdef int multiply(self, Value* value, const word* pairs, const word* end, Worker w) except -1 nogil:
        cdef Value square, same
        cdef word power
        while pairs < end:
            if pairs[1] == 1:
                self.field.multiply(value, self.value(pairs[0]), w)
                pairs += 2
                continue
            square, power = value_copy(self.value(pairs[0])), pairs[1]
            while power:
                if power & 1:
                    self.field.multiply(value, &square, w)
                power >>= 1
                if power:
                    same = value_copy(&square)
                    self.field.multiply(&square, &same, w)
                    value_clear(&same)
            value_clear(&square)
            pairs += 2
        return 0

    cdef int work_out(self, const word* function, Value* value, Worker w) except -1 nogil:
        cdef word* pairs = w.top
        cdef long id
        if not is_handle(function):
            id = sorter_find(&self.spellings, function, factor_end(function))
            if id < 0:
                return self.field.read(function, value, w)
            value[0] = value_copy(self.value(<word>id))
            return 0
        value[0] = Value(small_number(1), NULL)
        read_handle(function, pairs, &value.scale, w)
        self.multiply(value, pairs, w.top, w)
        w.top = pairs
        return 0

    cdef int put_handle(self, const Number* number, const word* pairs, const word* end, Worker w) except -1 nogil:
        cdef word* handle = open_factor(w, self.code)
        put(w, handle_mark())
        self.put_variables(w)
        put_number_argument(w, number)
        while pairs < end:
            if pairs[0] > LARGEST_SIMPLE:
                return fail("A power is too large")
            put(w, simple(INTEGER, pairs[0]))
            pairs += 1
        close_factor(w, handle)
        return 0

    cdef void put_variables(self, Worker w) noexcept nogil:
        cdef long position
        put(w, simple(INTEGER, <word>self.field.ring.count))
        for position in range(self.field.ring.count):
            put(w, simple(SYMBOL, self.field.ring.object(position)[2]))

    cdef int put_input(self, const Value* value, Worker w) except -1 nogil:
        if value.quotient == NULL:
            return put_number_argument(w, &value.scale)
        put(w, simple(INTEGER, 1))
        put(w, simple(INTEGER, <word>(-1 - values_adopt(&self.inputs, value_copy(value)))))
        put(w, simple(INTEGER, 1))
        return 0

    cdef int put_function(self, const Value* value, const word* values, Worker w) except -1 nogil:
        cdef word* function = open_factor(w, self.code)
        self.field.write(value, values, w)
        close_factor(w, function)
        return 0

    cdef int put_noted(self, Value* value, Worker w) except -1 nogil:
        cdef word* function = w.top
        self.field.reduce(value, w)
        if value.scale.num == 0:
            put_number(w, &value.scale)
        else:
            self.put_function(value, NULL, w)
            if sorter_find(&self.spellings, function, w.top) < 0:
                note(self, function, w.top, value_copy(value))
        value_clear(value)
        return 0

    cdef bint is_intact(self, const word* handle) noexcept nogil:
        cdef long position
        for position in range(count_variables(handle)):
            if variables_of(handle)[position] != simple(SYMBOL, self.field.ring.object(position)[2]):
                return False
        return True

    cdef int put_opened(self, const word* handle, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* variable = variables_of(handle)
        cdef Value value
        cdef long position
        self.work_out(handle, &value, w)
        self.field.reduce(&value, w)
        if self.is_intact(handle) or value.scale.num == 0:
            return self.put_noted(&value, w)
        for position in range(self.field.ring.count):
            if position < count_variables(handle):
                put_words(w, variable, argument_end(variable))
                variable = argument_end(variable)
            else:
                put(w, simple(INTEGER, 1))  # younger than the handle, so it does not occur
        cdef word* function = w.top
        self.put_function(&value, start, w)
        move_down(w, start, function)
        value_clear(&value)
        return 0


cdef class LedgerEvaluator(Evaluator):
    def __init__(self, Ledger ledger):
        self.ledger = ledger


cdef class LedgerCondenser(Condenser):
    cdef Ledger ledger

    def __init__(self, Ledger ledger):
        self.ledger = ledger

    cdef long generation(self) noexcept nogil:
        return self.ledger.generation

    cdef int condense(self, Term* term, Worker w) except -1 nogil:
        cdef const word* first = find_factor(term.body, term.end, self.ledger.code)
        cdef const word* last = first
        cdef Value value = Value(small_number(1), NULL)
        cdef Span others, product
        cdef word[2] pair = [0, 1]
        while last != NULL and last < term.end and self.ledger.counts(last):
            last = factor_end(last)
        if last == first or factor_end(first) == last and not is_handle(first):
            return 0
        cdef Term occurrences = Term(first, last, value.scale, 0, 0)
        self.ledger.part(&occurrences, &others, &product, &value.scale, w)
        self.ledger.multiply(&value, product.start, product.end, w)
        self.ledger.field.reduce(&value, w)
        cdef word* body = w.top
        cdef Number one = small_number(1)
        cdef word mark[2]
        put_words(w, term.body, first)
        if value.quotient == NULL:
            self.ledger.put_handle(&value.scale, pair, pair, w)
            value_clear(&value)
        else:
            mark[0], mark[1] = 0, <word>self.ledger.written.count
            pair[0] = <word>note(self.ledger, mark, &mark[0] + 2, value)
            self.ledger.put_handle(&one, pair, &pair[0] + 2, w)
        put_words(w, last, term.end)
        term.body, term.end = body, w.top
        return 0
