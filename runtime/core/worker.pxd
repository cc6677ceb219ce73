# A worker's own memory: the scratch stack on which terms are built, and sorters to borrow.
#
# The scratch stack is one reservation of address space, so it never moves and writing needs no check.
# Write at `top`, and set `top` back when done:
#
#     start = w.top
#     put_words(w, term.body, term.end)
#     function = open_factor(w, code)
#     put(w, simple(INTEGER, 3))
#     close_factor(w, function)                   # [start, w.top) is now the raw term times f(3)
#
# Whatever takes a Worker may use the space above `top`, and leaves `top` as it was unless it says otherwise.

from libc.string cimport memcpy, memmove

from formc.runtime.core.blocks cimport Block
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport fail, unlikely, word
from formc.runtime.core.numbers cimport Number, write_number
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.terms cimport (
    COMPOSITE, LARGEST_SIMPLE, NUMBER, RAW_SUM, SYMBOLS, Term, argument_end, simple,
)


cdef class Worker:
    cdef readonly Environment environment
    cdef word* top
    cdef word* bottom
    cdef word* limit  # half of the reservation: the rest is the margin for writes between two checks
    cdef char* stack_floor
    cdef long patience  # checks left until the next pause
    cdef public long pause_interval  # in checks
    cdef readonly list listeners  # at each pause, each is called with the Step at work or None, and may raise

    cdef public object budget  # the memory that this worker may use, and where it spills
    cdef public size_t allowance  # bytes that its sort, or what one of its steps holds, may take
    cdef public bint has_colleagues  # other workers could take a part of the present run
    cdef void* outbox  # an Outbox while one of them waits for work, else NULL

    cdef Sorter** sorters
    cdef size_t sorter_count, sorter_capacity, sorters_in_use

    cdef void* step  # the Step last entered, for error messages
    cdef const Term* term  # the term that the statement at work received, for term_, count_ and the like
    cdef public long expression  # the rank of the expression at work, or -1
    cdef public unsigned long flags  # the user flags of that expression
    cdef public bint free_order  # nothing can see the order in which terms are generated
    cdef public long generated  # terms that have reached the module's end
    cdef public long input_number  # of the input term at work, from 1
    cdef long nesting  # above 0 while arguments, $-variables or a Term environment are worked out
    cdef bint ignores_limits  # a part of a product is worked out, so limits on powers do not apply yet

    cdef int attend(self) except -1 nogil

    # An empty sorter. Return them in reverse order; the latest one receives what reaches a `gather` step.
    cdef Sorter* borrow_sorter(self) except NULL nogil
    cdef void return_sorter(self) noexcept nogil

    # Before starting work from Python: forget what an error left behind, and find the C stack's end.
    cdef void reset(self) noexcept


# Fails if scratch space or the C stack runs out, or on an interrupt. `feed` calls it; so must any other
# recursion, or loop, whose length the program decides.
cdef inline int check_limits(Worker w) except -1 nogil:
    cdef char here
    w.patience -= 1
    if unlikely(w.patience < 0 or w.top > w.limit or &here < w.stack_floor):
        return w.attend()
    return 0


# Scratch space for anything, aligned for pointers. Take it before, not inside, a row of words.
cdef inline void* allocate(Worker w, size_t size) except NULL nogil:
    cdef word* start = <word*>((<size_t>w.top + 7) & ~<size_t>7)
    if unlikely(start > w.limit or size > <size_t>(<char*>w.limit - <char*>start)):
        fail("A term is too large for the memory")
    w.top = start + (size + 3) // 4
    return start


cdef inline void put(Worker w, word value) noexcept nogil:
    w.top[0] = value
    w.top += 1


cdef inline void put_words(Worker w, const word* start, const word* end) noexcept nogil:
    memcpy(w.top, start, (end - start) * sizeof(word))
    w.top += end - start


cdef inline void put_argument(Worker w, const word* argument) noexcept nogil:
    put_words(w, argument, argument_end(argument))


# Move [start, top) down to `target`, dropping what lay between.
cdef inline void move_down(Worker w, word* target, const word* start) noexcept nogil:
    memmove(target, start, (w.top - start) * sizeof(word))
    w.top = target + (w.top - start)


cdef inline word* open_factor(Worker w, word code) noexcept nogil:
    w.top[0] = code
    w.top += 2
    return w.top - 2


cdef inline void close_factor(Worker w, word* factor) noexcept nogil:
    factor[1] = <word>(w.top - factor)


# These append raw factors.
cdef inline void put_number(Worker w, const Number* number) noexcept nogil:
    cdef word* factor = open_factor(w, NUMBER)
    w.top = write_number(w.top, number)
    close_factor(w, factor)


cdef inline void put_symbol(Worker w, word rank, word power) noexcept nogil:
    w.top[0], w.top[1], w.top[2], w.top[3] = SYMBOLS, 4, rank, power
    w.top += 4


# The body and the coefficient.
cdef inline void put_term(Worker w, const Term* term) noexcept nogil:
    put_words(w, term.body, term.end)
    put_number(w, &term.coefficient)


# What an argument stands for, to any power, as raw factors.
cdef int put_power(Worker w, const word* argument, long power) except -1 nogil


# A raw sum is one raw factor: open it, put raw factors between `open_term` and `close_term` for each of
# its terms, and close it. With no terms it is zero.
cdef inline word* open_sum(Worker w) noexcept nogil:
    cdef word* factor = open_factor(w, RAW_SUM)
    put(w, 1)
    put(w, 0)
    return factor


cdef inline word* open_term(Worker w) noexcept nogil:
    w.top += 2
    return w.top - 2


cdef inline void close_term(Worker w, word* term, const Number* coefficient) noexcept nogil:
    term[1] = <word>(w.top - term - 2)
    w.top = write_number(w.top, coefficient)
    term[0] = <word>(w.top - term)


cdef inline int close_composite(Worker w, word* argument) except -1 nogil:
    if unlikely(w.top - argument > LARGEST_SIMPLE):
        return fail("A function argument or $-variable of more than 1 GB is not supported")
    argument[0] = simple(COMPOSITE, <word>(w.top - argument))
    return 0


cdef inline int close_sum(Worker w, word* factor) except -1 nogil:
    close_factor(w, factor)
    return close_composite(w, factor + 3)


# These append one argument, simple if it can be. A Block holds normal, distinct terms in order.
cdef int put_number_argument(Worker w, const Number* number) except -1 nogil
cdef int put_integer_argument(Worker w, long value) except -1 nogil
cdef int put_term_argument(Worker w, const Term* term) except -1 nogil
cdef int put_blocks_argument(Worker w, const Block* first) except -1 nogil

# Finish the latest borrowed sorter, append its sum as one argument, and return the sorter.
cdef int put_gathered_argument(Worker w) except -1 nogil
