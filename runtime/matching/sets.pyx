"""Membership of listed sets, ranges and the built-in sets."""

from formc.runtime.core.environment cimport Environment
from formc.runtime.core.terms cimport (
    FIRST_DUMMY, INDEX, INTEGER, MINUS_VECTOR, SYMBOL, VECTOR, is_number, read_integer, simple, tag_of, value_of,
)

from formc.runtime.errors import StatementError

cdef long UNBOUNDED = 1L << 61

cdef enum:
    FEW = 24

BUILT_IN = {
    "int_": (INTEGERS, -UNBOUNDED, UNBOUNDED), "pos_": (INTEGERS, 1, UNBOUNDED), "pos0_": (INTEGERS, 0, UNBOUNDED),
    "neg_": (INTEGERS, -UNBOUNDED, -1), "neg0_": (INTEGERS, -UNBOUNDED, 0), "even_": (EVEN, 0, 0),
    "odd_": (ODD, 0, 0), "number_": (NUMBERS, 0, 0), "symbol_": (ALL_SYMBOLS, 0, 0),
    "fixed_": (FIXED_INDICES, 0, 0), "index_": (ALL_INDICES, 0, 0), "dummyindices_": (DUMMY_INDICES, 0, 0),
    "vector_": (ALL_VECTORS, 0, 0),
}


cdef word element_argument(node, Environment environment) except 0:
    cdef bint negated = node[0] == "minus"
    cdef word argument = environment.simple_argument(node[2][0] if negated else node)
    if negated and tag_of(argument) == VECTOR:
        return simple(MINUS_VECTOR, value_of(argument))
    if negated and tag_of(argument) == INTEGER:
        return simple(INTEGER, -value_of(argument))
    if negated or argument == 0:
        raise StatementError("A set element that is not a name or a small integer is not supported")
    return argument


cdef long search(const word* elements, long size, word argument) noexcept nogil:
    cdef const word* order = elements + size
    cdef long low = 0, high = size
    while low < high:
        if elements[order[(low + high) // 2]] < argument:
            low = (low + high) // 2 + 1
        else:
            high = (low + high) // 2
    return order[low] + 1 if low < size and elements[order[low]] == argument else 0


cdef class Members:
    def __init__(self, declared, Environment environment):
        cdef word argument
        self.fixed_indices = environment.fixed_indices
        if declared.builtin:
            if declared.name.lower() not in BUILT_IN:
                raise StatementError(f"The set {declared.name} is not supported")
            self.kind, self.lowest, self.highest = BUILT_IN[declared.name.lower()]
        elif declared.bounds:
            self.kind, self.lowest, self.highest = INTEGERS, -UNBOUNDED, UNBOUNDED
            for comparison, value in declared.bounds:
                value = max(-UNBOUNDED, min(value, UNBOUNDED))
                if comparison.startswith(">"):
                    self.lowest = max(self.lowest, value + (comparison == ">"))
                else:
                    self.highest = min(self.highest, value - (comparison == "<"))
        else:
            elements = [element_argument(node, environment) for node in declared.elements if node[0] != "wildcard"]
            self.kind, self.size = LISTED, len(elements)
            if self.size > FEW:  # their positions follow them, in the order of their values
                elements += sorted(range(self.size), key=elements.__getitem__)
            self.listed = b"".join([(<char*>&argument)[:sizeof(word)] for argument in elements])
            self.elements = <const word*><const char*>self.listed

    cdef long position(self, const word* argument) noexcept nogil:
        cdef word tag = tag_of(argument[0])
        cdef long value, place
        if self.kind == LISTED:
            if self.size > FEW:
                return search(self.elements, self.size, argument[0])
            for place in range(self.size):
                if self.elements[place] == argument[0]:
                    return place + 1
            return 0
        if self.kind == INTEGERS:
            return read_integer(argument, &value) and self.lowest <= value <= self.highest
        if self.kind == EVEN or self.kind == ODD:
            return read_integer(argument, &value) and value & 1 == (self.kind == ODD)
        if self.kind == NUMBERS:
            return is_number(argument)
        if self.kind == ALL_SYMBOLS:
            return tag == SYMBOL
        if self.kind == ALL_VECTORS:
            return tag == VECTOR
        if self.kind == DUMMY_INDICES:
            return tag == INDEX and value_of(argument[0]) >= FIRST_DUMMY
        if tag == INTEGER:
            return 0 <= value_of(argument[0]) <= self.fixed_indices
        return self.kind == ALL_INDICES and tag == INDEX
