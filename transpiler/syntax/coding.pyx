"""Formulas as bytes, which take less room than their text where Nodes take thirty times more.

A coded Node's value is one byte of flags and then a node. A node starts with a number, `payload << 4 | Code`, and its
parts follow. Numbers take seven bits a byte, lowest first. `runtime/algebra/coded.pyx` reads all this.

The Node's parts stand in for the functions in it, so that what looks for one need not read the bytes.
"""

cimport cython
from cpython.long cimport PyLong_AsLongAndOverflow
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.math cimport pow
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from formc.transpiler.records cimport kind_of, parts_of, record3, value_of

from formc.transpiler.builtins import FUNCTIONS, GENERATED_INDEX
from formc.transpiler.ir.nodes import DELTA, FIRST_USER_FUNCTION, GAMMA, LEVI_CIVITA, Node

cdef enum Code:
    NUMBER, NEGATIVE  # payload: the size
    LARGE  # payload: twice the count of 64-bit limbs, plus one if negative; then the limbs
    SYMBOL, VECTOR, INDEX, CHIRALITY, WILDCARD, FIELD  # payload: the value
    FUNCTION  # payload: the rank; then the count of arguments
    SUM  # then four bytes with the size of its terms
    PRODUCT  # payload: the count of factors
    MINUS, POWER, DOT, COMPONENT

cdef enum:
    NEEDS_PLAN = 1  # the flag: it has wildcards, or else is not for reading term by term
    MOST_PRODUCTS = 1000  # of one term; more are worth a plan
    MOST_BYTES = 1 << 30

cdef dict CODES = {
    "number": NUMBER, "symbol": SYMBOL, "vector": VECTOR, "index": INDEX, "chirality": CHIRALITY, "wildcard": WILDCARD,
    "field": FIELD, "function": FUNCTION, "sum": SUM, "product": PRODUCT, "minus": MINUS, "power": POWER, "dot": DOT,
    "component": COMPONENT,
}

# The built-in functions that mean the same wherever they stand.
cdef frozenset PLAIN_BUILT_INS = frozenset(
    (DELTA, GAMMA, LEVI_CIVITA, *range(FUNCTIONS["sqrt_"].rank, FUNCTIONS["lin_"].rank + 1)))

cdef long first_user_function = FIRST_USER_FUNCTION, generated_index = GENERATED_INDEX.rank
cdef str NUMBER_KIND = "number", SYMBOL_KIND = "symbol", POWER_KIND = "power"
cdef object NodeType = Node
cdef tuple any_arguments = (Node("number", 0),)


cdef inline int code_of(str kind) except -2:
    """Or -1. Kinds are interned strings, so the commonest need no look-up."""
    if kind is NUMBER_KIND:
        return NUMBER
    return SYMBOL if kind is SYMBOL_KIND else POWER if kind is POWER_KIND else CODES.get(kind, -1)


@cython.final
@cython.no_gc
cdef class Coder:
    """The methods that take a node return how many terms it may give at most, or 0 if it cannot be coded."""

    cdef unsigned char* data
    cdef size_t size, capacity
    cdef int flags
    cdef dict functions  # their stand-ins

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef inline int reserve(self, size_t more) except -1:
        cdef void* grown
        if self.size + more > self.capacity:
            grown = PyMem_Realloc(self.data, 2 * self.capacity + more + 256)
            if grown == NULL:
                raise MemoryError()
            self.data, self.capacity = <unsigned char*>grown, 2 * self.capacity + more + 256
        return 0

    cdef inline int put(self, uint64_t number) except -1:
        self.reserve(16)
        while number >= 128:
            self.data[self.size] = number & 127 | 128
            self.size += 1
            number >>= 7
        self.data[self.size] = number
        self.size += 1
        return 0

    cdef int start(self) except -1:
        self.size, self.flags, self.functions = 0, 0, None
        return self.put(0)

    cdef object finish(self):
        self.data[0] = self.flags
        stand_ins = tuple(self.functions.values()) if self.functions else ()
        return record3(NodeType, "coded", (<char*>self.data)[:self.size], stand_ins)

    cdef size_t open_sum(self) except 0:
        self.put(SUM)
        self.size += sizeof(uint32_t)
        return self.size

    cdef void close_sum(self, size_t start) noexcept:
        cdef uint32_t size = self.size - start
        memcpy(self.data + start - sizeof(uint32_t), &size, sizeof(uint32_t))

    cdef double add(self, node) except -1:
        cdef int code = code_of(kind_of(node))
        if code < 0 or self.size > MOST_BYTES or code == INDEX and value_of(node) == generated_index:
            return 0
        if code == NUMBER:
            return self.add_number(value_of(node))
        if code <= FIELD:
            self.put(<uint64_t>value_of(node) << 4 | code)
            self.flags |= NEEDS_PLAN if code >= WILDCARD else 0
            return 1
        if code == FUNCTION:
            return self.add_function(value_of(node), parts_of(node))
        if code == SUM:
            return self.add_sum(parts_of(node))
        if code == POWER:
            return self.add_power(parts_of(node)[0], parts_of(node)[1])
        self.put(<uint64_t>len(parts_of(node)) << 4 | code if code == PRODUCT else code)
        return self.add_factors(parts_of(node))

    cdef double add_number(self, value) except -1:
        cdef int overflow
        cdef long small = PyLong_AsLongAndOverflow(value, &overflow)
        if not overflow and -(1L << 59) < small < 1L << 59:
            self.put(small << 4 | NUMBER if small >= 0 else -small << 4 | NEGATIVE)
            return 1
        cdef size_t limbs = (value.bit_length() + 63) // 64
        cdef bytes digits = abs(value).to_bytes(8 * limbs, "little")
        self.put((2 * limbs + <bint>(value < 0)) << 4 | LARGE)
        self.reserve(len(digits))
        memcpy(self.data + self.size, <const char*>digits, len(digits))
        self.size += len(digits)
        return 1

    cdef double add_function(self, rank, tuple arguments) except -1:
        if <long>rank < first_user_function and rank not in PLAIN_BUILT_INS:
            return 0
        self.put(<uint64_t>rank << 4 | FUNCTION)
        self.put(len(arguments))
        for argument in arguments:
            if not self.add(argument):
                return 0
        key = rank if arguments else ~rank
        if self.functions is None:
            self.functions = {}
        if key not in self.functions:
            self.functions[key] = record3(NodeType, "function", rank, any_arguments if arguments else ())
        return 1

    cdef double add_sum(self, tuple terms) except -1:
        cdef size_t start = self.open_sum()
        cdef double total = 0, count
        for term in terms:
            count = self.add(term)
            if count == 0:
                return 0
            total += count
        self.close_sum(start)
        return total

    cdef double add_factors(self, tuple factors) except -1:
        cdef double total = 1, count
        cdef size_t previous = self.size, start
        for factor in factors:
            start = self.size
            count = self.add(factor)
            if count == 0:
                return 0
            if count > 1 and total > 1 and (count * total > MOST_PRODUCTS or self.repeats(previous, start)):
                self.flags |= NEEDS_PLAN
            total, previous = total * count, start
        return total

    cdef bint repeats(self, size_t previous, size_t start) noexcept:
        """The runtime takes (a+b)*(a+b) as a power."""
        cdef size_t size = self.size - start
        return start - previous == size and memcmp(self.data + previous, self.data + start, size) == 0

    cdef double add_power(self, base, exponent) except -1:
        self.put(POWER)
        cdef double count = self.add(base)
        if count == 0 or not self.add(exponent):
            return 0
        cdef int overflow = kind_of(exponent) != "number"
        cdef long power = 0 if overflow else PyLong_AsLongAndOverflow(value_of(exponent), &overflow)
        if overflow or not -0x7FFFFFFF <= power <= 0x7FFFFFFF:
            self.flags |= NEEDS_PLAN
            return 1
        if count > 1:
            count = pow(count, max(power, 0))
            self.flags |= NEEDS_PLAN if count > MOST_PRODUCTS else 0
        return count


cdef int code_terms(list terms, Py_ssize_t first) except -1:
    cdef Coder coder = Coder.__new__(Coder)
    cdef list runs = []
    cdef size_t start, size
    cdef Py_ssize_t at = first
    while at < len(terms):
        coder.start()
        start = size = coder.open_sum()
        while at < len(terms) and coder.add(terms[at]):
            at, size = at + 1, coder.size
        if size > start:
            coder.size = size
            coder.close_sum(start)
            runs.append(coder.finish())
        runs += terms[at:at + 1]
        at += 1
    terms[first:] = runs
    return 0


cpdef object coded(object formula):
    if not parts_of(formula):
        return formula
    cdef Coder coder = Coder.__new__(Coder)
    coder.start()
    return coder.finish() if coder.add(formula) else formula
