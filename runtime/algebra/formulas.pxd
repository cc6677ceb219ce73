# A Node of the IR, ready to be evaluated: a right-hand side, a table's element, a statement's operand.
#
# `bindings` has one Span of arguments for each wildcard slot, or is NULL if there are none. A wildcard's
# value is the argument that it stands for: a simple one for a name or an integer (FUNCTION for a function
# name), else a composite. Bindings, and the words they point to, must outlive the expansion.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker


# Formula(node, worker), or Formula(node, worker, slots) under a pattern with that many wildcards.
# It sees the expressions that the environment holds when it is made.
cdef class Formula:
    cdef void* root
    cdef object parts  # owns what `root` points to
    cdef readonly bint observes_order

    # Append it as raw factors.
    cdef int put_factors(self, const Span* bindings, Worker w) except -1 nogil

    # Append its value as one argument; an argument field, or a $-variable that holds one, gives any number.
    cdef int put_argument(self, const Span* bindings, Worker w) except -1 nogil

    # Whether its value is an integer below 2^31 in size.
    cdef int to_integer(self, const Span* bindings, long* value, Worker w) except -1 nogil


# The words in what `evaluate(node, worker)` or `Environment.dollar` returned, valid while those bytes live.
cdef inline Span span_of(bytes value) noexcept:
    cdef Span span
    span.start = <const word*><const char*>value
    span.end = span.start + len(value) // sizeof(word)
    return span


# Append the formula to a power of at least 0, as raw factors.
cdef int put_formula_power(Formula formula, const Span* bindings, long power, Worker w) except -1 nogil
