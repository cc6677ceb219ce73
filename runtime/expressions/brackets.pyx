"""Parting a term into what stands outside its bracket and what stands inside."""

from libc.stdint cimport uint64_t
from libc.string cimport memmove

from formc.runtime.core.environment cimport Environment
from formc.runtime.core.terms cimport (
    DELTA, DELTAS, DOTS, FUNCTION, LOOSE, NONCOMMUTING, SYMBOL, SYMBOLS, TENSOR, VECTOR, contents,
    factor_end, is_function, simple, slot_argument, tag_of,
)

from formc.runtime.errors import StatementError


def listed_pairs(nodes, Environment environment):
    """A dot product is its two vectors; any other object is its simple argument and a zero."""
    for node in nodes:
        if node.kind == "set":
            yield from listed_pairs([part for part in node.value.elements if part.kind != "number"], environment)
        elif node.kind == "dot":
            yield tuple(sorted([environment.simple_argument(part) for part in node.parts]))
        elif node.kind != "number" and environment.simple_argument(node):
            yield environment.simple_argument(node), 0
        else:
            raise StatementError("Illegal object in a bracket statement")


cdef bytes as_bytes(word value):
    return (<char*>&value)[:sizeof(word)]


cdef class Bracketing:
    def __init__(self, nodes, Environment environment not None, bint anti=False):
        pairs = sorted(set(listed_pairs(nodes, environment)))
        self.nodes, self.anti, self.count = tuple(nodes), anti, len(pairs)
        self.listed = b"".join([as_bytes(value) for pair in pairs for value in pair])
        self.pairs = <const word*><const char*>self.listed
        for rank in range(<int>sizeof(self.takes_symbol)):
            self.takes_symbol[rank] = is_listed(self, simple(SYMBOL, rank), 0) != anti

    def __eq__(self, other):
        return isinstance(other, Bracketing) and (self.listed, self.anti) == ((<Bracketing>other).listed, other.anti)

    def __hash__(self):
        return hash(self.listed)

    cdef bint lists(self, word first, word second) noexcept nogil:
        return is_listed(self, first, second)

    cdef int split(self, const Term* term, Span* outside, Span* inside, Worker w) except -1 nogil:
        self.divide(term, w.environment.polyfun, w.top, outside, inside)
        w.top = copy(<word*>outside.end, inside.start, inside.end)
        inside[0] = Span(outside.end, w.top)
        return 0

    cdef void divide(self, const Term* term, word polyfun, word* room, Span* outside, Span* inside) noexcept nogil:
        # Non-commuting functions cannot pass each other, so the last one outside takes along those before it;
        # in an AntiBracket, the first one inside takes along those after it.
        cdef const word* taken = term.body
        cdef const word* factor = term.body
        cdef word* spare = room + (term.end - term.body) + 4
        cdef word* ends[2]  # of the inside and the outside
        ends[0], ends[1] = spare, room
        while factor < term.end and factor[0] & NONCOMMUTING:
            if function_is_outside(self, factor, polyfun) and (taken == factor or not self.anti):
                taken = factor_end(factor)
            factor = factor_end(factor)
        if factor != term.body:
            ends[0], ends[1] = copy(spare, taken, factor), copy(room, term.body, taken)
        while factor < term.end:
            deal(self, factor, ends, polyfun)
            factor = factor_end(factor)
        outside[0], inside[0] = Span(room, ends[1]), Span(spare, ends[0])


cdef inline word* copy(word* out, const word* start, const word* end) noexcept nogil:
    memmove(out, start, (end - start) * sizeof(word))
    return out + (end - start)


cdef inline bint is_listed(Bracketing bracketing, word first, word second) noexcept nogil:
    cdef size_t low = 0, high = bracketing.count, middle
    cdef const word* pair
    while low < high:
        middle = (low + high) // 2
        pair = bracketing.pairs + 2 * middle
        if pair[0] == first and pair[1] == second:
            return True
        if pair[0] < first or pair[0] == first and pair[1] < second:
            low = middle + 1
        else:
            high = middle
    return False


cdef bint function_is_outside(Bracketing bracketing, const word* function, word polyfun) noexcept nogil:
    cdef word position
    if function[0] == polyfun:
        return False
    if is_listed(bracketing, simple(FUNCTION, function[0]), 0):
        return not bracketing.anti
    if function[0] & TENSOR:
        for position in range(2, function[1]):
            if tag_of(function[position]) == VECTOR and is_listed(bracketing, function[position], 0):
                return not bracketing.anti
    return bracketing.anti


cdef inline bint entry_is_listed(Bracketing bracketing, word code, const word* entry) noexcept nogil:
    if code == SYMBOLS:
        return is_listed(bracketing, simple(SYMBOL, entry[0]), 0)
    if code == DELTAS:
        return is_listed(bracketing, simple(FUNCTION, DELTA), 0)
    if code == DOTS:
        return (is_listed(bracketing, simple(VECTOR, entry[0]), 0)
                or is_listed(bracketing, simple(VECTOR, entry[1]), 0)
                or is_listed(bracketing, simple(VECTOR, entry[0]), simple(VECTOR, entry[1])))
    return is_listed(bracketing, slot_argument(entry[0]), 0)


cdef inline const word* deal_first_symbols(Bracketing bracketing, const word* entry, const word* end, word** ends
                                           ) noexcept nogil:
    """Each is written to both sides, and kept on one: that needs no branch."""
    cdef word* inside = ends[0]
    cdef word* outside = ends[1]
    cdef size_t taken
    while entry < end and entry[0] < <word>sizeof(bracketing.takes_symbol):
        taken = 2 * bracketing.takes_symbol[entry[0]]
        (<uint64_t*>inside)[0] = (<uint64_t*>outside)[0] = (<const uint64_t*>entry)[0]
        inside, outside, entry = inside + 2 - taken, outside + taken, entry + 2
    ends[0], ends[1] = inside, outside
    return entry


cdef inline void deal(Bracketing bracketing, const word* factor, word** ends, word polyfun) noexcept nogil:
    """Append a function, or each entry of another factor, to its side."""
    cdef const word* entry = contents(factor)
    cdef word size = 3 if factor[0] == DOTS else 1 if factor[0] == LOOSE else 2
    cdef word* starts[2]
    cdef int side
    if is_function(factor[0]):
        side = function_is_outside(bracketing, factor, polyfun)
        ends[side] = copy(ends[side], factor, factor_end(factor))
        return
    for side in range(2):
        starts[side] = ends[side]
        ends[side] += 2
    if factor[0] == SYMBOLS:
        entry = deal_first_symbols(bracketing, entry, factor_end(factor), ends)
    while entry < factor_end(factor):
        side = entry_is_listed(bracketing, factor[0], entry) != bracketing.anti
        ends[side][0], ends[side][1], ends[side][2] = entry[0], entry[size >> 1], entry[size - 1]
        ends[side] += size
        entry += size
    for side in range(2):
        starts[side][0], starts[side][1] = factor[0], <word>(ends[side] - starts[side])
        if starts[side][1] == 2:
            ends[side] = starts[side]
