"""Adding up terms whose PolyFun or PolyRatFun is in a ledger, and the expression that results.

The collector only notes, for each distinct rest of a term, which products of values arrived and how often. The
arithmetic waits until many have met: common factors are then taken out, and fractions are added in pairs.
"""

from libc.stdlib cimport free, qsort
from libc.string cimport memset

from formc.runtime.core.blocks cimport (
    Block, Reader, advance, block_adopt, block_append, block_free, block_term, open_blocks,
)
from formc.runtime.core.memory cimport fail, prefetch, reserve, word
from formc.runtime.core.numbers cimport Number, number_clear, number_copy, small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_free, sorter_reset
from formc.runtime.core.terms cimport (
    INTEGER, Span, Term, contents, count_arguments, factor_end, mask_of, simple, term_weight, value_of,
)
from formc.runtime.core.worker cimport Worker, allocate, check_limits, close_factor, open_factor, put, put_words
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.expression cimport FED, FED_FOR_GOOD, Expression, Use
from formc.runtime.polynomials.collecting cimport Adder, place_of_function
from formc.runtime.polynomials.fractions cimport Field, Quotient, Value, value_clear, value_copy
from formc.runtime.polynomials.ledger cimport Ledger, Values, handle_mark, is_handle, values_adopt, values_free

cdef enum:
    MOST_PENDING = 1 << 21

# The pairs (id, power) of a product that are still to be multiplied, and how often it arrived.
cdef struct Product:
    const word* pairs
    const word* end
    const Number* number


cdef int compare_products(const void* first, const void* second) noexcept nogil:
    cdef const word* left = (<const Product*>first).pairs
    cdef const word* right = (<const Product*>second).pairs
    cdef long position, excess = ((<const Product*>first).end - left) - ((<const Product*>second).end - right)
    for position in range((<const Product*>first).end - left - max(excess, 0)):
        if left[position] != right[position]:
            return -1 if left[position] < right[position] else 1
    return (excess > 0) - (excess < 0)


cdef int compare_denominators(const void* first, const void* second) noexcept nogil:
    cdef const Quotient* left = (<const Value*>first).quotient
    cdef const Quotient* right = (<const Value*>second).quotient
    cdef size_t place
    if left == NULL or right == NULL:
        return (left != NULL) - (right != NULL)
    for place in range(min(left.count, right.count)):
        if left.powers[place].atom != right.powers[place].atom:
            return -1 if left.powers[place].atom < right.powers[place].atom else 1
        if left.powers[place].exponent != right.powers[place].exponent:
            return -1 if left.powers[place].exponent < right.powers[place].exponent else 1
    return (left.count > right.count) - (left.count < right.count)


cdef int add_in_pairs(Field field, Value* values, long count, Worker w) except -1 nogil:
    """Leave the sum in the first. Like denominators meet first, so that the factors they lack are few."""
    cdef long step = 1, position
    if count > 2:
        qsort(values, count, sizeof(Value), compare_denominators)
    while step < count:
        position = 0
        while position + step < count:
            field.add(&values[position], &values[position + step], w)
            position += 2 * step
        step *= 2
    return 0


cdef int add_products(Ledger ledger, Product* products, long count, Value* total, Worker w) except -1 nogil:
    """Add sorted products to the total, by Horner's rule."""
    cdef word* mark = w.top
    cdef Value* sums = <Value*>allocate(w, count * sizeof(Value))
    cdef const word* shared
    cdef long first = 0, last, groups = 0
    check_limits(w)
    while first < count:
        shared, last = products[first].pairs, first + 1
        while (ledger.field.distributes and last < count and shared < products[first].end
               and products[last].pairs[0] == shared[0] and products[last].pairs[1] == shared[1]):
            products[last].pairs += 2
            last += 1
        if last == first + 1:
            sums[groups] = Value(number_copy(products[first].number), NULL)
            multiply_backwards(ledger, &sums[groups], shared, products[first].end, w)
        else:
            sums[groups] = Value(small_number(0), NULL)
            products[first].pairs += 2
            add_products(ledger, products + first, last - first, &sums[groups], w)
            ledger.multiply(&sums[groups], shared, shared + 2, w)
        first, groups = last, groups + 1
    add_in_pairs(ledger.field, sums, groups, w)
    ledger.field.add(total, &sums[0], w)
    w.top = mark
    return 0


cdef int multiply_backwards(Ledger ledger, Value* value, const word* pairs, const word* end, Worker w) except -1 nogil:
    """The coefficient of the input term, which is the large factor, stands first."""
    while end > pairs:
        ledger.multiply(value, end - 2, end, w)
        end -= 2
    return 0


cdef class LedgerExpression(Expression):
    """In its own blocks, each term has rat(HANDLE, position in `values`), and the coefficient 1."""
    cdef Ledger ledger
    cdef Worker worker
    cdef Values values
    cdef Block spelled
    cdef readonly object collector

    def __dealloc__(self):
        values_free(&self.values)
        block_free(&self.spelled)

    cdef inline const word* place_in(self, const Term* term) noexcept nogil:
        cdef const word* place = term.body
        while not (place[0] == self.ledger.code and is_handle(place)):
            place = factor_end(place)
        return place

    cdef int adopt(self, Values* values) except -1 nogil:
        """Take the values that the terms name, and number them anew so that they are read in order."""
        cdef word* position
        cdef Reader reader
        reserve(&self.values.items, &self.values.capacity, self.count, sizeof(Value))
        open_blocks(&reader, self.first)
        while advance(&reader):
            position = <word*>contents(self.place_in(&reader.term)) + 1
            self.values.items[self.values.count] = values.items[value_of(position[0])]
            position[0] = simple(INTEGER, <word>self.values.count)
            self.values.count += 1
        free(values.items)  # the others are zero
        values[0] = Values(NULL, 0, 0)
        return 0

    cdef int put_in_place(self, Term* term, bint as_handle, bint consume, Worker w) except -1 nogil:
        """Point the term at a copy of its body that has the function, or a handle, in its place."""
        cdef const word* place = self.place_in(term)
        cdef word* body = w.top
        cdef word* handle
        cdef Value* value = &self.values.items[value_of(contents(place)[1])]
        if value + 8 < self.values.items + self.values.count:
            prefetch(value[8].quotient)
        put_words(w, term.body, place)
        if not as_handle:
            self.ledger.put_function(value, NULL, w)
        else:
            handle = open_factor(w, self.ledger.code)
            put(w, handle_mark())
            self.ledger.put_variables(w)
            self.ledger.put_input(value, w)
            close_factor(w, handle)
        if consume:
            value_clear(value)
        put_words(w, factor_end(place), term.end)
        term.body, term.end = body, w.top
        return 0

    cdef int spell(self, const Block* source, Block* target, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef Reader reader
        open_blocks(&reader, source)
        while advance(&reader):
            self.put_in_place(&reader.term, False, False, w)
            block_append(target, &reader.term)
            w.top = mark
        return 0

    cdef const Block* terms(self, Worker w) except? NULL nogil:
        if self.count and self.spelled.count == 0:
            self.spell(self.first, &self.spelled, w)
        return &self.spelled if self.count else NULL

    cdef int spell_out(self, Term* term, Use use, Worker w) except -1 nogil:
        cdef bint as_handle = use in (FED, FED_FOR_GOOD) and self.ledger.uses_handles and w.nesting == 0
        return self.put_in_place(term, as_handle, use == FED_FOR_GOOD, w)

    def weight(self):
        cdef word* mark = self.worker.top
        cdef Reader reader
        cdef long weight = 0
        open_blocks(&reader, self.first)
        while advance(&reader):
            self.put_in_place(&reader.term, False, False, self.worker)
            weight += term_weight(&reader.term)
            self.worker.top = mark
        return weight


cdef inline void prefetch_product(LedgerCollector collector, size_t place) noexcept nogil:
    cdef Term product
    block_term(&collector.pending.block, place, &product)
    if product.end > product.body + 1:
        prefetch(collector.ledger.value(product.body[1]).quotient)


cdef class LedgerCollector(Adder):
    def __init__(self, Ledger ledger):
        self.ledger = ledger

    def __dealloc__(self):
        values_free(&self.totals)
        sorter_free(&self.pending)
        free(self.latest)
        free(self.earlier)

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef Span others, pairs
        cdef Term product = Term(NULL, NULL, number_copy(&term.coefficient), 0, 0)
        self.ledger.part(term, &others, &pairs, &product.coefficient, w)
        cdef size_t position = self.position_of(&others), known = self.pending.block.count
        if not self.ledger.field.cancels and product.coefficient.num != 0:
            number_clear(&product.coefficient)
            product.coefficient.num = 1
        product.body = w.top
        put(w, <word>position)
        put_words(w, pairs.start, pairs.end)
        product.end = w.top
        if <size_t>sorter_add(&self.pending, &product) == known:
            reserve(&self.earlier, &self.earlier_capacity, known + 1, sizeof(uint32_t))
            self.earlier[known], self.latest[position] = self.latest[position], <uint32_t>known + 1
        number_clear(&product.coefficient)
        w.top = mark
        if known >= MOST_PENDING + self.totals.count:
            self.settle(False, w)
        return 0

    cdef long position_of(self, const Span* others) except -1 nogil:
        cdef Term rest = Term(others.start, others.end, small_number(1), 0, 0)
        cdef long position = sorter_add(&self.sorter, &rest)
        cdef const word* factor = others.start
        if <size_t>position < self.totals.count:
            return position
        while factor < others.end:
            if factor[0] == self.ledger.code and count_arguments(contents(factor), factor_end(factor)) != 1:
                return fail("ERROR: PolyRatFun cannot have zero arguments" if factor[1] == 2
                            else "ERROR: PolyRatFun cannot have more than two arguments")
            factor = factor_end(factor)
        reserve(&self.latest, &self.latest_capacity, position + 1, sizeof(uint32_t))
        self.latest[position] = 0
        return values_adopt(&self.totals, Value(small_number(0), NULL))

    cdef int settle(self, bint reduces, Worker w) except -1 nogil:
        cdef size_t position
        for position in range(self.totals.count):
            if position + 8 < self.totals.count and self.latest[position + 8]:
                prefetch_product(self, self.latest[position + 8] - 1)
            if self.latest[position]:
                self.settle_term(position, w)
            if reduces:
                self.ledger.field.reduce(&self.totals.items[position], w)
        sorter_reset(&self.pending)
        return 0

    cdef int settle_term(self, size_t position, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef Product* products = <Product*>allocate(w, 0)
        cdef long count = 0
        cdef uint32_t place = self.latest[position]
        cdef Term term
        while place:
            block_term(&self.pending.block, place - 1, &term)
            if term.coefficient.num != 0:
                allocate(w, sizeof(Product))
                products[count] = Product(term.body + 1, term.end, &self.pending.block.records[place - 1].coefficient)
                count += 1
            place = self.earlier[place - 1]
        self.latest[position] = 0
        if count > 1:
            qsort(products, count, sizeof(Product), compare_products)
        if count:
            add_products(self.ledger, products, count, &self.totals.items[position], w)
        w.top = mark
        return 0

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        self.write_rests(block, True, w)
        values_free(&self.totals)
        return 0

    cdef int write_rests(self, Block* block, bint spelled, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* place
        cdef size_t position
        cdef Term rest, term
        cdef Value value
        self.settle(True, w)
        for position in range(self.totals.count):
            if self.totals.items[position].scale.num == 0:
                continue
            block_term(&self.sorter.block, position, &rest)
            place = place_of_function(rest.body, rest.end, self.ledger.code)
            put_words(w, rest.body, place)
            if spelled:
                value = value_copy(&self.totals.items[position])
                self.ledger.put_noted(&value, w)
            else:
                w.top[0], w.top[1], w.top[2], w.top[3] = self.ledger.code, 4, handle_mark(), simple(INTEGER, position)
                w.top += 4
            put_words(w, place, rest.end)
            term = Term(start, w.top, small_number(1), mask_of(start, w.top), 0)
            block_adopt(block, &term)
            w.top = start
        sorter_free(&self.sorter)
        sorter_free(&self.pending)
        return 0

    cpdef Expression finish(self, Bracketing bracketing, Worker w):
        cdef LedgerExpression result = LedgerExpression()
        cdef Block block
        if self.runs:
            spilled = Adder.finish(self, bracketing, w)
            self.ledger.end_run()
            return spilled
        memset(&block, 0, sizeof(Block))
        with nogil:
            self.write_rests(&block, False, w)
        self.ledger.end_run()
        result.ledger, result.worker, result.collector = self.ledger, w, self
        result.arrange(&block, bracketing, w)
        result.adopt(&self.totals)
        return result
