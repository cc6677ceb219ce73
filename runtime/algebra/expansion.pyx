"""The way from raw factors to the next step: expand sums, normalise, evaluate, and go round until nothing is left."""

from libc.string cimport memcpy

from formc.runtime.algebra.dense cimport collapse_series
from formc.runtime.algebra.normal cimport HAS_EVALUATORS, HAS_SUMS, NORMAL, normalise
from formc.runtime.algebra.sums cimport expand_sums
from formc.runtime.core.blocks cimport block_append, block_term
from formc.runtime.core.numbers cimport is_one, is_small, number_clear, number_multiply, small_number
from formc.runtime.core.sorter cimport sorter_finish
from formc.runtime.core.steps cimport CONSUMED, REPLACES_FUNCTION, REPLACES_TERM, STAYS, Evaluator, feed, gather
from formc.runtime.core.terms cimport BLOCK_SUM, CHANGED, factor_end, function_rank, is_function
from formc.runtime.core.worker cimport check_limits, move_down, put_gathered_argument, put_term_argument, put_words


cdef void put_blocks(Worker w, const Block* first, word power) noexcept nogil:
    if power:
        w.top[0], w.top[1], w.top[2] = BLOCK_SUM, 5, power
        memcpy(w.top + 3, &first, sizeof(void*))
        w.top += 5


cdef int evaluate_functions(Term* term, void* step, Worker w) except -1 nogil:
    cdef const word* function = term.body
    cdef word* mark = w.top
    cdef word* start
    cdef word* replacement
    cdef void* evaluator
    cdef int outcome = STAYS
    cdef Number one = small_number(1)
    while function < term.end and is_function(function[0]):
        evaluator = w.environment.functions[function_rank(function[0])].evaluator
        if evaluator != NULL:
            replacement = w.top = mark
            outcome = (<Evaluator>evaluator).evaluate(function, term, &replacement, w)
            if outcome != STAYS:
                break
        function = factor_end(function)
    if outcome == STAYS:
        w.top = mark
        return feed(step, term, w)
    start = replacement
    if outcome == REPLACES_FUNCTION:
        if function > term.body:
            start = w.top
            put_words(w, term.body, function)
            put_words(w, replacement, start)
        put_words(w, factor_end(function), term.end)
    check_limits(w)
    expand(start, w.top, &one if outcome == REPLACES_TERM else &term.coefficient, term.changed, step, w)
    w.top = mark
    return 0


cdef int expand(const word* start, const word* end, const Number* coefficient, int changed, void* step, Worker w
                ) except -1 nogil:
    cdef word* mark = w.top
    cdef Term term
    cdef bint borrows = not (is_small(coefficient.num) and is_small(coefficient.den))  # a large one is seldom changed
    term.coefficient = small_number(1) if borrows else coefficient[0]
    term.changed = changed
    cdef int status = normalise(start, end, &term, w)
    if borrows and is_one(&term.coefficient):
        term.coefficient = coefficient[0]
    elif borrows:
        number_multiply(&term.coefficient, coefficient)
        borrows = False
    if status == NORMAL:
        feed(step, &term, w)
    elif status == HAS_EVALUATORS:
        evaluate_functions(&term, step, w)
    elif status == HAS_SUMS:
        expand_sums(&term, step, w)
    if not borrows:
        number_clear(&term.coefficient)
    w.top = mark
    return 0


cdef int emit(word* start, const Number* coefficient, int changed, void* step, Worker w) except -1 nogil:
    expand(start, w.top, coefficient, changed, step, w)
    w.top = start
    return CONSUMED


cdef Sorter* gather_terms(word* start, bint ignores_limits, Worker w) except NULL nogil:
    cdef Sorter* sorter = w.borrow_sorter()
    cdef Number one = small_number(1)
    cdef void* step = w.step
    cdef bint outer = w.ignores_limits
    w.ignores_limits = ignores_limits
    w.nesting += 1
    emit(start, &one, CHANGED, gather(), w)
    w.nesting -= 1
    w.ignores_limits = outer
    w.step = step
    return sorter


cdef int collapse(word* start, bint ignores_limits, Worker w) except -1 nogil:
    cdef word* end = w.top
    cdef bint outer = w.ignores_limits
    cdef Term term
    term.coefficient = small_number(1)
    w.ignores_limits = ignores_limits
    cdef int status = normalise(start, end, &term, w)
    w.ignores_limits = outer
    if status == NORMAL:  # one plain term needs no sorter
        end = w.top
        put_term_argument(w, &term)
        move_down(w, start, end)
    else:
        w.top = end
        if not (status == HAS_SUMS and collapse_series(start, ignores_limits, w)):
            gather_terms(start, ignores_limits, w)
            put_gathered_argument(w)
    number_clear(&term.coefficient)
    return 0


cdef int collapse_to_argument(word* start, Worker w) except -1 nogil:
    return collapse(start, False, w)


cdef int collapse_without_limits(word* start, Worker w) except -1 nogil:
    return collapse(start, True, w)


cdef int collapse_to_block(word* start, Block* block, Worker w) except -1 nogil:
    cdef Sorter* sorter = gather_terms(start, False, w)
    cdef size_t position
    cdef Term term
    sorter_finish(sorter, w.environment.sort_mode)
    for position in range(sorter.block.count):
        block_term(&sorter.block, position, &term)
        block_append(block, &term)
    w.return_sorter()
    return 0
