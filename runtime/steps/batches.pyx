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

from weakref import proxy

cdef enum:
    FEWEST_TERMS = 16  # these go on one by one, so that a small module pays nothing
    MOST_HELD_WORDS = 1 << 26
    HIGHEST_POWER = 1000
    NO_SYMBOL = -1
    BUCKETS = 1024

cdef enum Readiness:
    UNTRIED, READY, UNFIT


cdef class Batch(Step):
    """`next` is the statement's own step, and `branch` the one after that."""
    cdef object node, chain
    cdef word symbol
    cdef Readiness readiness
    cdef long arrivals, highest
    cdef Block factor, held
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

    # Workers deal their held terms to each other before they flush: see `formc/parallel/collective.py`.

    @property
    def count(self):
        return self.held.count

    @property
    def products(self):
        """A measure of the work that waits."""
        return self.held.count * self.factor.count * self.highest

    cdef size_t bucket_of(self, const Term* term, Worker w) noexcept nogil:
        """Only terms with the same untouched rest can meet, so that decides."""
        cdef long[MOST_VARIABLES + 1] exponents
        cdef Packed no_factor
        cdef Term rest
        memset(no_factor.offsets, 0, self.ring.count * sizeof(long))
        self.take_apart(term, &no_factor, exponents, &rest, w)
        return hash_words(rest.body, rest.end) % BUCKETS

    def weights(self, Worker w):
        cdef long[BUCKETS] weights
        cdef Reader reader
        memset(weights, 0, sizeof(weights))
        with nogil:
            open_blocks(&reader, &self.held)
            while advance(&reader):
                weights[self.bucket_of(&reader.term, w)] += self.power_in(&reader.term)
        return list(weights)

    def deal(self, list owners, list counts, Worker w):
        """All held terms, as one Terms for each worker: by the owners of the buckets, or else so many in turn."""
        cdef list parts = [Terms() for _ in counts]
        cdef Block** targets = <Block**>allocate(w, (BUCKETS + len(parts)) * sizeof(Block*))
        cdef Reader reader
        cdef Terms part
        cdef long number, count
        open_blocks(&reader, &self.held)
        for number, owner in enumerate(owners):
            targets[number] = &(<Terms>parts[owner]).block
        if owners:
            with nogil:
                while advance(&reader):
                    block_append(targets[self.bucket_of(&reader.term, w)], &reader.term)
        for part, count in zip(parts, counts):
            with nogil:
                while <long>part.block.count < count and advance(&reader):
                    block_append(&part.block, &reader.term)
        w.top = <word*>targets
        block_free(&self.held)
        self.highest = 0
        return parts

    cdef int flush(self, Worker w) except -1 nogil:
        cdef Reader reader
        if self.held.count and not self.apply_horner(w):
            open_blocks(&reader, &self.held)
            while advance(&reader):
                feed(self.next, &reader.term, w)
        block_free(&self.held)
        self.highest = 0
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

    cdef int pack_held(self, Packed* parts, const Packed* factor, Sorter* rests, Worker w) except -1 nogil:
        """parts[k] gets what is to be multiplied by factor^k, all over the denominator of parts[0]."""
        cdef long[MOST_VARIABLES + 1] exponents
        cdef long power, field
        cdef Reader reader
        cdef Term rest
        if not common_denominator(&parts[0].denominator, &self.held):
            return False
        open_blocks(&reader, &self.held)
        while advance(&reader):
            self.take_apart(&reader.term, factor, exponents, &rest, w)
            for field in range(self.ring.count):
                parts[0].offsets[field] = min(parts[0].offsets[field], exponents[field])
        flint.fmpz_set(&parts[self.highest].denominator, &parts[0].denominator)
        for power in range(self.highest - 1, -1, -1):
            flint.fmpz_mul(&parts[power].denominator, &parts[power + 1].denominator, &factor.denominator)
        for power in range(1, self.highest + 1):
            for field in range(self.ring.count):
                parts[power].offsets[field] = parts[0].offsets[field]
        rest.coefficient = small_number(0)
        open_blocks(&reader, &self.held)
        while advance(&reader):
            power = self.take_apart(&reader.term, factor, exponents, &rest, w)
            rest.mask = mask_of(rest.body, rest.end)
            exponents[self.ring.count] = sorter_add(rests, &rest)
            push_term(&parts[power], &self.ring, &reader.term, &parts[power].denominator, exponents)
        return True

    cdef int apply_horner(self, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef long count = self.highest + 2, power
        cdef Packed* parts = <Packed*>allocate(w, count * sizeof(Packed))
        cdef Packed* factor = &parts[count - 1]
        cdef fmpz_mpoly* total = &parts[0].polynomial
        cdef Sorter rests
        memset(&rests, 0, sizeof(Sorter))
        for power in range(count):
            packed_init(&parts[power], &self.ring)
        try:
            if not (pack(factor, &self.ring, &self.factor, w) and self.pack_held(parts, factor, &rests, w)):
                return False
            block_free(&self.held)
            for power in range(self.highest, 0, -1):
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
