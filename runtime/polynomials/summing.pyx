"""Adding up terms whose PolyFun or PolyRatFun is in a ledger.

The collector only notes, for each distinct rest of a term, which products of values arrived and how often. The
arithmetic waits until many have met: common factors are then taken out, and fractions are added in pairs.
"""

from libc.stdlib cimport free, qsort
from libc.string cimport memset

from formc.runtime.core.blocks cimport Block, Terms, block_adopt, block_free, block_term
from formc.runtime.core.memory cimport fail, prefetch, reserve, word
from formc.runtime.core.numbers cimport Number, number_clear, number_copy, small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_free, sorter_reset
from formc.runtime.core.terms cimport (
    INTEGER, Span, Term, contents, count_arguments, factor_end, find_factor, mask_of, simple,
)
from formc.runtime.core.worker cimport Worker, allocate, check_limits, put, put_words
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.forms cimport append_form, part_of
from formc.runtime.polynomials.collecting cimport Adder, place_of_function, table_bytes
from formc.runtime.polynomials.fractions cimport Field, Quotient, Value, value_bytes, value_clear, value_copy
from formc.runtime.polynomials.holding cimport LedgerExpression
from formc.runtime.polynomials.ledger cimport Ledger, handle_mark, values_adopt, values_bytes, values_free
from formc.runtime.polynomials.parcels cimport is_parcel, put_parcel, read_parcel

cdef enum:
    MOST_PENDING = 1 << 21
    PROBES = 256
    TERMS_AHEAD = 32  # at a time
    BYTES_PER_COST = 600  # of values, whose arithmetic takes as long as a plain term does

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


cdef inline void prefetch_product(LedgerCollector collector, size_t place) noexcept nogil:
    cdef Term product
    block_term(&collector.pending.block, place, &product)
    if product.end > product.body + 1:
        prefetch(collector.ledger.value(product.body[1]).quotient)


cdef bint is_weighed(LedgerCollector collector) except -1:
    return not collector.runs and collector.bodies() == &collector.sorter.block


cdef double cost_of(LedgerCollector collector, size_t position) noexcept nogil:
    """In the next module, to judge by this one. A value that is only handed on costs little, however large."""
    cdef size_t size = 0
    cdef uint32_t place = collector.latest[position]
    cdef Term product
    while place:
        block_term(&collector.pending.block, place - 1, &product)
        size += value_bytes(collector.ledger.value(product.body[1])) if product.end > product.body + 1 else 0
        place = collector.earlier[place - 1]
    return 1 + <double>size / BYTES_PER_COST


cdef bint has_parcel(const Term* term, word code) noexcept nogil:
    cdef const word* factor = find_factor(term.body, term.end, code)
    while factor != NULL and factor < term.end and factor[0] == code:
        if is_parcel(factor):
            return True
        factor = factor_end(factor)
    return False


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
        if self.ledger.is_crowded or has_parcel(term, self.ledger.code):
            return self.take_at_once(term, w)
        cdef Term product = Term(NULL, NULL, number_copy(&term.coefficient), 0, 0)
        self.ledger.part(term, &others, &pairs, &product.coefficient, w)
        cdef size_t rests = self.totals.count, position = self.position_of(&others), known = self.pending.block.count
        if not self.ledger.field.cancels and product.coefficient.num != 0:
            number_clear(&product.coefficient)
            product.coefficient.num = 1
        w.top = mark
        if position == rests and (pairs.start == pairs.end or pairs.start + 2 == pairs.end and pairs.start[1] == 1):
            # Most terms of most modules meet no other, and keep their value.
            self.totals.items[position].scale = product.coefficient
            if pairs.start < pairs.end:
                self.ledger.field.multiply(&self.totals.items[position], self.ledger.value(pairs.start[0]), w)
            return 0
        w.top = <word*>pairs.end
        product.body = w.top
        put(w, <word>position)
        put_words(w, pairs.start, pairs.end)
        product.end = w.top
        if <size_t>sorter_add(&self.pending, &product) == known:
            reserve(&self.earlier, &self.earlier_capacity, known + 1, sizeof(uint32_t))
            self.earlier[known], self.latest[position] = self.latest[position], <uint32_t>known + 1
        number_clear(&product.coefficient)
        w.top = mark
        if known >= min(<size_t>MOST_PENDING, w.allowance // 512) + self.totals.count:
            self.settle(False, w)
        return 0

    cdef int take_at_once(self, const Term* term, Worker w) except -1 nogil:
        """This leaves nothing in the ledger."""
        cdef Span others = Span(w.top, NULL)
        cdef const word* factor = term.body
        cdef Value product = Value(number_copy(&term.coefficient), NULL), value
        while factor < term.end:
            if factor[0] == self.ledger.code and (is_parcel(factor) or self.ledger.counts(factor)):
                if is_parcel(factor):
                    read_parcel(self.ledger, factor, &value, w)
                else:
                    self.ledger.work_out(factor, &value, w)
                self.ledger.field.multiply(&product, &value, w)
                value_clear(&value)
            else:
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        others.end = w.top
        cdef long position = self.position_of(&others)
        w.top = <word*>others.start
        return self.ledger.field.add(&self.totals.items[position], &product, w)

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
                check_limits(w)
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

    cdef int put_term(self, size_t position, Writing writing, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Value* total = &self.totals.items[position]
        cdef Value value
        block_term(&self.sorter.block, position, term)
        cdef const word* place = place_of_function(term.body, term.end, self.ledger.code)
        put_words(w, term.body, place)
        if writing == BY_POSITION:
            w.top[0], w.top[1], w.top[2], w.top[3] = self.ledger.code, 4, handle_mark(), simple(INTEGER, position)
            w.top += 4
        elif writing != SPELLED:
            put_parcel(self.ledger, total, w)
        elif w.nesting:  # it will be read again at once
            value = value_copy(total)
            self.ledger.put_noted(&value, w)
        else:
            self.ledger.put_function(total, NULL, w)
        put_words(w, place, term.end)
        term[0] = Term(start, w.top, small_number(1), mask_of(start, w.top), 0)
        w.top = start
        return 0

    cdef int write_all(self, Block* block, Writing writing, Worker w) except -1 nogil:
        cdef size_t position
        cdef Term term
        self.settle(writing != UNREDUCED, w)
        for position in range(self.totals.count):
            if self.totals.items[position].scale.num != 0:
                check_limits(w)
                self.put_term(position, writing, &term, w)
                block_adopt(block, &term)
            if writing != BY_POSITION:
                value_clear(&self.totals.items[position])
        sorter_free(&self.sorter)
        sorter_free(&self.pending)
        self.ahead = 0
        if writing != BY_POSITION:
            values_free(&self.totals)
        return 0

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        return self.write_all(block, SPELLED, w)

    cdef int write_partial(self, Block* block, Worker w) except -1 nogil:
        return self.write_all(block, UNREDUCED, w)

    cdef int write_final(self, Block* block, Worker w) except -1 nogil:
        return self.write_all(block, PACKED, w)

    cdef int write_foreign(self, Block* block, const Block* splitters, long own, Worker w) except -1 nogil:
        cdef size_t position
        cdef Term term
        cdef bint stays
        for position in range(self.totals.count):
            check_limits(w)
            self.put_term(position, BY_POSITION, &term, w)
            w.top = <word*>term.end
            stays = <long>part_of(&term, splitters, self.bracketing, w) == own
            w.top = <word*>term.body
            if not stays:
                self.settle_term(position, w)
                if self.totals.items[position].scale.num != 0:
                    self.put_term(position, UNREDUCED, &term, w)
                    block_adopt(block, &term)
                value_clear(&self.totals.items[position])
        return 0

    cdef size_t footprint(self) noexcept nogil:
        """A total that is still pending may become as large as an input."""
        cdef size_t inputs = values_bytes(&self.ledger.inputs) // max(self.ledger.inputs.count, 1)
        return (table_bytes(&self.sorter.block) + table_bytes(&self.pending.block) + values_bytes(&self.totals)
                + inputs * min(self.totals.count, self.pending.block.count))

    cdef int is_full(self, Worker w) except -1 nogil:
        self.ledger.is_crowded = self.ledger.footprint() > w.allowance // 2
        return self.footprint() > w.allowance // 2

    cdef Expression new_expression(self, Worker w):
        cdef LedgerExpression result = LedgerExpression()
        result.ledger, result.worker, result.collector = self.ledger, w, self
        return result

    cdef bint stays_in_memory(self, Worker w) except -1:
        return not self.runs and self.ledger.resident + self.footprint() <= w.allowance // 2

    @property
    def held(self):
        """In terms with plain coefficients that would take as long."""
        cdef size_t count = self.totals.count, probes = min(count, <size_t>PROBES), number
        cdef double cost = 0
        if not is_weighed(self):
            return self.bodies().count + sum(map(len, self.runs))
        for number in range(probes):
            cost += cost_of(self, number * count // probes)
        return int(cost * count / max(probes, 1))

    def work_ahead(self, Worker w not None):
        """More of the same products may still arrive, so those that are done stay listed, as if they had cancelled."""
        cdef size_t stop = min(self.ahead + TERMS_AHEAD, self.totals.count), position
        cdef uint32_t place
        with nogil:
            for position in range(self.ahead, stop):
                place = self.latest[position]
                self.settle_term(position, w)
                self.latest[position] = place
                while place:
                    number_clear(&self.pending.block.records[place - 1].coefficient)
                    place = self.earlier[place - 1]
                if self.ledger.field.is_exact:
                    self.ledger.field.reduce(&self.totals.items[position], w)
        self.ahead = stop
        return stop < self.totals.count

    def sample(self, long count, Bracketing bracketing, Worker w not None):
        """Each rest is drawn as often as its arithmetic weighs, so that the workers get equal shares of that."""
        from formc.runtime.expressions.ranges import sample

        cdef size_t rests = self.totals.count, probes = min(rests, <size_t>(4 * count)), number
        cdef Terms forms = Terms()
        cdef Term rest
        self.begin(bracketing, w)
        if not is_weighed(self):
            return sample(self, count, bracketing, w)
        costs = [cost_of(self, number * rests // probes) for number in range(probes)]
        cdef double stride = sum(costs) / <double>max(count, 1), owed = stride / 2
        for number in range(probes):
            block_term(&self.sorter.block, number * rests // probes, &rest)
            owed += costs[number]
            while owed >= stride:
                append_form(&forms.block, &rest, bracketing, w)
                owed -= stride
        return forms

    cpdef begin(self, Bracketing bracketing, Worker w):
        Adder.begin(self, bracketing, w)
        self.ledger.settle = self.settle_for

    def settle_for(self, Worker w):
        with nogil:
            self.settle(False, w)

    cpdef Expression finish(self, Bracketing bracketing, Worker w):
        cdef Expression result
        cdef Block block
        memset(&block, 0, sizeof(Block))
        if not self.stays_in_memory(w):
            result = Adder.finish(self, bracketing, w)
            self.ledger.end_run()
            return result
        result = self.new_expression(w)
        try:
            with nogil:
                self.write_all(&block, BY_POSITION, w)
            self.ledger.end_run()
            result.arrange(&block, bracketing, w)
        finally:
            block_free(&block)
        (<LedgerExpression>result).adopt(&self.totals)
        return result
