"""The PolyFun. An argument that is a polynomial is treated as a PolyRatFun's is; any other is a plain sum of terms."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport free
from libc.string cimport memset

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.core.blocks cimport (
    Block, Reader, advance, block_append, block_free, block_term, close_reader, open_argument, open_blocks,
)
from formc.runtime.core.environment cimport HIGH_FIRST, Environment, SortMode, SymbolInfo
from formc.runtime.core.memory cimport reserve, word
from formc.runtime.core.numbers cimport Number, is_one, number_clear, number_product, small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_finish, sorter_free
from formc.runtime.core.steps cimport REPLACES_BODY, REPLACES_FUNCTION, REPLACES_TERM, STAYS
from formc.runtime.core.terms cimport (
    INTEGER, SYMBOL, Span, Term, argument_end, contents, factor_end, find_factor, mask_of, simple, tag_of,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, move_down, open_factor, put, put_blocks_argument, put_number, put_power,
    put_words,
)
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.polynomials.collecting cimport Adder, place_of_function, table_bytes
from formc.runtime.polynomials.fractions cimport Field, Value
from formc.runtime.polynomials.ledger cimport Ledger, LedgerEvaluator, is_handle
from formc.runtime.polynomials.objects cimport Objects, is_plain_symbol, next_object, open_objects
from formc.runtime.polynomials.parcels cimport is_parcel, put_unpacked
from formc.runtime.polynomials.summing cimport LedgerCollector

cdef enum:
    MOST_VARIABLES = 16


cdef inline bint counts(const word* factor, word code) noexcept nogil:
    return factor[0] == code and factor[1] > 2 and argument_end(contents(factor)) == factor_end(factor)


cdef class Polynomials(Field):
    """Polynomials(environment): the arguments that FLINT can hold. They are in a few symbols, which have no limits."""
    cdef Environment environment

    def __init__(self, Environment environment):
        self.environment, self.is_exact, self.is_partial = environment, False, True

    cdef bint takes(self, const word* function) noexcept nogil:
        cdef Reader reader
        cdef bint fits = counts(function, function[0])
        if fits:
            open_argument(&reader, contents(function))
            while fits and advance(&reader):
                fits = self.takes_term(&reader.term)
            close_reader(&reader)
        return fits

    cdef bint takes_term(self, const Term* term) noexcept nogil:
        cdef Objects objects
        cdef const SymbolInfo* info
        open_objects(&objects, term.body, term.end, True)
        while next_object(&objects):
            if not is_plain_symbol(objects.start):
                return False
            info = &self.environment.symbols[objects.start[2]]
            if info.cycle or info.lowest != -0x7FFFFFFF or info.highest != 0x7FFFFFFF:
                return False
            if self.ring.find(objects.start, objects.stop) < 0:
                if self.ring.count >= MOST_VARIABLES:
                    return False
                self.ring.variable(objects.start, objects.stop)  # at once, so that the answer never changes
        return True

    cdef SortMode sort_mode(self, Worker w) noexcept nogil:
        return w.environment.sort_mode

    cdef int write(self, const Value* value, const word* values, Worker w) except -1 nogil:
        return self.put_numerator(value, values, w)


cdef bint all_count(Ledger ledger, const word* function, const word* end) noexcept nogil:
    while function < end and function[0] == ledger.code:
        if not ledger.counts(function):
            return False
        function = factor_end(function)
    return True


cdef class PolyFun(LedgerEvaluator):
    """PolyFun(ledger). As in FORM, the term's coefficient goes inside only within arguments and $-variables."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* first = find_factor(term.body, term.end, function[0])
        cdef const word* factor = first
        cdef long count = 0, simple_count = 0
        if is_parcel(function):
            put_unpacked(self.ledger, function, w)
            return REPLACES_FUNCTION
        if function[1] == 3 and contents(function)[0] == simple(INTEGER, 0):
            put_power(w, contents(function), 1)
            return REPLACES_FUNCTION
        while factor < term.end and factor[0] == function[0]:
            count += 1
            simple_count += counts(factor, function[0])
            factor = factor_end(factor)
        cdef bint lazily = count == 1 or (self.ledger.uses_handles and w.nesting == 0
                                          and all_count(self.ledger, first, term.end))
        if is_handle(function) and not (lazily and self.ledger.is_intact(function)):
            self.ledger.put_opened(function, w)
            return REPLACES_FUNCTION
        if factor_end(function) != factor:  # the last of its name decides, once each of the others has had its turn
            return STAYS
        if lazily:
            return self.merge_lazily(term, w) if count > self.ledger.most_unmerged else <int>STAYS
        return self.multiply_out(first, term, w) if simple_count > 1 else <int>STAYS

    cdef int merge_lazily(self, const Term* term, Worker w) except -1 nogil:
        cdef Number number = small_number(1)
        cdef Span others, product
        self.ledger.part(term, &others, &product, &number, w)
        self.ledger.put_handle(&number, product.start, product.end, w)
        number_clear(&number)
        move_down(w, <word*>others.end, product.end)
        return REPLACES_BODY

    cdef int multiply_out(self, const word* factor, const Term* term, Worker w) except -1 nogil:
        cdef word code = factor[0]
        cdef word* merged = open_factor(w, code)
        if w.nesting:
            put_number(w, &term.coefficient)
        while factor < term.end and factor[0] == code:
            if counts(factor, code):
                put_power(w, contents(factor), 1)
            factor = factor_end(factor)
        collapse_to_argument(merged + 2, w)
        close_factor(w, merged)
        factor = term.body
        while factor < term.end:
            if not counts(factor, code):
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        return REPLACES_TERM if w.nesting else REPLACES_BODY


# The terms that have arrived for one rest of a term.
cdef struct Chain:
    uint32_t latest  # one more than the place in `inner` of its latest term, or 0
    word arrivals  # counted up to 3
    bint has_bare_symbols  # all arrivals were a symbol, with the coefficient 1


cdef class SumCollector(Adder):
    """SumCollector(code) adds any arguments. `sorter` has the rests of the terms; `chains` goes by position there."""
    cdef word code
    cdef Sorter inner  # the position, and then a term of the argument
    cdef Sorter strays  # terms in which the function has several arguments: these are added as usual
    cdef Chain* chains
    cdef uint32_t* earlier  # by place in `inner`: the term before it in its chain
    cdef size_t chain_capacity, earlier_capacity

    def __init__(self, word code):
        self.code = code

    def __dealloc__(self):
        sorter_free(&self.inner)
        sorter_free(&self.strays)
        free(self.chains)
        free(self.earlier)

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef word one = simple(INTEGER, 1)
        cdef const word* argument = &one
        cdef const word* function = find_factor(term.body, term.end, self.code)
        cdef Term rest = Term(term.body, term.end, small_number(1), 0, 0)
        if function != NULL:
            if function[1] == 2:  # no argument counts as zero
                return 0
            if not counts(function, self.code) or find_factor(factor_end(function), term.end, self.code) != NULL:
                sorter_add(&self.strays, term)
                return 0
            argument = contents(function)
            put_words(w, term.body, function)
            put_words(w, factor_end(function), term.end)
            rest.body, rest.end = start, w.top
        cdef size_t known = self.sorter.block.count, position = sorter_add(&self.sorter, &rest)
        if position == known:
            reserve(&self.chains, &self.chain_capacity, known + 1, sizeof(Chain))
            self.chains[position] = Chain(0, 0, True)
        self.chains[position].arrivals = min(self.chains[position].arrivals + 1, 3)
        self.chains[position].has_bare_symbols &= tag_of(argument[0]) == SYMBOL and is_one(&term.coefficient)
        w.top = start
        return self.take_argument(position, argument, term, w)

    cdef int take_argument(self, size_t position, const word* argument, const Term* outer, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef size_t known
        cdef Reader reader
        cdef Term term
        open_argument(&reader, argument)
        while advance(&reader):
            put(w, <word>position)
            put_words(w, reader.term.body, reader.term.end)
            term = Term(start, w.top, number_product(&reader.term.coefficient, &outer.coefficient), 0, 0)
            known = self.inner.block.count
            if <size_t>sorter_add(&self.inner, &term) == known:
                reserve(&self.earlier, &self.earlier_capacity, known + 1, sizeof(uint32_t))
                self.earlier[known] = self.chains[position].latest
                self.chains[position].latest = <uint32_t>known + 1
            number_clear(&term.coefficient)
            w.top = start
        return 0

    cdef int put_sum(self, const Chain* chain, Worker w) except -1 nogil:
        """Append the function, and tell whether it is not zero."""
        cdef Sorter* sorter = w.borrow_sorter()
        cdef word* function = open_factor(w, self.code)
        cdef uint32_t place = chain.latest
        cdef Term term
        while place:
            block_term(&self.inner.block, place - 1, &term)
            term.body += 1
            sorter_add(sorter, &term)
            place = self.earlier[place - 1]
        # FORM leaves the sum of two bare symbols in the order of their declaration.
        sorter_finish(sorter, HIGH_FIRST if chain.arrivals == 2 and chain.has_bare_symbols else w.environment.sort_mode)
        put_blocks_argument(w, &sorter.block)
        close_factor(w, function)
        w.return_sorter()
        return function[2] != simple(INTEGER, 0)

    cdef int write_sum(self, size_t position, Block* block, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Term term
        block_term(&self.sorter.block, position, &term)
        cdef const word* place = place_of_function(term.body, term.end, self.code)
        put_words(w, term.body, place)
        if self.put_sum(&self.chains[position], w):
            put_words(w, place, term.end)
            term = Term(start, w.top, small_number(1), mask_of(start, w.top), 0)
            block_append(block, &term)
        w.top = start
        return 0

    cdef int write_partial(self, Block* block, Worker w) except -1 nogil:
        """Two different bare symbols stay apart, so that whoever takes them knows how they came."""
        cdef size_t position
        cdef Chain* chain
        cdef uint32_t earlier
        for position in range(self.sorter.block.count):
            chain = &self.chains[position]
            if chain.arrivals == 2 and chain.has_bare_symbols and self.earlier[chain.latest - 1]:
                earlier, self.earlier[chain.latest - 1] = self.earlier[chain.latest - 1], 0
                self.write_sum(position, block, w)
                chain.latest = earlier
        return self.write_terms(block, w)

    cdef size_t footprint(self) noexcept nogil:
        return table_bytes(&self.sorter.block) + table_bytes(&self.inner.block) + table_bytes(&self.strays.block)

    cdef const Block* bodies(self) noexcept nogil:
        return &self.strays.block if self.strays.block.count > self.sorter.block.count else &self.sorter.block

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        cdef size_t position
        cdef Term term
        for position in range(self.sorter.block.count):
            check_limits(w)
            self.write_sum(position, block, w)
        for position in range(self.strays.block.count):
            block_term(&self.strays.block, position, &term)
            block_append(block, &term)
        sorter_free(&self.sorter)
        sorter_free(&self.inner)
        sorter_free(&self.strays)
        return 0


cdef class PolyFunCollector(LedgerCollector):
    """PolyFunCollector(ledger). If any term does not suit the ledger, those of the result are spelled out."""
    cdef SumCollector general

    def __init__(self, Ledger ledger):
        super().__init__(ledger)
        self.general = SumCollector(ledger.code)

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        cdef const word* function = find_factor(term.body, term.end, self.ledger.code)
        if (function == NULL or is_parcel(function)
                or all_count(self.ledger, function, term.end) and not is_lone_symbol(function, term)):
            return LedgerCollector.take(self, term, w)
        return self.general.take(term, w)

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        cdef Block sums
        cdef Reader reader
        memset(&sums, 0, sizeof(Block))
        LedgerCollector.write_terms(self, &sums, w)
        open_blocks(&reader, &sums)
        while advance(&reader):
            self.general.take(&reader.term, w)
        block_free(&sums)
        return self.general.write_terms(block, w)

    cdef int write_partial(self, Block* block, Worker w) except -1 nogil:
        LedgerCollector.write_partial(self, block, w)
        return self.general.write_partial(block, w)

    cdef int write_foreign(self, Block* block, const Block* splitters, long own, Worker w) except -1 nogil:
        LedgerCollector.write_foreign(self, block, splitters, own, w)
        return self.general.write_partial(block, w)

    cdef int write_final(self, Block* block, Worker w) except -1 nogil:
        return self.write_terms(block, w) if self.has_general_terms() else LedgerCollector.write_final(self, block, w)

    cdef inline bint has_general_terms(self) noexcept nogil:
        return self.general.sorter.block.count or self.general.strays.block.count

    cdef size_t footprint(self) noexcept nogil:
        return LedgerCollector.footprint(self) + self.general.footprint()

    cdef const Block* bodies(self) noexcept nogil:
        cdef const Block* general = self.general.bodies()
        return general if general.count > self.sorter.block.count else &self.sorter.block

    cdef Expression new_expression(self, Worker w):
        return Expression() if self.has_general_terms() else LedgerCollector.new_expression(self, w)

    cdef bint stays_in_memory(self, Worker w) except -1:
        return not self.has_general_terms() and LedgerCollector.stays_in_memory(self, w)


cdef bint is_lone_symbol(const word* function, const Term* term) noexcept nogil:
    """For which SumCollector knows FORM's peculiar order."""
    return (tag_of(contents(function)[0]) == SYMBOL and is_one(&term.coefficient)
            and find_factor(factor_end(function), term.end, function[0]) == NULL)
