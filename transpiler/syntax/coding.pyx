"""Plain terms as bytes, which take less room than their text where Nodes take thirty times more.

Plain are numbers, names, the program's own functions, and sums, products and powers of those. They are coded straight
from the text, to the tree that the grammar would give. Anything else, and every error, is left to the grammar.

A coded Node's value is one byte of flags and then a node. A node starts with a number, `payload << 4 | Code`, and its
parts follow. Numbers take seven bits a byte, lowest first. `runtime/algebra/coded.pyx` reads all this. The Node's
parts stand in for the functions in it, so that what looks for one need not read the bytes.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.math cimport pow
from libc.stdint cimport uint32_t
from libc.string cimport memcmp, memcpy, memmove

from formc.transpiler.records cimport kind_of, record3, value_of
from formc.transpiler.syntax.scanner cimport characters, end_of_name, is_digit, shared_name

from formc.transpiler.builtins import FUNCTIONS
from formc.transpiler.ir.nodes import DELTA, FIRST_USER_FUNCTION, GAMMA, LEVI_CIVITA, Node

cdef enum Code:
    NUMBER, NEGATIVE  # payload: the size
    LARGE, LARGE_NEGATIVE  # payload: the count of decimal digits, which follow with a zero byte
    SYMBOL, VECTOR, INDEX  # payload: the rank
    WILDCARD  # of a symbol; payload: the slot
    FUNCTION  # payload: the rank; then the count of arguments
    SUM  # then four bytes with the size of its terms
    PRODUCT  # payload: the count of factors
    MINUS, POWER, DOT, COMPONENT

cdef enum:
    NEEDS_PLAN = 1  # a flag: it is not for reading term by term
    HAS_WILDCARDS = 2  # the other
    MOST_PRODUCTS = 1000  # of one term; more are worth a plan
    RUN = 4096  # bytes
    LONGEST_TERM = 1 << 20  # characters; the sums in a longer one get runs of their own
    MOST_DIGITS = 18

# The built-in functions that mean the same wherever they stand.
cdef frozenset PLAIN_BUILT_INS = frozenset(
    (DELTA, GAMMA, LEVI_CIVITA, *range(FUNCTIONS["sqrt_"].rank, FUNCTIONS["lin_"].rank + 1)))

cdef long first_user_function = FIRST_USER_FUNCTION, delta = DELTA
cdef object NodeType = Node
cdef tuple any_arguments = (Node("number", 0),)


cdef inline size_t number_end(const unsigned char* data, size_t place) noexcept:
    while data[place] & 128:
        place += 1
    return place + 1


cdef inline unsigned long payload_at(const unsigned char* data, size_t place) noexcept:
    cdef unsigned long number = 0
    cdef size_t end = number_end(data, place)
    while end > place:
        end -= 1
        number = number << 7 | data[end] & 127
    return number >> 4


@cython.no_gc
cdef class Coder:
    def __cinit__(self, str source, Builder builder):
        self.source, self.text, self.builder = source, characters(source), builder

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef Py_ssize_t add_runs(self, list terms, Py_ssize_t at) except -1:
        cdef size_t size
        cdef bint is_plain = True
        while is_plain:
            self.size = size = 0
            while is_plain and size < RUN:
                self.at, self.limit = at, at + LONGEST_TERM
                is_plain = self.text[at] in b"+-" and self.read_term() > 0 and (
                    self.at == len(self.source) or self.text[self.at] in b"+-,)]")
                if is_plain:
                    at, size = self.at, self.size
            if size:
                self.size = size
                self.close_sum(0)
                terms.append(self.finish())
        return at

    cdef object whole(self):
        self.limit = LONGEST_TERM
        if not self.read_sum() or self.at < len(self.source) or self.data[0] & 15 < FUNCTION:
            return None
        return self.finish()

    cdef object finish(self):
        self.insert(0, self.flags)
        stand_ins = tuple(self.functions.values()) if self.functions else ()
        self.flags, self.functions = 0, None
        return record3(NodeType, "coded", (<char*>self.data)[:self.size], stand_ins)

    cdef int reserve(self, size_t more) except -1:
        cdef void* grown
        if self.size + more > self.capacity:
            grown = PyMem_Realloc(self.data, 2 * self.capacity + more + 256)
            if grown == NULL:
                raise MemoryError()
            self.data, self.capacity = <unsigned char*>grown, 2 * self.capacity + more + 256
        return 0

    cdef int insert(self, size_t place, unsigned long number, size_t room=0) except -1:
        """A number, and so many bytes of room after it."""
        cdef size_t length = 1
        while length < 10 and number >> 7 * length:
            length += 1
        self.reserve(length + room)
        if place < self.size:
            memmove(self.data + place + length + room, self.data + place, self.size - place)
        self.size += length + room
        for _ in range(length):
            self.data[place] = number & 127 | (128 if number > 127 else 0)
            place, number = place + 1, number >> 7
        return 0

    cdef int close_sum(self, size_t start) except -1:
        cdef uint32_t size = self.size - start
        self.insert(start, SUM, sizeof(uint32_t))
        memcpy(self.data + start + 1, &size, sizeof(uint32_t))
        return 0

    cdef int negate(self, size_t start) except -1:
        if self.data[start] & 15 <= LARGE_NEGATIVE:
            self.data[start] ^= self.data[start] != 0
        elif self.data[start] == MINUS:
            self.size -= 1
            memmove(self.data + start, self.data + start + 1, self.size - start)
        else:
            self.insert(start, MINUS)
        return 0

    cdef double read_sum(self) except -1:
        cdef size_t start = self.size
        cdef double total = self.read_term(), count
        if not total or self.text[self.at] not in b"+-":
            return total
        while self.text[self.at] in b"+-":
            count = self.read_term()
            if not count:
                return 0
            total += count
        self.close_sum(start)
        return total

    cdef double read_term(self) except -1:
        """With its signs, which go into a leading number where there is one."""
        cdef size_t start = self.size, previous = start, factor
        cdef bint negative = False, divides
        cdef long factors = 1
        while self.text[self.at] in b"+-":
            negative ^= self.text[self.at] == c"-"
            self.at += 1
        cdef double total = self.read_power(False), count
        while total and self.text[self.at] in b"*/":
            divides = self.text[self.at] == c"/"
            self.at += 1
            if divides and self.size == start + 1 and self.data[start] == 1 << 4 | NUMBER:
                self.size, factors = start, 0
            factor = self.size
            count = self.read_power(divides)
            if count > 1 and total > 1 and (count * total > MOST_PRODUCTS or (  # the runtime joins equal neighbours
                    factor - previous == self.size - factor
                    and memcmp(self.data + previous, self.data + factor, factor - previous) == 0)):
                self.flags |= NEEDS_PLAN
            total, previous, factors = total * count if count else 0, factor, factors + 1
        if not total:
            return 0
        if negative and factors > 1 and self.data[start] & 15 <= LARGE_NEGATIVE:
            self.negate(start)
            negative = False
        if factors > 1:
            self.insert(start, factors << 4 | PRODUCT)
        if negative:
            self.negate(start)
        return total

    cdef double read_power(self, bint divides) except -1:
        cdef size_t base = self.size, exponent
        cdef double count = self.read_primary()
        cdef const unsigned char* here = self.text + self.at
        if not count or self.at > self.limit:
            return 0
        exponent = self.size
        if here[0] == c"^" or here[0] == c"*" and here[1] == c"*":
            self.at += 1 if here[0] == c"^" else 2
            if self.text[self.at] == c"-":
                divides = not divides
                self.at += 1
            return self.read_primary() and self.raise_to(base, exponent, count, divides)
        if not divides:
            return count
        if self.data[base] == MINUS or self.data[base] == POWER:
            return 0
        self.insert(exponent, 1 << 4 | NUMBER)
        return self.raise_to(base, exponent, count, True)

    cdef double raise_to(self, size_t base, size_t exponent, double count, bint negated) except -1:
        cdef int code = self.data[base] & 15
        if code == INDEX or self.data[base] == 0 or code == FUNCTION and self.data[number_end(self.data, base)] == 0:
            return 0
        if negated:
            self.negate(exponent)
        cdef unsigned long power = payload_at(self.data, exponent)
        if self.data[exponent] & 15 > NEGATIVE or power >> 31:
            self.flags |= NEEDS_PLAN
            count = 1
        elif count > 1:
            count = pow(count, power) if self.data[exponent] & 15 == NUMBER else 1
            self.flags |= NEEDS_PLAN if count > MOST_PRODUCTS else 0
        self.insert(base, POWER)
        return count

    cdef double read_primary(self) except -1:
        cdef size_t start = self.size
        cdef double count
        if is_digit(self.text[self.at]):
            return self.read_number()
        if self.text[self.at] == c"(":
            self.at += 1
            count = self.read_sum()
            if not count or self.text[self.at] != c")":
                return 0
            self.at += 1
            return count
        cdef int code = self.read_name()
        if code == FUNCTION:
            return self.read_call(payload_at(self.data, start))
        if code != VECTOR or self.text[self.at] not in b".(":
            return code >= 0
        self.at += 1
        if self.text[self.at - 1] == c".":
            self.insert(start, DOT)
            return self.read_name() == VECTOR
        self.insert(start, COMPONENT)
        code = self.read_name()
        if code != VECTOR and code != INDEX or self.text[self.at] != c")":
            return 0
        self.at += 1
        return 1

    cdef double read_number(self) except -1:
        cdef Py_ssize_t start = self.at
        cdef unsigned long value = 0
        while is_digit(self.text[self.at]):
            value = 10 * value + (self.text[self.at] - c"0")
            self.at += 1
        cdef size_t digits = self.at - start
        if digits <= MOST_DIGITS:
            self.insert(self.size, value << 4 | NUMBER)
            return 1
        self.insert(self.size, digits << 4 | LARGE, digits + 1)
        memcpy(self.data + self.size - digits - 1, self.text + start, digits)
        self.data[self.size - 1] = 0
        return self.text[start] != c"0"

    cdef int read_name(self) except -2:
        """Returns its Code, or -1."""
        cdef Py_ssize_t start = self.at
        self.at = end_of_name(self.text, start, len(self.source))
        name = shared_name(self.source, self.text, start, self.at)
        leaf = self.builder.bound.get(name) if self.builder.bound else None
        if leaf is not None:
            if self.builder.pattern.wildcards[value_of(leaf)].kind != "symbol":
                return -1
            self.flags |= HAS_WILDCARDS
            self.insert(self.size, <long>value_of(leaf) << 4 | WILDCARD)
            return WILDCARD
        leaf = self.builder.leaves.get(name)
        cdef str kind = "" if leaf is None else kind_of(leaf)
        cdef int code = (
            SYMBOL if kind == "symbol" else FUNCTION if kind == "function" else VECTOR if kind == "vector"
            else INDEX if kind == "index" else -1)
        if code >= 0:
            self.insert(self.size, <long>value_of(leaf) << 4 | code)
        return code

    cdef double read_call(self, long rank) except -1:
        """A function's name has been read, and its arguments may follow."""
        cdef size_t first = self.size, argument
        cdef long count = 0
        cdef bint is_tensor = rank in self.builder.tensors
        if rank < first_user_function and rank not in PLAIN_BUILT_INS:
            return 0
        while self.text[self.at] == (c"," if count else c"("):
            self.at, argument, count = self.at + 1, self.size, count + 1
            if not self.read_sum() or is_tensor and not self.is_slot(argument):
                return 0
        if count and (self.text[self.at] != c")" or rank == delta and count != 2):
            return 0
        self.at += count > 0
        self.insert(first, count)
        self.note_function(rank, count > 0)
        return 1

    cdef int note_function(self, long rank, bint has_arguments) except -1:
        key = rank if has_arguments else ~rank
        if self.functions is None:
            self.functions = {}
        if key not in self.functions:
            self.functions[key] = record3(NodeType, "function", rank, any_arguments if has_arguments else ())
        return 0

    cdef bint is_slot(self, size_t place) except -1:
        cdef int code = self.data[place] & 15
        if code == NUMBER:
            return payload_at(self.data, place) <= self.builder.scope.names.highest_fixed_index
        return code == VECTOR or code == INDEX
