# The grammar's frequent actions.

cimport cython

# `builder.ACTIONS` has their names in this order. Any other action is the reader's.
cdef enum Action:
    KEEP, NAME_LEAF, NUMBER_LEAF, FIRST_TERM, FIRST_TERM_NEGATED, ADD, SUBTRACT, CLOSE_SUM, GROUP
    MULTIPLY, DIVIDE_BY, NEGATE, RAISE, DOT_PRODUCT, CALL, START_LIST, EXTEND_LIST, NOTHING
    DELEGATED


@cython.final
cdef class Builder:
    cdef object reader  # has the rare actions, and the rare cases of the frequent ones; None until needed
    cdef object scope, pattern
    cdef bint codes_sums
    cdef dict bound  # the nodes of the wildcards, by name
    cdef dict leaves  # the nodes of the other plain names
    cdef set tensors

    cdef object helper(self)
    cdef object unary(self, int action, object value)
    cdef object binary(self, int action, object left, object right)
    cdef bint is_bare_function(self, object formula) except -1
    cdef object raised(self, object base, object exponent)
    cdef object inverse(self, object formula)
    cdef object call(self, object head, list arguments)


# For a value under the pattern's wildcards, if there is a pattern.
cdef Builder new_builder(object scope, dict leaves, set tensors, object pattern)
