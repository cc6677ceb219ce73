"""Statements that run their bodies on a small expression: an argument, a $-variable, or the term itself."""

from libc.string cimport memset

from formc.runtime.algebra.expansion cimport emit, expand
from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.arguments.answers cimport Answers
from formc.runtime.core.blocks cimport Block, Reader, advance, block_free, open_argument, open_blocks
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_finish
from formc.runtime.core.steps cimport CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport (
    CHANGED, HAS_FUNCTIONS, TENSOR, Span, argument_end, contents, factor_end, function_bit, is_function, same_words,
)
from formc.runtime.core.terms cimport Term as TermView
from formc.runtime.core.worker cimport (
    Worker, close_factor, open_factor, put_argument, put_gathered_argument, put_words,
)

from struct import pack


cdef class Gathering(Step):
    """The end of a body. It notes how far its terms have changed, for the `repeat`s around the environment."""
    cdef int changed

    cdef int apply(self, TermView* term, Worker w) except -1 nogil:
        self.changed = max(self.changed, term.changed)
        sorter_add(w.sorters[w.sorters_in_use - 1], term)
        return CONSUMED


cdef class Enclosure(Step):
    """`branch` is the body."""
    cdef Gathering end

    cdef enclose(self, body, chain):
        self.end = chain.keep(Gathering())
        self.branch_to(chain.enclose(body, self.end))

    cdef int put_treated(self, const word* argument, Worker w) except -1 nogil:
        cdef Reader reader
        w.borrow_sorter()
        w.nesting += 1
        open_argument(&reader, argument)
        while advance(&reader):
            expand(reader.term.body, reader.term.end, &reader.term.coefficient, 0, self.branch, w)
        w.nesting -= 1
        return put_gathered_argument(w)


cdef struct Choice:
    long code  # 0 for any function
    void* position  # a Formula, or NULL for any


cdef class Argument(Enclosure):
    cdef list positions
    cdef bytes packed
    cdef Span choices
    cdef Answers answers  # None unless the body does the same each time it gets an argument
    cdef long expression  # the one that they are for

    def prepare(self, action, chain):
        had_effects, chain.has_effects = chain.has_effects, False
        self.enclose(action.body, chain)
        self.answers, self.expression = None if chain.has_effects else Answers(4), -2
        chain.has_effects |= had_effects
        self.positions = []
        rows = []
        for selection in action.selections or [((), ())]:
            formulas = [chain.formula(position) for position in selection[1]]
            self.positions += formulas
            rows += [(code, address) for code in [chain.environment.function_code(rank) for rank in selection[0]] or [0]
                     for address in [<size_t><void*>formula for formula in formulas] or [0]]
        codes = {code for code, _ in rows}
        self.needs = function_bit(codes.pop()) if len(codes) == 1 and 0 not in codes else HAS_FUNCTIONS
        self.packed = b"".join([pack("lP", *row) for row in rows])
        self.choices = span_of(self.packed)

    cdef int chooses(self, word code, long position, Worker w) except -1 nogil:
        """Position 0 asks whether it chooses any argument of the function."""
        cdef const Choice* choice = <const Choice*>self.choices.start
        cdef long wanted
        while choice < <const Choice*>self.choices.end:
            if choice.code == 0 or choice.code == code:
                if choice.position == NULL or position == 0:
                    return True
                if not (<Formula>choice.position).to_integer(NULL, &wanted, w):
                    return fail("The number of an argument must be an integer")
                if wanted == position:
                    return True
            choice += 1
        return False

    cdef int start_expression(self, Worker w) except -1 with gil:
        self.expression = w.expression
        self.answers.forget()
        if w.environment.shared.get("keeps brackets"):  # termsinbracket_ then differs from term to term
            self.answers = None
        return 0

    cdef int put_remembered(self, const word* argument, Worker w) except -1 nogil:
        cdef const word* start = w.top
        cdef int outer = self.end.changed
        if self.answers is not None and self.expression != w.expression:
            self.start_expression(w)
        if self.answers is None or not w.free_order:
            return self.put_treated(argument, w)
        self.end.changed = self.answers.recall(argument, w)
        if self.end.changed < 0:
            self.end.changed = 0
            self.put_treated(argument, w)
            self.answers.note(argument, start, self.end.changed, w)
        self.end.changed = max(self.end.changed, outer)
        return 0

    cdef int put_function(self, const word* function, Worker w) except -1 nogil:
        cdef word* treated = open_factor(w, function[0])
        cdef const word* argument = contents(function)
        cdef long position = 1
        while argument < factor_end(function):
            if self.chooses(function[0], position, w):
                self.put_remembered(argument, w)
            else:
                put_argument(w, argument)
            argument = argument_end(argument)
            position += 1
        close_factor(w, treated)
        return 0

    cdef int apply(self, TermView* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* factor = term.body
        self.end.changed = term.changed
        while factor < term.end:
            if is_function(factor[0]) and not factor[0] & TENSOR and self.chooses(factor[0], 0, w):
                self.put_function(factor, w)
            else:
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        w.term = term
        if not same_words(start, w.top, term.body, term.end):
            return emit(start, &term.coefficient, CHANGED, self.next, w)
        w.top = start
        term.changed = self.end.changed
        return PASS


cdef class Inside(Enclosure):
    cdef bytes packed
    cdef Span dollars

    def prepare(self, action, chain):
        for dollar in action.dollars:
            chain.assigns(dollar)
        self.enclose(action.body, chain)
        self.packed = pack(f"{len(action.dollars)}i", *action.dollars)
        self.dollars = span_of(self.packed)

    cdef int apply(self, TermView* term, Worker w) except -1 nogil:
        cdef const word* dollar = self.dollars.start
        cdef word* start = w.top
        cdef const word* argument
        cdef word* treated
        cdef Span value
        while dollar < self.dollars.end:
            w.environment.read_dollar(dollar[0], &value)
            put_words(w, value.start, value.end)  # the body may assign to it
            argument, treated = start, w.top
            while argument < treated:
                self.put_treated(argument, w)
                argument = argument_end(argument)
            w.environment.assign_dollar(dollar[0], treated, w.top, w.environment.dollars[dollar[0]].is_field)
            w.top = start
            dollar += 1
        return PASS


cdef class Term(Step):
    cdef Gathering end
    cdef bytes packed
    cdef Span stages
    cdef Step adder  # adds the PolyFuns in a sorter, if there are any

    def prepare(self, action, chain):
        self.adder = chain.environment.shared.get("adder")
        self.end = chain.keep(Gathering())
        firsts = [chain.enclose(stage, self.end) for stage in reversed(action.stages)][::-1]
        self.packed = pack(f"{len(firsts)}P", *[<size_t><void*>first for first in firsts])
        self.stages = span_of(self.packed)

    cdef int apply(self, TermView* term, Worker w) except -1 nogil:
        cdef void** stage = <void**>self.stages.start
        cdef Sorter* result = w.borrow_sorter()
        cdef Sorter* spare
        cdef TermView first = term[0]
        cdef Reader reader
        self.end.changed = term.changed
        w.nesting += 1
        feed(stage[0], &first, w)
        self.sort(result, w)
        stage += 1
        while stage < <void**>self.stages.end:
            spare = w.borrow_sorter()
            open_blocks(&reader, &result.block)
            while advance(&reader):
                reader.term.changed = 0
                feed(stage[0], &reader.term, w)
            self.sort(spare, w)
            result[0], spare[0] = spare[0], result[0]
            w.return_sorter()
            stage += 1
        w.nesting -= 1
        return self.hand_on(result, self.end.changed, w)

    cdef int sort(self, Sorter* latest, Worker w) except -1 nogil:
        if self.adder is not None:
            self.adder.flush(w)
        return sorter_finish(latest, w.environment.sort_mode)

    cdef int hand_on(self, Sorter* result, int changed, Worker w) except -1 nogil:
        # What follows may belong to an outer environment, whose sorter must be the latest again.
        cdef Block terms = result.block
        cdef Reader reader
        memset(&result.block, 0, sizeof(Block))
        w.return_sorter()
        try:
            open_blocks(&reader, &terms)
            while advance(&reader):
                reader.term.changed = changed
                feed(self.next, &reader.term, w)
        finally:
            block_free(&terms)
        return CONSUMED
