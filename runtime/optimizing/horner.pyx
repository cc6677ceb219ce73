"""Horner schemes in which equal parts are computed once.

For the order (x, y), `x^2*y + 2*x*y + 3` becomes `x*(x*y + 2*y) + 3`. Each part is a number times a node, whose own
common factor and sign have been taken out, so that multiples of one sum share their node too.
"""

cimport cython
from libc.stdlib cimport free, qsort

from formc.runtime.core.blocks cimport Block, Reader, Terms, advance, block_append, open_blocks
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport (
    Number, number_clear, number_copy, number_divide, number_negate, number_sign, number_to_python, read_number,
    small_number, write_number,
)
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_free, sorter_reset
from formc.runtime.core.terms cimport SYMBOLS, Span, Term, contents, factor_end
from formc.runtime.core.worker cimport Worker, check_limits
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.flint.integers cimport flint

# A node is a row of words [kind, left, right, serial]; its number is its place in the table. A SCALED node has a
# positive number after them. The node ONE and the variables come first.
cdef enum Kind:
    LEAF, PRODUCT, SUM, DIFFERENCE, SCALED

cdef word ONE = 0

cdef struct Power:
    word variable  # its place in the order
    word exponent

# A term. Its powers ascend by variable and end with END.
cdef struct Monomial:
    const Power* powers
    const Number* coefficient

cdef word END = 0x7FFFFFFF

cdef struct Multiple:
    Number coefficient  # owned; zero for an empty sum
    word node


cdef int compare_monomials(const void* left, const void* right) noexcept nogil:
    cdef const Power* a = (<const Monomial*>left).powers
    cdef const Power* b = (<const Monomial*>right).powers
    while a.variable == b.variable and a.exponent == b.exponent and a.variable != END:
        a += 1
        b += 1
    if a.variable != b.variable:
        return -1 if a.variable < b.variable else 1
    return (a.exponent > b.exponent) - (a.exponent < b.exponent)


cdef inline bint is_unit(const Number* number) noexcept nogil:
    return number.den == 1 and (number.num == 1 or number.num == -1)


cdef inline long power_cost(unsigned long exponent) noexcept nogil:
    """The multiplications of repeated squaring."""
    cdef long cost = 0
    while exponent > 1:
        cost += 1 + (exponent & 1)
        exponent >>= 1
    return cost


@cython.final
cdef class Polynomial:
    """An expression in positive powers of symbols. The contents of all its brackets are worked out together.

    `ranks` has the symbols, whose places there are the variables, and `occurrences` the number of terms with each.
    `outsides` has the (rank, power) pairs outside each bracket.
    """
    cdef readonly list ranks, occurrences, outsides
    cdef Worker worker
    cdef Terms terms  # a body is pairs of a variable and its exponent
    cdef list starts  # of each bracket's terms, and the end of the last
    cdef Monomial* monomials
    cdef Power* powers
    cdef word* places  # of each variable in the order
    cdef word* order
    cdef size_t monomial_capacity, power_capacity, place_capacity, order_capacity
    cdef Sorter nodes
    cdef bint shares
    cdef long operations

    def __init__(self, Expression expression, Worker w):
        cdef Reader reader
        cdef Span outside = Span(NULL, NULL), inside
        cdef word* start = w.top
        self.worker, self.terms = w, Terms()
        self.ranks, self.occurrences, self.outsides, self.starts = [], [], [], []
        variables = {}
        open_blocks(&reader, expression.terms(w))
        while advance(&reader):
            inside = Span(reader.term.body, reader.term.end)
            if expression.bracketing is not None:
                expression.bracketing.split(&reader.term, &outside, &inside, w)
            pairs = symbols_in(outside)
            if not self.outsides or pairs != self.outsides[len(self.outsides) - 1]:
                self.outsides.append(pairs)
                self.starts.append(self.terms.block.count)
            self.take_term(symbols_in(inside), &reader.term.coefficient, variables)
            w.top = start
        self.starts.append(self.terms.block.count)
        reserve(&self.monomials, &self.monomial_capacity, self.terms.block.count, sizeof(Monomial))
        reserve(&self.powers, &self.power_capacity, self.terms.block.used // 2 + self.terms.block.count, sizeof(Power))
        reserve(&self.places, &self.place_capacity, len(self.ranks), sizeof(word))
        reserve(&self.order, &self.order_capacity, len(self.ranks), sizeof(word))

    def __dealloc__(self):
        free(self.monomials)
        free(self.powers)
        free(self.places)
        free(self.order)
        sorter_free(&self.nodes)

    cdef int take_term(self, tuple pairs, const Number* coefficient, dict variables) except -1:
        cdef Term term = Term(self.worker.top, NULL, coefficient[0], 0, 0)
        cdef word* out = self.worker.top
        for rank, exponent in pairs:
            if rank not in variables:
                variables[rank] = len(self.ranks)
                self.ranks.append(rank)
                self.occurrences.append(0)
            out[0], out[1] = variables[rank], exponent
            self.occurrences[out[0]] += 1
            out += 2
        term.end = out
        return block_append(&self.terms.block, &term)

    def plain_operations(self):
        """Of the expanded form: powers beyond squares, multiplications, additions, and all in single operations."""
        cdef const Block* block = &self.terms.block
        cdef const word* pair
        cdef long powers = 0, products = 0, extra = 0, additions = block.count - len(self.outsides)
        cdef size_t position, index, length
        for position in range(block.count):
            pair, length = block.words + block.records[position].offset, block.records[position].length // 2
            if length:
                products += length - is_unit(&block.records[position].coefficient)
            for index in range(length):
                products += pair[2 * index + 1] == 2
                if pair[2 * index + 1] > 2:
                    powers += 1
                    extra += power_cost(pair[2 * index + 1])
        return powers, products, additions, products + additions + extra

    def cost(self, order):
        """The operations of the scheme that takes the variables out in this order."""
        self.build(order, True)
        return self.operations

    def scheme(self, order, bint shares):
        """Sums and products by node, and a (coefficient, node) for each bracket. Coefficients are pairs of integers.

        Node 0 is the number 1, and node n the variable n - 1. A sum is a list of (coefficient, node).
        """
        roots = self.build(order, shares)
        cdef const Block* block = &self.nodes.block
        cdef const word* row
        cdef Number factor
        sums, products = {}, {}
        for node in range(len(self.ranks) + 1, block.count):
            row = block.words + block.records[node].offset
            if row[0] == PRODUCT:
                products[node] = [row[1], row[2]]
            elif row[0] == SCALED:
                factor = read_number(row + 4, row + block.records[node].length)
                sums[node] = [(number_to_python(&factor), row[1])]
                number_clear(&factor)
            else:
                sums[node] = [((1, 1), row[1]), ((1 if row[0] == SUM else -1, 1), row[2])]
        return sums, products, roots

    cdef list build(self, order, bint shares):
        cdef Multiple root
        cdef Monomial* first
        cdef size_t count
        cdef word place
        sorter_reset(&self.nodes)
        self.shares, self.operations = True, 0
        self.node(LEAF, 0, 0, NULL)
        for place, variable in enumerate(order):
            self.places[<word>variable], self.order[place] = place, variable
            self.node(LEAF, place + 1, 0, NULL)
        self.shares, self.operations = shares, 0
        self.arrange()
        roots = []
        for start, stop in zip(self.starts, self.starts[1:]):
            first, count = self.monomials + <size_t>start, stop - start
            with nogil:
                qsort(first, count, sizeof(Monomial), compare_monomials)
                self.nest(first, first + count, 0, &root)
            roots.append((number_to_python(&root.coefficient), root.node))
            number_clear(&root.coefficient)
        return roots

    cdef void arrange(self) noexcept nogil:
        """Write each term's powers in the current order."""
        cdef const Block* block = &self.terms.block
        cdef const word* pair
        cdef Power* powers = self.powers
        cdef size_t position, count, index, place
        for position in range(block.count):
            pair, count = block.words + block.records[position].offset, block.records[position].length // 2
            for index in range(count):
                place = index
                while place and powers[place - 1].variable > self.places[pair[0]]:
                    powers[place] = powers[place - 1]
                    place -= 1
                powers[place] = Power(self.places[pair[0]], pair[1])
                pair += 2
            powers[count] = Power(END, 0)
            self.monomials[position] = Monomial(powers, &block.records[position].coefficient)
            powers += count + 1

    cdef int nest(self, const Monomial* first, const Monomial* end, long depth, Multiple* total) except -1 nogil:
        """The sum of sorted terms without their first `depth` powers, which they all share. It works from the end."""
        cdef Multiple series, inner
        cdef const Monomial* start
        cdef Power power
        cdef word following
        check_limits(self.worker)
        total[0] = series = Multiple(small_number(0), ONE)
        if end[-1].powers[depth].variable == END:
            end -= 1
            total.coefficient = number_copy(end.coefficient)
        while end > first:
            power, start = end[-1].powers[depth], end - 1
            while (start > first and start[-1].powers[depth].variable == power.variable
                   and start[-1].powers[depth].exponent == power.exponent):
                start -= 1
            self.nest(start, end, depth + 1, &inner)
            self.add(&series, &inner)
            end = start
            following = 0
            if end > first and end[-1].powers[depth].variable == power.variable:
                following = end[-1].powers[depth].exponent
            series.node = self.product(series.node, self.power(power.variable, power.exponent - following))
            if not following:
                self.add(total, &series)
        return 0

    cdef int add(self, Multiple* total, Multiple* addend) except -1 nogil:
        """Leaves the addend empty."""
        cdef Number common = small_number(0)
        cdef Multiple* left = total
        cdef Multiple* right = addend
        if total.coefficient.num == 0:
            total[0] = addend[0]
        else:
            if left.node > right.node:
                left, right = right, left
            flint.fmpz_gcd(&common.num, &left.coefficient.num, &right.coefficient.num)
            flint.fmpz_gcd(&common.den, &left.coefficient.den, &right.coefficient.den)
            if number_sign(&left.coefficient) < 0:
                number_negate(&common)
            if common.num != 1 or common.den != 1:
                number_divide(&left.coefficient, &common)
                number_divide(&right.coefficient, &common)
            total.node = self.node(
                SUM if number_sign(&right.coefficient) > 0 else DIFFERENCE, self.scaled(left), self.scaled(right), NULL)
            number_clear(&total.coefficient)
            number_clear(&addend.coefficient)
            total.coefficient = common
        addend[0] = Multiple(small_number(0), ONE)
        return 0

    cdef word scaled(self, const Multiple* multiple) except -1 nogil:
        """The node of the multiple without its sign."""
        if is_unit(&multiple.coefficient):
            return multiple.node
        cdef Number size = number_copy(&multiple.coefficient)
        if number_sign(&size) < 0:
            number_negate(&size)
        cdef word node = self.node(SCALED, multiple.node, 0, &size)
        number_clear(&size)
        return node

    cdef word power(self, word place, word exponent) except -1 nogil:
        cdef word base = self.order[place] + 1
        if exponent == 1:
            return base
        if exponent & 1:
            return self.product(base, self.power(place, exponent - 1))
        base = self.power(place, exponent // 2)
        return self.product(base, base)

    cdef word product(self, word left, word right) except -1 nogil:
        return right if left == ONE else self.node(PRODUCT, min(left, right), max(left, right), NULL)

    cdef word node(self, Kind kind, word left, word right, const Number* factor) except -1 nogil:
        cdef word* row = self.worker.top
        cdef size_t count = self.nodes.block.count
        if count == <size_t>END:
            return fail("The expression is too large to optimize")
        row[0], row[1], row[2], row[3] = kind, left, right, 0 if self.shares else count
        cdef Term term = Term(row, row + 4, small_number(1), 0, 0)
        if factor != NULL:
            term.end = write_number(row + 4, factor)
        cdef long position = sorter_add(&self.nodes, &term)
        self.operations += <size_t>position == count and not (kind == SCALED and left == ONE)
        return <word>position


cdef tuple symbols_in(Span body):
    if body.start == body.end:
        return ()
    if body.start[0] != SYMBOLS or factor_end(body.start) != body.end:
        fail("Only a polynomial in symbols can be optimized")
    cdef const word* pair = contents(body.start)
    pairs = []
    while pair < body.end:
        pairs.append((pair[0], pair[1]))
        pair += 2
    return tuple(pairs)
