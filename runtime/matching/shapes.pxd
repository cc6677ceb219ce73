from formc.runtime.core.environment cimport Environment, Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.worker cimport Worker

# What stands in one place among a function's arguments, and the value that goes with it.
cdef enum ItemKind:
    SIMPLE  # the argument
    FIXED  # the words of a composite argument
    ONE  # a wildcard's slot
    NEGATED  # the slot of p in -p?
    NESTED  # a product with wildcards, as in f(g(x?))
    FIELD  # a slot
    VARYING  # a slot beyond the wildcards, which holds the value of a formula with $-variables


cdef class Argument:
    cdef ItemKind kind
    cdef object value
    cdef tuple key
    cdef long weight


cdef class CallShape:
    cdef word code  # for a wildcard, that of the name it borrows
    cdef int slot  # or -1
    cdef Symmetry symmetry
    cdef list arguments
    cdef tuple key


# An entry is (minus the code of its factor, operand, operand, power, the power's slot or -1), and an operand is
# (sort key, name, slot or -1). The power beside a slot is its sign.
cdef class ProductShape:
    cdef list calls, entries
    cdef dict powers
    cdef object numerator, denominator
    cdef bint impossible  # nothing matches it, as with f(x?+1)
    cdef bint has_gamma  # a string is one call for each matrix

    cdef int finish(self) except -1
    cdef int reduce(self) except -1
    cdef long weight(self) except -1


# ShapeReader(wildcards, worker)
cdef class ShapeReader:
    cdef tuple wildcards
    cdef Worker worker
    cdef Environment environment
    cdef list varying  # the nodes of the VARYING items
    cdef list unknown  # nodes with $-variables that decide the shape itself; with any, the shape is void

    cdef ProductShape read(self, node)
    cdef str kind_of(self, node)
    cdef bint is_dot(self, node) except -1
    cdef word wildcard_code(self, node) except -1
    cdef tuple operand(self, ProductShape product, node)
    cdef int add(self, ProductShape product, node, power) except -1
    cdef int add_once(self, ProductShape product, node) except -1
    cdef int add_evaluated(self, ProductShape product, node, power) except -1
    cdef int add_power(self, ProductShape product, node, power) except -1
    cdef int add_entry(self, ProductShape product, node, power, int power_slot) except -1
    cdef int add_pair(self, ProductShape product, tuple parts) except -1
    cdef int add_call(self, ProductShape product, word code, int slot, tuple parts) except -1
    cdef Argument argument(self, node)
    cdef Argument nested_argument(self, node)


cpdef bint contains(node, tuple kinds) except -1
