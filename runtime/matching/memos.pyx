"""Remembering what a row of `id`s makes of the functions that it can match.

    id G(n?,x?) = P(n,x)*P(2*n,1-x);
    repeat id P(n?pos_,x?) = P(n-1,x)*num(n-1+x);
    id num(x?) = rat(x,1);

does the same to all terms with the same product of G, P and num. When such a product comes a second time, the row
runs for it alone, and from then on that result is merged with the rest of each term.
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, free

from formc.runtime.algebra.expansion cimport emit, evaluate_functions
from formc.runtime.algebra.normal cimport HAS_EVALUATORS, HAS_SUMS, NORMAL, merge
from formc.runtime.core.blocks cimport Block, block_append, block_free, block_term
from formc.runtime.core.environment cimport Environment, SymbolInfo
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport is_one, number_clear, number_product, small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_free, sorter_reset
from formc.runtime.core.steps cimport BRANCH, CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport (
    HAS_SLOTS, INDEX, SYMBOLS, Term, argument_end, contents, factor_end, find_factor, function_bit, is_function,
    mask_of, same_words, tag_of,
)
from formc.runtime.core.worker cimport Worker, close_factor, open_factor, put, put_words
from formc.runtime.matching.locality cimport BRANCHING, GLOBAL, Condenser, Locality, locality_of, survey_row

cdef enum:
    FEWEST_TERMS = 32  # go through the row as usual before it is looked at
    LEAST_WORK = 30  # as `survey_row` measures it; less is done sooner than it is looked up
    TRIAL = 2000  # terms, of which half must find their result
    LONGEST_RESULT = 20_000  # terms
    MOST_WORDS = 1 << 22
    WORDS_PER_TERM = 40  # besides its body

cdef struct Entry:
    Block* result  # NULL until the row has run for it
    int changed  # as in a Term
    bint stays  # the result is the functions themselves


cdef class MemoEnd(Step):
    """Ends the row. While that runs for some functions alone, it keeps their terms."""
    cdef Sorter kept
    cdef bint combines, takes_polyfun, has_failed
    cdef int changed

    def __dealloc__(self):
        sorter_free(&self.kept)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        self.changed = max(self.changed, term.changed)
        self.has_failed |= self.kept.block.count > LONGEST_RESULT or (
            not self.takes_polyfun and find_factor(term.body, term.end, w.environment.polyfun) != NULL)
        if self.has_failed:
            return CONSUMED
        if self.combines:
            sorter_add(&self.kept, term)
        else:
            block_append(&self.kept.block, term)
        return CONSUMED


cdef inline bint has_index(const word* function) noexcept nogil:
    cdef const word* argument = contents(function)
    while argument < factor_end(function) and tag_of(argument[0]) != INDEX:
        argument = argument_end(argument)
    return argument < factor_end(function)


cdef inline bint is_only_term(const Term* term, const Block* block) noexcept nogil:
    return (block.count == 1 and is_one(&block.records.coefficient)
            and same_words(term.body, term.end, block.words, block.words + block.used))


cdef void put_symbols(const word* factor, bint limited, Worker w) noexcept nogil:
    """Those whose powers have limits, or the others."""
    cdef word* symbols = open_factor(w, SYMBOLS)
    cdef const word* entry = contents(factor)
    cdef const SymbolInfo* info
    while entry < factor_end(factor):
        info = &w.environment.symbols[entry[0]]
        if limited == (info.lowest != -0x7FFFFFFF or info.highest != 0x7FFFFFFF):
            put(w, entry[0])
            put(w, entry[1])
        entry += 2
    close_factor(w, symbols)
    if symbols[1] == 2:
        w.top = symbols


cdef class Memo(Step):
    """`next` is the row's first statement, and `branch` what follows the row."""
    cdef MemoEnd end
    cdef list statements
    cdef list holding  # the steps of the row that may hold terms back
    cdef bint branches, allows_holding, has_effects

    cdef bytes listed
    cdef const word* codes  # of the functions that the row can match, ending in 0; NULL until it is looked at
    cdef uint64_t bits
    cdef Condenser condenser  # or None

    cdef Sorter heads
    cdef Entry* entries  # by position in `heads`
    cdef size_t entry_capacity, words
    cdef long pause, asked, answered, depth, generation

    def __dealloc__(self):
        self.forget()
        sorter_free(&self.heads)
        free(self.entries)

    cdef void forget(self) noexcept nogil:
        cdef size_t position
        for position in range(self.heads.block.count):
            if self.entries[position].result != NULL:
                block_free(self.entries[position].result)
                free(self.entries[position].result)
        sorter_reset(&self.heads)
        self.words = 0

    cdef inline int retire(self) noexcept nogil:
        self.needs = ~0
        return PASS

    cdef int look_at_row(self, Worker w) except -1 with gil:
        """Returns whether it suits. A loop that holds its terms already shares its work among them."""
        cdef set codes = set()
        if (self.branches and self.holding and self.allows_holding
                or survey_row(self.statements, codes, w.environment) < LEAST_WORK):
            return False
        self.listed = bytes((len(codes) + 1) * sizeof(word))
        cdef word* listed = <word*><char*>self.listed
        for position, code in enumerate(codes):
            listed[position] = code
            self.bits |= function_bit(code)
        self.codes = listed
        ledger = w.environment.shared.get("ledger")
        if ledger is not None and w.nesting == 0:
            self.condenser = ledger.condenser(w.environment)
        self.end.combines = ledger is None and not self.has_effects
        self.end.takes_polyfun = self.condenser is not None
        return True

    cdef inline bint can_match(self, word code) noexcept nogil:
        cdef const word* listed = self.codes
        while listed[0] and listed[0] != code:
            listed += 1
        return listed[0] != 0

    cdef bint part(self, const Term* term, Term* head, Term* rest, Worker w) noexcept nogil:
        """Fails if the rest has an index, which could be contracted with what the row makes."""
        cdef const word* factor = term.body
        cdef bint has_limits = w.environment.has_power_limits
        head.body, rest.body = w.top, w.top + (term.end - term.body)
        cdef word* out = w.top
        w.top = <word*>rest.body
        while factor < term.end:
            if is_function(factor[0]) and self.can_match(factor[0]):
                out, w.top = w.top, out
                put_words(w, factor, factor_end(factor))
                out, w.top = w.top, out
            elif is_function(factor[0]) and has_index(factor):
                return False
            elif factor[0] == SYMBOLS and has_limits:
                put_symbols(factor, False, w)
                out, w.top = w.top, out
                put_symbols(factor, True, w)
                out, w.top = w.top, out
            else:
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        head.end, rest.end = out, w.top
        return True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        if self.pause:
            self.pause -= 1
            return PASS
        if not w.free_order:
            return PASS
        if self.codes == NULL and not self.look_at_row(w):
            return self.retire()
        if not term.mask & self.bits:
            return BRANCH
        cdef word* mark = w.top
        cdef Term head, rest
        cdef int outcome = PASS
        if self.asked == TRIAL:
            self.pause = 0 if 2 * self.answered >= TRIAL else 20 * TRIAL
            self.asked = self.answered = 0
        self.asked += 1
        if not term.mask & HAS_SLOTS and self.part(term, &head, &rest, w):
            head.coefficient, head.changed = small_number(1), 0
            rest.coefficient, rest.changed = term.coefficient, term.changed
            outcome = self.recall(&head, &rest, w)
            term.changed = rest.changed
        w.top = mark
        return outcome

    cdef int recall(self, Term* head, Term* rest, Worker w) except -1 nogil:
        if self.condenser is not None and self.generation != self.condenser.generation():
            self.generation = self.condenser.generation()
            self.forget()
        if self.words > min(<size_t>MOST_WORDS, w.allowance // 64):
            if self.depth:
                return PASS
            self.forget()
        cdef size_t known = self.heads.block.count
        reserve(&self.entries, &self.entry_capacity, known + 1, sizeof(Entry))
        self.entries[known] = Entry(NULL, 0, False)
        cdef size_t position = sorter_add(&self.heads, head)
        if position == known:
            self.words += WORDS_PER_TERM + (head.end - head.body)
            return PASS
        if self.entries[position].result != NULL:
            self.answered += 1
        elif not self.work_out(head, position, w):
            return self.retire()
        rest.changed = max(rest.changed, self.entries[position].changed)
        if self.entries[position].stays:
            return BRANCH
        rest.mask = mask_of(rest.body, rest.end)
        self.depth += 1
        multiply(rest, self.entries[position].result, self.branch, w)
        self.depth -= 1
        return CONSUMED

    cdef int flush_row(self, Worker w) except -1 with gil:
        cdef Step step
        for step in reversed(self.holding):
            with nogil:
                step.flush(w)
        return 0

    cdef int work_out(self, Term* head, size_t position, Worker w) except -1 nogil:
        cdef bint has_colleagues = w.has_colleagues, holds = self.allows_holding and self.holding is not None
        if holds:
            self.flush_row(w)
        head.mask = mask_of(head.body, head.end)
        self.end.needs, self.end.changed, w.has_colleagues = 0, 0, False
        feed(self.next, head, w)
        if holds:
            self.flush_row(w)
        self.end.needs, w.has_colleagues = ~0, has_colleagues
        if not self.end.has_failed:
            self.entries[position] = Entry(
                <Block*>calloc(1, sizeof(Block)), self.end.changed, is_only_term(head, &self.end.kept.block))
            self.keep_result(self.entries[position].result, w)
        sorter_reset(&self.end.kept)
        return not self.end.has_failed

    cdef int keep_result(self, Block* result, Worker w) except -1 nogil:
        cdef size_t position
        cdef Term term
        cdef word* mark = w.top
        if result == NULL:
            return fail("Out of memory")
        for position in range(self.end.kept.block.count):
            block_term(&self.end.kept.block, position, &term)
            if self.condenser is not None:
                self.condenser.condense(&term, w)
            if term.coefficient.num != 0:
                block_append(result, &term)
            w.top = mark
        self.words += result.word_capacity + WORDS_PER_TERM * result.count
        return 0


cdef int multiply(const Term* rest, const Block* factors, void* step, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef size_t position
    cdef Term factor, product
    cdef int status
    for position in range(factors.count):
        block_term(factors, position, &factor)
        product.coefficient, product.changed = number_product(&rest.coefficient, &factor.coefficient), rest.changed
        status = merge(rest, &factor, &product, w)
        if status == NORMAL:
            feed(step, &product, w)
        elif status == HAS_EVALUATORS:
            evaluate_functions(&product, step, w)
        elif status == HAS_SUMS:
            put_words(w, rest.body, rest.end)
            put_words(w, factor.body, factor.end)
            emit(mark, &product.coefficient, rest.changed, step, w)
        number_clear(&product.coefficient)
        w.top = mark
    return 0


cdef class Memos:
    """Finds the rows among a worker's statements. They cost nothing until it has been at work for a while."""
    cdef list asleep
    cdef bint is_in_row

    def __init__(self, Worker worker):
        self.asleep = []
        worker.listeners.append(self.wake)

    def wake(self, step):
        for memo in self.asleep:
            (<Memo>memo).needs = 0
        self.asleep = []

    def link(self, backwards, following, chain, link_plainly):
        cdef list row = []
        cdef Locality locality = GLOBAL, latest
        if self.is_in_row:
            return link_plainly(backwards, following)
        cdef Environment environment = chain.environment
        for statement in backwards:
            latest = locality_of(statement.action, environment)
            if row and (latest != locality or latest == BRANCHING):
                following, row = self.link_row(row, locality, following, chain, link_plainly), []
            row.append(statement)
            locality = latest
        return self.link_row(row, locality, following, chain, link_plainly)

    cdef link_row(self, list backwards, Locality locality, following, chain, link_plainly):
        if locality == GLOBAL:
            return link_plainly(backwards, following)
        cdef Memo memo = Memo()
        cdef list holding = chain.holding
        cdef Py_ssize_t known = len(holding)
        memo.end, memo.statements, memo.branches, memo.pause = MemoEnd(), backwards, locality == BRANCHING, FEWEST_TERMS
        memo.needs = memo.end.needs = ~0
        memo.branch = <void*>following
        self.is_in_row = True
        try:
            first = link_plainly(backwards, chain.keep(memo.end, following))
        finally:
            self.is_in_row = False
        memo.holding = holding[known:] or None
        if not chain.memos:
            chain.when_linked.append(lambda: self.permit(chain))
        chain.memos.append(memo)
        return chain.keep(memo, first)

    def permit(self, chain):
        """Once a chain is linked. Its memos take the place of any that still sleep."""
        cdef Memo memo
        cdef bint allows_holding = chain.allows_holding, has_effects = chain.has_effects
        self.asleep = chain.memos
        for memo in self.asleep:
            memo.allows_holding, memo.has_effects = allows_holding, has_effects


def memos_of(Worker worker):
    if "memos" not in worker.environment.shared:
        worker.environment.shared["memos"] = Memos(worker)
    return worker.environment.shared["memos"]
