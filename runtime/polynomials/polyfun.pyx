"""The PolyFun, whose one argument may be any sum."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport free

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.core.blocks cimport Block, Reader, advance, block_append, block_term, open_argument
from formc.runtime.core.environment cimport HIGH_FIRST
from formc.runtime.core.memory cimport reserve, word
from formc.runtime.core.numbers cimport is_one, number_clear, number_product, small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_finish, sorter_free
from formc.runtime.core.steps cimport REPLACES_BODY, REPLACES_TERM, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    INTEGER, SYMBOL, Term, argument_end, contents, factor_end, find_factor, mask_of, simple, tag_of,
)
from formc.runtime.core.worker cimport (
    Worker, close_factor, open_factor, put, put_blocks_argument, put_number, put_power, put_words,
)
from formc.runtime.polynomials.collecting cimport Adder, place_of_function


cdef inline bint counts(const word* factor, word code) noexcept nogil:
    return factor[0] == code and factor[1] > 2 and argument_end(contents(factor)) == factor_end(factor)


cdef class PolyFun(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef word code = function[0]
        cdef const word* factor = factor_end(function)
        cdef bint takes_coefficient = w.nesting > 0  # so FORM has it inside arguments and $-variables
        if not counts(function, code):
            return STAYS
        while factor < term.end and factor[0] == code and not counts(factor, code):
            factor = factor_end(factor)
        if not (factor < term.end and factor[0] == code) and contents(function)[0] != simple(INTEGER, 0):
            return STAYS
        cdef word* merged = open_factor(w, code)
        if takes_coefficient:
            put_number(w, &term.coefficient)
        factor = function
        while factor < term.end and factor[0] == code:
            if counts(factor, code):
                put_power(w, contents(factor), 1)
            factor = factor_end(factor)
        collapse_to_argument(merged + 2, w)
        close_factor(w, merged)
        if merged[2] == simple(INTEGER, 0):
            w.top = merged
            put_power(w, merged + 2, 1)
            return REPLACES_TERM
        factor = term.body
        while factor < term.end:
            if not counts(factor, code):
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        return REPLACES_TERM if takes_coefficient else REPLACES_BODY


# The terms that have arrived for one rest of a term.
cdef struct Chain:
    uint32_t latest  # one more than the place in `inner` of its latest term, or 0
    word arrivals  # counted up to 3
    bint has_bare_symbols  # all arrivals were a symbol, with the coefficient 1


cdef class PolyFunCollector(Adder):
    """PolyFunCollector(code). `sorter` has the rests of the terms, and `chains` goes by position there."""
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

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* place
        cdef size_t position
        cdef Term rest, term
        for position in range(self.sorter.block.count):
            block_term(&self.sorter.block, position, &rest)
            place = place_of_function(rest.body, rest.end, self.code)
            put_words(w, rest.body, place)
            if self.put_sum(&self.chains[position], w):
                put_words(w, place, rest.end)
                term = Term(start, w.top, small_number(1), mask_of(start, w.top), 0)
                block_append(block, &term)
            w.top = start
        for position in range(self.strays.block.count):
            block_term(&self.strays.block, position, &term)
            block_append(block, &term)
        sorter_free(&self.sorter)
        sorter_free(&self.inner)
        sorter_free(&self.strays)
        return 0
