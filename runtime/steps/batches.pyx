"""`id x = polynomial` and `Multiply polynomial` for many terms at once.

A batch stands before the statement's own step. Where terms may be combined early it holds them, packs them,
and applies Horner's rule, so that equal terms meet after each factor instead of only at the end.
"""

from libc.string cimport memset

from formc.runtime.algebra.expansion cimport evaluate_functions, expand
from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.algebra.normal cimport HAS_EVALUATORS, HAS_SUMS, NORMAL, merge
from formc.runtime.algebra.packed cimport (
    MOST_VARIABLES, Packed, Ring, admit, close_ring, common_denominator, pack, packed_clear,
    packed_init, push_term, take_exponents, unpack_term,
)
from formc.runtime.algebra.parts cimport Part
from formc.runtime.algebra.sums cimport gather_block
from formc.runtime.core.blocks cimport Block, Reader, Terms, advance, block_append, block_free, block_term, open_blocks
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport number_clear, small_number
from formc.runtime.core.sorter cimport Sorter, hash_words, sorter_add, sorter_free
from formc.runtime.core.steps cimport CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport (
    CHANGED, SYMBOLS, Term, find_factor, mask_of, power_of_symbol,
)
from formc.runtime.core.worker cimport Worker, allocate, put_words
from formc.runtime.flint.integers cimport flint
from formc.runtime.flint.polynomials cimport fmpz_mpoly, mpoly
from formc.runtime.steps.piles cimport BUCKETS, give_piles, make_piles, move_by_bucket, move_terms

from weakref import proxy

cdef enum:
    FEWEST_TERMS = 16  # these go on one by one, so that a small module pays nothing
    MOST_HELD_WORDS = 1 << 26
    HIGHEST_POWER = 1000
    NO_SYMBOL = -1
    PILE_TERMS = 1024
    FEWEST_PILED_PRODUCTS = 16  # for each term

cdef enum Readiness:
    UNTRIED, READY, UNFIT


cdef class Batch(Step):
    """`next` is the statement's own step, and `branch` the one after that."""
    cdef object node, chain
    cdef word symbol
    cdef Readiness readiness
    cdef long arrivals, highest
    cdef Block factor, held
    cdef size_t labelled  # so many held terms have their bucket in place of their mask
    cdef Ring ring

    def __init__(self, Step step, node, word symbol, chain):
        self.node, self.symbol, self.statement = node, symbol, step.statement
        self.chain = proxy(chain)  # it owns this step
        self.needs = step.needs
        self.branch = step.next

    def __dealloc__(self):
        block_free(&self.factor)
        block_free(&self.held)

    cdef int work_out_factor(self, Worker w) except -1 with gil:
        cdef word* start = w.top
        cdef Formula formula
        self.readiness = UNFIT
        if self.chain.allows_holding:
            formula = Formula(self.node, w)
            if (<Part*>formula.root).constant:
                formula.put_factors(NULL, w)
                gather_block(start, &self.factor, w)
                if self.factor.count > 1 and admit(&self.ring, &self.factor, w):
                    close_ring(&self.ring, True, w)
                    self.readiness = READY
        return 0

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef long power
        if self.readiness == UNTRIED:
            self.arrivals += 1
            if self.arrivals > FEWEST_TERMS and w.free_order:
                self.work_out_factor(w)
        if self.readiness != READY or not w.free_order:
            return PASS
        power = self.power_in(term)
        if not 0 < power <= HIGHEST_POWER or power * self.factor.count < 4:
            return PASS
        self.highest = max(self.highest, power)
        block_append(&self.held, term)
        if self.held.used > min(<size_t>MOST_HELD_WORDS, w.allowance // 64):
            self.flush(w)
        return CONSUMED

    cdef inline long power_in(self, const Term* term) noexcept nogil:
        return 1 if self.symbol == NO_SYMBOL else power_of_symbol(term, self.symbol)

    cdef long highest_in(self, const Block* terms) noexcept nogil:
        cdef long highest = 0
        cdef size_t position
        cdef Term term
        for position in range(terms.count):
            block_term(terms, position, &term)
            highest = max(highest, self.power_in(&term))
        return highest

    # Workers deal their held terms to each other before they flush: see `formc/parallel/collective.py`.

    @property
    def count(self):
        return self.held.count

    @property
    def products(self):
        """A measure of the work that waits."""
        return self.held.count * self.factor.count * self.highest

    cdef void label(self, Worker w) noexcept nogil:
        """Only terms with the same untouched rest can meet, so that decides the bucket."""
        cdef long[MOST_VARIABLES + 1] exponents
        cdef Packed no_factor
        cdef Term term, rest
        memset(no_factor.offsets, 0, self.ring.count * sizeof(long))
        while self.labelled < self.held.count:
            block_term(&self.held, self.labelled, &term)
            self.take_apart(&term, &no_factor, exponents, &rest, w)
            self.held.records[self.labelled].mask = hash_words(rest.body, rest.end) % BUCKETS
            self.labelled += 1

    def weights(self, Worker w):
        cdef long[BUCKETS] weights
        cdef Reader reader
        memset(weights, 0, sizeof(weights))
        with nogil:
            self.label(w)
            open_blocks(&reader, &self.held)
            while advance(&reader):
                weights[reader.term.mask] += self.power_in(&reader.term)
        return {bucket: weights[bucket] for bucket in range(BUCKETS) if weights[bucket]}

    def deal(self, dict owners, list counts, Worker w):
        """All held terms, as one Terms for each worker: by the owners of the buckets, or else so many in turn."""
        cdef list parts = [Terms() for _ in counts]
        cdef Block* targets[BUCKETS]
        cdef Terms part
        cdef size_t number, start = 0, count
        for number, owner in owners.items():
            targets[number] = &(<Terms>parts[owner]).block
        with nogil:
            self.label(w)
        if owners:
            with nogil:
                move_by_bucket(&self.held, targets)
        for part, count in zip(parts, counts):
            with nogil:
                move_terms(&self.held, start, start + count, &part.block)
            start += count
        self.forget_held()
        return parts

    def take(self, Terms dealt not None, Worker w not None):
        """From `deal`, here or in another worker."""
        if self.readiness == UNTRIED:
            self.work_out_factor(w)
        with nogil:
            self.label(w)
            self.highest = max(self.highest, self.highest_in(&dealt.block))
            move_terms(&dealt.block, 0, dealt.block.count, &self.held)
            self.labelled = self.held.count

    cdef void forget_held(self) noexcept nogil:
        block_free(&self.held)
        self.highest = self.labelled = 0

    cdef int flush(self, Worker w) except -1 nogil:
        try:
            if self.held.count >= 2 * PILE_TERMS and self.highest * self.factor.count >= FEWEST_PILED_PRODUCTS:
                self.flush_in_piles(w)
            elif self.held.count:
                self.multiply_out(&self.held, w)
        finally:
            self.forget_held()
        return 0

    cdef int flush_in_piles(self, Worker w) except -1 nogil:
        """A pile's polynomials stay in the cache, and the last piles can pass to a worker that is free."""
        cdef long count = min(self.held.count // PILE_TERMS, <size_t>BUCKETS), number = 0, stop = count
        cdef word* mark = w.top
        cdef Block* piles = <Block*>memset(allocate(w, count * sizeof(Block)), 0, count * sizeof(Block))
        try:
            self.label(w)
            make_piles(&self.held, piles, count)
            self.forget_held()
            while number < stop:
                stop -= give_piles(piles + number, stop - number, <void*>self, w)
                if piles[number].count:
                    self.multiply_out(&piles[number], w)
                block_free(&piles[number])
                number += 1
        finally:
            for number in range(count):
                block_free(&piles[number])
        w.top = mark
        return 0

    cdef int multiply_out(self, Block* terms, Worker w) except -1 nogil:
        cdef Reader reader
        if self.readiness != READY or not self.apply_horner(terms, w):
            open_blocks(&reader, terms)
            while advance(&reader):
                reader.term.mask = mask_of(reader.term.body, reader.term.end)
                feed(self.next, &reader.term, w)
        return 0

    cdef long take_apart(self, const Term* term, const Packed* factor, long* exponents, Term* rest, Worker w
                         ) noexcept nogil:
        """Returns the power of the factor that the term takes; the factor's offsets go into `exponents`."""
        cdef long power = self.power_in(term), field
        cdef word* start = w.top
        cdef Term without = term[0]
        if self.symbol != NO_SYMBOL:
            put_without(term, self.symbol, w)
            without.body, without.end = start, w.top
        for field in range(self.ring.count):
            exponents[field] = power * factor.offsets[field]
        rest.body = w.top
        take_exponents(&self.ring, &without, exponents, w)
        rest.end = w.top
        w.top = start
        return power

    cdef int pack_terms(self, const Block* terms, Packed* parts, long highest, const Packed* factor, Sorter* rests,
                        Worker w) except -1 nogil:
        """parts[k] gets what is to be multiplied by factor^k, all over the denominator of parts[0]."""
        cdef long[MOST_VARIABLES + 1] exponents
        cdef long power, field
        cdef Reader reader
        cdef Term rest
        if not common_denominator(&parts[0].denominator, terms):
            return False
        open_blocks(&reader, terms)
        while advance(&reader):
            self.take_apart(&reader.term, factor, exponents, &rest, w)
            for field in range(self.ring.count):
                parts[0].offsets[field] = min(parts[0].offsets[field], exponents[field])
        flint.fmpz_set(&parts[highest].denominator, &parts[0].denominator)
        for power in range(highest - 1, -1, -1):
            flint.fmpz_mul(&parts[power].denominator, &parts[power + 1].denominator, &factor.denominator)
        for power in range(1, highest + 1):
            for field in range(self.ring.count):
                parts[power].offsets[field] = parts[0].offsets[field]
        rest.coefficient = small_number(0)
        open_blocks(&reader, terms)
        while advance(&reader):
            power = self.take_apart(&reader.term, factor, exponents, &rest, w)
            rest.mask = mask_of(rest.body, rest.end)
            exponents[self.ring.count] = sorter_add(rests, &rest)
            push_term(&parts[power], &self.ring, &reader.term, &parts[power].denominator, exponents)
        return True

    cdef int apply_horner(self, Block* terms, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef long highest = self.highest_in(terms), count = highest + 2, power
        cdef Packed* parts = <Packed*>allocate(w, count * sizeof(Packed))
        cdef Packed* factor = &parts[count - 1]
        cdef fmpz_mpoly* total = &parts[0].polynomial
        cdef Sorter rests
        memset(&rests, 0, sizeof(Sorter))
        for power in range(count):
            packed_init(&parts[power], &self.ring)
        try:
            if not (pack(factor, &self.ring, &self.factor, w)
                    and self.pack_terms(terms, parts, highest, factor, &rests, w)):
                return False
            block_free(terms)
            for power in range(highest, 0, -1):
                mpoly.fmpz_mpoly_sort_terms(&parts[power].polynomial, &self.ring.context)
                mpoly.fmpz_mpoly_combine_like_terms(&parts[power].polynomial, &self.ring.context)
                mpoly.fmpz_mpoly_add(&parts[power].polynomial, &parts[power].polynomial, total, &self.ring.context)
                mpoly.fmpz_mpoly_mul(total, &parts[power].polynomial, &factor.polynomial, &self.ring.context)
                packed_clear(&parts[power], &self.ring)
                packed_init(&parts[power], &self.ring)
                w.patience = -1
                w.attend()
            self.hand_on(parts, &rests.block, w)
        finally:
            for power in range(count):
                packed_clear(&parts[power], &self.ring)
            sorter_free(&rests)
            w.top = mark
        return True

    cdef int hand_on(self, const Packed* total, const Block* rests, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef long position
        cdef int status
        cdef Term monomial, rest, product
        for position in range(total.polynomial.length - 1, -1, -1):
            block_term(rests, unpack_term(total, &self.ring, position, &monomial, w), &rest)
            status = merge(&rest, &monomial, &product, w)
            product.coefficient, product.changed = monomial.coefficient, CHANGED
            if status == NORMAL:
                feed(self.branch, &product, w)
            elif status == HAS_EVALUATORS:
                evaluate_functions(&product, self.branch, w)
            elif status == HAS_SUMS:
                put_words(w, rest.body, rest.end)
                expand(start, w.top, &monomial.coefficient, CHANGED, self.branch, w)
            number_clear(&monomial.coefficient)
            w.top = start
        return 0


cdef void put_without(const Term* term, word rank, Worker w) noexcept nogil:
    """Append a body less a symbol that it has."""
    cdef const word* symbols = find_factor(term.body, term.end, SYMBOLS)
    cdef const word* entry = symbols + 2
    cdef word* start = w.top
    while entry[0] != rank:
        entry += 2
    if symbols[1] == 4:
        put_words(w, term.body, symbols)
        return
    put_words(w, term.body, entry)
    put_words(w, entry + 2, term.end)
    start[symbols + 1 - term.body] -= 2
