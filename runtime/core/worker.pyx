"""A worker's scratch stack and sorters, and writing arguments."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport calloc, free
from posix.mman cimport MAP_ANONYMOUS, MAP_FAILED, MAP_NORESERVE, MAP_PRIVATE, PROT_READ, PROT_WRITE, mmap, munmap

from formc.runtime.core.blocks cimport Reader, advance, block_term, close_reader, open_blocks
from formc.runtime.core.memory cimport reserve
from formc.runtime.core.numbers cimport is_small_integer, number_clear, small_number
from formc.runtime.core.sorter cimport sorter_finish, sorter_free, sorter_reset
from formc.runtime.core.terms cimport (
    FUNCTION, INTEGER, LOOSE, MINUS_VECTOR, POWER, SUM, SYMBOL, is_function, is_vector, slot_argument, tag_of,
    value_of,
)
from formc.runtime.flint.integers cimport flint
from formc.runtime.flint.threads cimport clean_up_after_thread

cdef extern from "formc/runtime/core/stack.h":
    char* stack_floor "formc_stack_floor"() noexcept nogil

cdef size_t LARGEST_RESERVATION = 8UL << 30  # bytes; lengths of half of it still fit in a word
cdef size_t SMALLEST_RESERVATION = 64UL << 20
cdef long HEADER_WORDS = 4
cdef long PATIENCE = 1 << 15


cdef int pause(Worker w) except -1 with gil:
    """Every few milliseconds: interrupts arrive here, and listeners see which step is at work."""
    PyErr_CheckSignals()
    step = None if w.step == NULL else <object>w.step
    for listener in tuple(w.listeners):
        listener(step)
    return 0


cdef class Worker:
    def __cinit__(self, Environment environment not None):
        cdef size_t size = LARGEST_RESERVATION
        cdef void* space = MAP_FAILED
        # Only touched pages count, unless the system limits address space: then take what it gives.
        while space == MAP_FAILED and size >= SMALLEST_RESERVATION:
            space = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)
            size //= 2
        if space == MAP_FAILED:
            fail("Out of memory")
        (<size_t*>space)[0] = 2 * size  # the first words remember the reservation
        self.bottom = <word*>space + HEADER_WORDS
        self.limit = <word*>space + size // sizeof(word)
        self.environment = environment
        self.expression = -1
        self.patience = self.pause_interval = PATIENCE
        self.listeners = []
        self.allowance = <size_t>-1 // 4
        self.reset()

    def __dealloc__(self):
        if self.bottom != NULL:
            munmap(self.bottom - HEADER_WORDS, (<size_t*>(self.bottom - HEADER_WORDS))[0])
        for position in range(self.sorter_count):
            sorter_free(self.sorters[position])
            free(self.sorters[position])
        free(self.sorters)

    cdef void reset(self) noexcept:
        while self.sorters_in_use:
            self.return_sorter()
        self.top = self.bottom
        self.step = self.term = NULL
        self.nesting = 0
        self.ignores_limits = False
        self.stack_floor = stack_floor()
        clean_up_after_thread()

    cdef int attend(self) except -1 nogil:
        cdef char here
        if self.top > self.limit:
            return fail("Terms have outgrown the memory; is there an endless recursion?")
        if &here < self.stack_floor:
            return fail("Substitutions are nested too deeply; is there an endless recursion?")
        if self.patience < 0:
            self.patience = self.pause_interval
            pause(self)
        return 0

    def limit_scratch(self, size_t size):
        self.limit = self.bottom + min(<size_t>(self.limit - self.bottom), size // sizeof(word))

    def hurry(self):
        """Have it pause soon. Any thread may ask."""
        self.patience = -1

    cdef Sorter* borrow_sorter(self) except NULL nogil:
        if self.sorters_in_use == self.sorter_count:
            reserve(&self.sorters, &self.sorter_capacity, self.sorter_count + 1, sizeof(Sorter*))
            self.sorters[self.sorter_count] = <Sorter*>calloc(1, sizeof(Sorter))
            if self.sorters[self.sorter_count] == NULL:
                fail("Out of memory")
            self.sorter_count += 1
        self.sorters_in_use += 1
        return self.sorters[self.sorters_in_use - 1]

    cdef void return_sorter(self) noexcept nogil:
        self.sorters_in_use -= 1
        sorter_reset(self.sorters[self.sorters_in_use])


cdef int put_power(Worker w, const word* argument, long power) except -1 nogil:
    cdef word tag = tag_of(argument[0]), value = value_of(argument[0])
    cdef word* factor
    if not -0x7FFFFFFF <= power <= 0x7FFFFFFF:
        return fail("A power is too large")
    if power == 0:
        return 0
    if tag == SYMBOL:
        put_symbol(w, value, <word>power)
        return 0
    if power == 1 and tag != COMPOSITE and tag != MINUS_VECTOR:
        factor = open_factor(w, NUMBER if tag == INTEGER else value if tag == FUNCTION else LOOSE)
        if tag != FUNCTION:
            put(w, value)
        if tag == INTEGER:
            put(w, 1)
    elif power > 0:
        factor = open_factor(w, SUM)
        put(w, <word>power)
        put_argument(w, argument)
    else:
        factor = open_factor(w, POWER)
        put_argument(w, argument)
        put_integer_argument(w, power)
    close_factor(w, factor)
    return 0


cdef word as_simple(const Term* term) noexcept nogil:
    """The simple argument that equals the term, or 0."""
    cdef const word* body = term.body
    cdef long length = term.end - body, number = term.coefficient.num
    if length > 4 or not is_small_integer(&term.coefficient):
        return 0
    if length == 0:
        return simple(INTEGER, <word>number) if -LARGEST_SIMPLE <= number <= LARGEST_SIMPLE else 0
    if number == 1 and length == 4 and body[0] == SYMBOLS and body[3] == 1:
        return simple(SYMBOL, body[2])
    if number == 1 and length == 2 and is_function(body[0]):
        return simple(FUNCTION, body[0])
    if length == 3 and body[0] == LOOSE:
        if number == 1:
            return slot_argument(body[2])
        if number == -1 and is_vector(body[2]):
            return simple(MINUS_VECTOR, body[2])
    return 0


cdef inline void put_inner(Worker w, const Term* term) noexcept nogil:
    cdef word* inner = open_term(w)
    put_words(w, term.body, term.end)
    close_term(w, inner, &term.coefficient)


cdef int put_term_argument(Worker w, const Term* term) except -1 nogil:
    cdef word* argument = w.top
    put(w, INTEGER if term.coefficient.num == 0 else as_simple(term))
    if argument[0] == 0:
        put_inner(w, term)
        close_composite(w, argument)
    return 0


cdef int put_number_argument(Worker w, const Number* number) except -1 nogil:
    cdef Term term
    term.body = term.end = w.top
    term.coefficient = number[0]
    return put_term_argument(w, &term)


cdef int put_integer_argument(Worker w, long value) except -1 nogil:
    cdef Number number = small_number(0)
    if -LARGEST_SIMPLE <= value <= LARGEST_SIMPLE:
        put(w, simple(INTEGER, <word>value))
        return 0
    flint.fmpz_set_si(&number.num, value)
    put_number_argument(w, &number)
    number_clear(&number)
    return 0


cdef int put_blocks_argument(Worker w, const Block* first) except -1 nogil:
    cdef word* argument = w.top
    cdef Reader reader
    if first != NULL and first.count == 1 and first.next == NULL and first.keeper == NULL:
        block_term(first, 0, &reader.term)
        return put_term_argument(w, &reader.term)
    put(w, INTEGER)
    open_blocks(&reader, first)
    while advance(&reader) and w.top - argument <= LARGEST_SIMPLE:
        put_inner(w, &reader.term)
    close_reader(&reader)
    return close_composite(w, argument) if w.top > argument + 1 else 0


cdef int put_gathered_argument(Worker w) except -1 nogil:
    cdef Sorter* sorter = w.sorters[w.sorters_in_use - 1]
    sorter_finish(sorter, w.environment.sort_mode)
    put_blocks_argument(w, &sorter.block)
    w.return_sorter()
    return 0
