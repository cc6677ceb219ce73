"""Parting a term into what stands outside its bracket and what stands inside."""

from formc.runtime.core.environment cimport Environment
from formc.runtime.core.terms cimport (
    DELTA, DELTAS, DOTS, FUNCTION, LOOSE, NONCOMMUTING, SYMBOL, SYMBOLS, TENSOR, VECTOR, contents,
    factor_end, is_function, simple, slot_argument, tag_of,
)
from formc.runtime.core.worker cimport close_factor, open_factor, put_words

from struct import pack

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


cdef class Bracketing:
    def __init__(self, nodes, Environment environment not None, bint anti=False):
        pairs = sorted(set(listed_pairs(nodes, environment)))
        self.nodes, self.anti, self.count = tuple(nodes), anti, len(pairs)
        self.listed = pack(f"{2 * len(pairs)}i", *[value for pair in pairs for value in pair])
        self.pairs = <const word*><const char*>self.listed

    def __eq__(self, other):
        return isinstance(other, Bracketing) and (self.listed, self.anti) == ((<Bracketing>other).listed, other.anti)

    def __hash__(self):
        return hash(self.listed)

    cdef bint lists(self, word first, word second) noexcept nogil:
        cdef size_t low = 0, high = self.count, middle
        cdef const word* pair
        while low < high:
            middle = (low + high) // 2
            pair = self.pairs + 2 * middle
            if pair[0] == first and pair[1] == second:
                return True
            if pair[0] < first or pair[0] == first and pair[1] < second:
                low = middle + 1
            else:
                high = middle
        return False

    cdef int split(self, const Term* term, Span* outside, Span* inside, Worker w) except -1 nogil:
        # Non-commuting functions cannot pass each other, so the last one outside takes along those before it;
        # in an AntiBracket, the first one inside takes along those after it.
        cdef const word* taken = term.body
        cdef const word* factor = term.body
        while factor < term.end and factor[0] & NONCOMMUTING:
            if function_is_outside(self, factor, w) and (taken == factor or not self.anti):
                taken = factor_end(factor)
            factor = factor_end(factor)
        outside.start = w.top
        put_words(w, term.body, taken)
        put_side(self, factor, term.end, True, w)
        outside.end = inside.start = w.top
        put_words(w, taken, factor)
        put_side(self, factor, term.end, False, w)
        inside.end = w.top
        return 0


cdef bint function_is_outside(Bracketing bracketing, const word* function, Worker w) noexcept nogil:
    cdef word position
    if function[0] == w.environment.polyfun:
        return False
    if bracketing.lists(simple(FUNCTION, function[0]), 0):
        return not bracketing.anti
    if function[0] & TENSOR:
        for position in range(2, function[1]):
            if tag_of(function[position]) == VECTOR and bracketing.lists(function[position], 0):
                return not bracketing.anti
    return bracketing.anti


cdef inline bint entry_is_listed(Bracketing bracketing, word code, const word* entry) noexcept nogil:
    if code == SYMBOLS:
        return bracketing.lists(simple(SYMBOL, entry[0]), 0)
    if code == DELTAS:
        return bracketing.lists(simple(FUNCTION, DELTA), 0)
    if code == DOTS:
        return (bracketing.lists(simple(VECTOR, entry[0]), 0) or bracketing.lists(simple(VECTOR, entry[1]), 0)
                or bracketing.lists(simple(VECTOR, entry[0]), simple(VECTOR, entry[1])))
    return bracketing.lists(slot_argument(entry[0]), 0)


cdef void put_side(Bracketing bracketing, const word* factor, const word* end, bint outside, Worker w) noexcept nogil:
    cdef const word* entry
    cdef word* block
    cdef word size
    while factor < end:
        if is_function(factor[0]):
            if function_is_outside(bracketing, factor, w) == outside:
                put_words(w, factor, factor_end(factor))
        else:
            size = 3 if factor[0] == DOTS else 1 if factor[0] == LOOSE else 2
            block = open_factor(w, factor[0])
            entry = contents(factor)
            while entry < factor_end(factor):
                if (entry_is_listed(bracketing, factor[0], entry) != bracketing.anti) == outside:
                    w.top[0], w.top[1], w.top[2] = entry[0], entry[size // 2], entry[size - 1]
                    w.top += size
                entry += size
            close_factor(w, block)
            if block[1] == 2:
                w.top = block
        factor = factor_end(factor)
