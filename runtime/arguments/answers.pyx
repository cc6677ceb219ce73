"""Remembering the results for function arguments, which recur from term to term."""

from formc.runtime.core.blocks cimport block_adopt, block_free, block_reset, block_term
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_find, sorter_free, sorter_reset
from formc.runtime.core.terms cimport Term, argument_end
from formc.runtime.core.worker cimport put_words

cdef enum:
    MOST_WORDS = 1 << 22
    WORDS_PER_ANSWER = 20  # besides its own
    PATIENCE = 20_000


cdef class Answers:
    def __init__(self, long worth):
        self.patience, self.worth = PATIENCE, worth

    def __dealloc__(self):
        sorter_free(&self.asked)
        block_free(&self.given)

    cdef int recall(self, const word* argument, Worker w) noexcept nogil:
        cdef long known = -1 if self.rest else sorter_find(&self.asked, argument, argument_end(argument))
        cdef Term answer
        if known < 0:
            return -1
        self.patience = min(self.patience + self.worth, PATIENCE)
        block_term(&self.given, known, &answer)
        put_words(w, answer.body, answer.end)
        return <int>answer.coefficient.num

    cdef int note(self, const word* argument, const word* start, int number, Worker w) except -1 nogil:
        cdef Term term = Term(start, w.top, small_number(number), 0, 0)
        if self.rest:
            self.rest -= 1
            return 0
        self.patience -= 1
        if self.patience < 0:
            self.patience, self.rest = PATIENCE, 10 * PATIENCE
        if (self.asked.block.used + self.given.used + WORDS_PER_ANSWER * self.given.count
                > min(<size_t>MOST_WORDS, w.allowance // 64)):
            self.forget()
        block_adopt(&self.given, &term)
        term.body, term.end = argument, argument_end(argument)
        sorter_add(&self.asked, &term)
        return 0

    cdef void forget(self) noexcept nogil:
        sorter_reset(&self.asked)
        block_reset(&self.given)
