"""Reading the IR's coded nodes, whose bytes `transpiler/syntax/coding.pyx` explains.

A long run of terms is expanded straight from its bytes, as `parts` would do it from a tree. A sum within a term waits
in a PENDING factor, which holds its place in the bytes after the usual contents.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport calloc, malloc
from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument, collapse_without_limits
from formc.runtime.algebra.parts cimport CODED, Part
from formc.runtime.algebra.powers cimport put_raised
from formc.runtime.algebra.sums cimport Hole, close_filling, open_filling
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport Number, integer_to_python, number_clear, number_negate, small_number
from formc.runtime.core.steps cimport STAYS, Evaluator
from formc.runtime.core.terms cimport (
    DELTA, DOTS, FIRST_INDEX, FIRST_VECTOR, PENDING, Span, simple, slot_argument,
)
from formc.runtime.core.terms cimport FUNCTION as FUNCTION_TAG
from formc.runtime.core.terms cimport SYMBOL as SYMBOL_TAG
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, move_down, open_factor, put, put_argument, put_integer_argument, put_number,
    put_power, put_symbol,
)
from formc.runtime.flint.integers cimport flint

cdef enum Code:
    NUMBER, NEGATIVE, LARGE, LARGE_NEGATIVE, SYMBOL, VECTOR, INDEX, WILDCARD, FUNCTION, SUM, PRODUCT, MINUS, POWER, DOT
    COMPONENT

cdef tuple KINDS = (
    "number", "number", "number", "number", "symbol", "vector", "index", "wildcard", "function", "sum", "product",
    "minus", "power", "dot", "component",
)

ctypedef const unsigned char* Place

cdef struct Cursor:
    Place at
    Part* inner  # what the PENDING factors point to
    const Span* bindings


cdef inline uint64_t take(Place* at) noexcept nogil:
    cdef uint64_t number = 0
    cdef int shift = 0
    while at[0][0] & 128:
        number |= <uint64_t>(at[0][0] & 127) << shift
        at[0] += 1
        shift += 7
    at[0] += 1
    return number | <uint64_t>at[0][-1] << shift


cdef inline Code code_at(Place at) noexcept nogil:
    return <Code>(at[0] & 15)


cdef inline long take_integer(Place* at) noexcept nogil:
    cdef uint64_t head = take(at)
    return <long>(head >> 4) if head & 15 == NUMBER else -<long>(head >> 4)


cdef inline Place open_terms(Place* at) noexcept nogil:
    """Go to the first term of a sum, and return where the last one ends."""
    cdef uint32_t size
    memcpy(&size, at[0] + 1, sizeof(uint32_t))
    at[0] += 1 + sizeof(uint32_t)
    return at[0] + size


cdef inline long take_part_count(uint64_t head, Place* at) noexcept nogil:
    """For any node but a sum."""
    cdef int code = head & 15
    if code == FUNCTION:
        return take(at)
    return head >> 4 if code == PRODUCT else 1 if code == MINUS else 2 if code > MINUS else 0


cdef Place after(Place at) noexcept nogil:
    cdef long waiting = 1
    cdef uint64_t head
    while waiting:
        waiting -= 1
        if code_at(at) == SUM:
            at = open_terms(&at)
            continue
        head = take(&at)
        if LARGE <= head & 15 <= LARGE_NEGATIVE:
            at += (head >> 4) + 1
        waiting += take_part_count(head, &at)
    return at


cdef inline word take_name(Place* at) noexcept nogil:
    """The simple argument of a symbol, vector or index."""
    cdef uint64_t head = take(at)
    cdef word code = head & 15, value = head >> 4
    if code == SYMBOL:
        return simple(SYMBOL_TAG, value)
    return slot_argument((FIRST_VECTOR if code == VECTOR else FIRST_INDEX) + value)


cdef Number take_large(Place* at) noexcept nogil:
    cdef uint64_t head = take(at)
    cdef Number number = small_number(0)
    flint.fmpz_set_str(&number.num, <const char*>at[0], 10)
    at[0] += (head >> 4) + 1
    if head & 15 == LARGE_NEGATIVE:
        number_negate(&number)
    return number


cdef inline void put_pending(const Cursor* cursor, word power, Worker w) noexcept nogil:
    w.top[0], w.top[1], w.top[2] = PENDING, 9, power
    memcpy(w.top + 3, &cursor.inner, sizeof(void*))
    memcpy(w.top + 5, &cursor.bindings, sizeof(void*))
    memcpy(w.top + 7, &cursor.at, sizeof(void*))
    w.top += 9


cdef inline const word* take_bound(Cursor* cursor) noexcept nogil:
    return cursor.bindings[take(&cursor.at) >> 4].start


cdef int put_factors(Cursor* cursor, Worker w) except -1 nogil:
    """Append the node at the cursor as raw factors, and move on."""
    cdef Code code = code_at(cursor.at)
    cdef Number number
    cdef word name
    cdef long count
    if code <= NEGATIVE:
        number = small_number(take_integer(&cursor.at))
        put_number(w, &number)
    elif code <= LARGE_NEGATIVE:
        number = take_large(&cursor.at)
        put_number(w, &number)
        number_clear(&number)
    elif code <= INDEX:
        name = take_name(&cursor.at)
        put_power(w, &name, 1)
    elif code == WILDCARD:
        put_raised(take_bound(cursor), 1, w)
    elif code == POWER:
        put_integer_power(cursor, w)
    elif code == SUM:
        put_pending(cursor, 1, w)
        cursor.at = after(cursor.at)
    elif code == PRODUCT or code == MINUS:
        check_limits(w)
        count = take_part_count(take(&cursor.at), &cursor.at)
        if code == MINUS:
            number = small_number(-1)
            put_number(w, &number)
        for _ in range(count):
            put_factors(cursor, w)
    else:
        put_call(cursor, w)
    return 0


cdef int put_call(Cursor* cursor, Worker w) except -1 nogil:
    cdef uint64_t head = take(&cursor.at)
    cdef bint is_function = head & 15 == FUNCTION
    cdef word* function = open_factor(w, w.environment.functions[head >> 4].code if is_function else <word>DELTA)
    cdef void* evaluator = w.environment.functions[head >> 4].evaluator if is_function else NULL
    check_limits(w)
    for _ in range(take_part_count(head, &cursor.at)):
        put_as_argument(cursor, w)
    close_factor(w, function)
    cdef word* replacement = w.top
    if (evaluator != NULL and (<Evaluator>evaluator).immediate
            and (<Evaluator>evaluator).evaluate(function, NULL, &replacement, w) != STAYS):
        move_down(w, function, replacement)
    return 0


cdef int put_as_argument(Cursor* cursor, Worker w) except -1 nogil:
    cdef Code code = code_at(cursor.at)
    cdef word* start = w.top
    cdef Place at = cursor.at
    cdef uint64_t rank
    if code <= NEGATIVE:
        return put_integer_argument(w, take_integer(&cursor.at))
    if SYMBOL <= code <= INDEX:
        put(w, take_name(&cursor.at))
        return 0
    if code == WILDCARD:
        put_argument(w, take_bound(cursor))
        return 0
    if code == FUNCTION:
        rank = take(&at) >> 4
        if take(&at) == 0:
            put(w, simple(FUNCTION_TAG, w.environment.functions[rank].code))
            cursor.at = at
            return 0
    put_factors(cursor, w)
    return collapse_to_argument(start, w)


cdef int put_integer_power(Cursor* cursor, Worker w) except -1 nogil:
    cdef Place base = cursor.at + 1, end = after(base)
    cdef Code code = code_at(base)
    cdef long power = take_integer(&end)
    cdef word* start = w.top
    cdef word* raised
    cdef Number inverse
    cursor.at = base
    if code == SYMBOL:
        put_symbol(w, take(&base) >> 4, power)
    elif code == WILDCARD:
        put_raised(take_bound(cursor), power, w)
    elif code == DOT and code_at(base + 1) == VECTOR and code_at(after(base + 1)) == VECTOR:
        base += 1
        open_factor(w, DOTS)
        put(w, FIRST_VECTOR + <word>(take(&base) >> 4))
        put(w, FIRST_VECTOR + <word>(take(&base) >> 4))
        put(w, power)
        close_factor(w, start)
    elif code == NUMBER and power == -1 and base[0] != 0:
        inverse = Number(1, take_integer(&base))
        put_number(w, &inverse)
    elif power == 1:
        put_factors(cursor, w)
    elif power > 0 and code > LARGE_NEGATIVE:
        put_pending(cursor, power, w)
    elif power != 0:
        put_factors(cursor, w)
        collapse_without_limits(start, w)
        raised = w.top
        put_raised(start, power, w)
        move_down(w, start, raised)
    cursor.at = end
    return 0


cdef int fill(const Hole* hole, Part* part, const Span* bindings, Worker w) except -1 nogil:
    cdef Cursor cursor = Cursor(NULL, part, bindings)
    if part.count:
        cursor.at, cursor.inner = <Place>part.words + 1, part.parts
    else:
        memcpy(&cursor.at, hole.start + 7, sizeof(void*))
    cdef Place end = open_terms(&cursor.at) if code_at(cursor.at) == SUM else cursor.at + 1
    cdef word* start
    while cursor.at < end:
        check_limits(w)
        start = open_filling(hole, w)
        put_factors(&cursor, w)
        close_filling(hole, start, NULL, w)
    return 0


def adopt(size_t address, bytes code):
    """Make the Part at this address read the code, which must need no plan. Its one child serves the inner sums."""
    cdef Part* part = <Part*>address
    part.words, part.parts = <word*>malloc(len(code)), <Part*>calloc(1, sizeof(Part))
    if part.words == NULL or part.parts == NULL:
        fail("Out of memory")
    memcpy(part.words, <const char*>code, len(code))
    part.kind = part.parts.kind = CODED
    part.source = part.parts.source = <void*>fill
    part.count = 1


def decoded(node, make=None):
    """The tree of a coded node, of plain tuples or of `make(kind, value, parts)`. Any other node is its own."""
    if node[0] != "coded":
        return node
    cdef Place at = <Place><const char*><bytes>node[1] + 1
    return take_tree(&at, make)


cdef object take_tree(Place* at, make):
    cdef Code code = code_at(at[0])
    cdef list parts = []
    cdef Place end
    cdef uint64_t head
    cdef Number number
    value = None
    if code <= NEGATIVE:
        value = take_integer(at)
    elif code == SUM:
        end = open_terms(at)
        while at[0] < end:
            parts.append(take_tree(at, make))
    elif code <= LARGE_NEGATIVE:
        number = take_large(at)
        value = integer_to_python(&number.num)
        number_clear(&number)
    else:
        head = take(at)
        value = head >> 4 if code <= FUNCTION else None
        for _ in range(take_part_count(head, at)):
            parts.append(take_tree(at, make))
    return (KINDS[code], value, tuple(parts)) if make is None else make(KINDS[code], value, tuple(parts))
