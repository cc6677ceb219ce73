"""The actions that long formulas are full of: names, numbers, sums, products and plain functions.

A sum or product under way is a bare Node while it has one part, and a list after that.
Signs go into a leading number where there is one: `a-2*b` is sum(a, product(-2, b)).
"""

cimport cython
from cpython.long cimport PyLong_AsLongAndOverflow

from formc.transpiler.records cimport kind_of, parts_of, record3, value_of

from formc.transpiler.ir.nodes import FIRST_USER_FUNCTION, POWER, Node
from formc.transpiler.source import SourceError

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)

ACTIONS = (
    "keep", "name", "number", "first_term", "first_term_negated", "add", "subtract", "close_sum", "group",
    "multiply", "divide", "negate", "power", "dot", "call", "start_list", "extend_list", "nothing",
)

cdef enum:
    SHARED_NUMBERS = 128
    SHARED_POWERS = 4096

cdef object NodeType = Node
cdef long first_user_function = FIRST_USER_FUNCTION


cdef inline object node(str kind, object value, tuple parts):
    PyObject_GC_UnTrack(<void*>parts)
    return record3(NodeType, kind, value, parts)


cdef inline bint is_number(object formula, long value) except -1:
    return kind_of(formula) == "number" and value_of(formula) == value


cdef tuple small_numbers = tuple([node("number", n, ()) for n in range(-SHARED_NUMBERS, SHARED_NUMBERS)])

# `1/0` does not compile, but `1/(0)` only fails if a term gets there.
cdef object bare_zero = small_numbers[SHARED_NUMBERS]

cdef list recent_powers = [None] * SHARED_POWERS
cdef list wildcard_nodes = []


cpdef object wildcard_node(Py_ssize_t slot):
    while len(wildcard_nodes) <= slot:
        wildcard_nodes.append(node("wildcard", len(wildcard_nodes), ()))
    return wildcard_nodes[slot]


cdef object number(object value):
    cdef int overflow
    cdef long small = PyLong_AsLongAndOverflow(value, &overflow)
    if not overflow and -SHARED_NUMBERS <= small < SHARED_NUMBERS:
        return small_numbers[small + SHARED_NUMBERS]
    return node("number", value, ())


cdef object negated(object formula):
    if kind_of(formula) == "number":
        return number(-value_of(formula))
    if kind_of(formula) == "minus":
        return parts_of(formula)[0]
    return node("minus", None, (formula,))


cdef inline object closed(str kind, object parts):
    return node(kind, None, tuple(<list>parts)) if type(parts) is list else parts


cdef inline object extended(object parts, object part):
    if type(parts) is list:
        (<list>parts).append(part)
        return parts
    return [parts, part]


cdef object negated_term(object factors):
    if type(factors) is list and kind_of((<list>factors)[0]) == "number":
        (<list>factors)[0] = negated((<list>factors)[0])
        return closed("product", factors)
    return negated(closed("product", factors))


cdef object power(object base, object exponent):
    if kind_of(base) == "index" and not is_number(exponent, 1):
        raise SourceError("Index to a power or in denominator is illegal")
    if base is bare_zero and kind_of(exponent) == "number" and value_of(exponent) <= 0:
        raise SourceError(f"{'Division by zero' if value_of(exponent) else 'Encountered 0^0'} during compilation")
    return shared_power(base, exponent) if kind_of(base) == "wildcard" else node("power", None, (base, exponent))


cdef object shared_power(object base, object exponent):
    """A long formula has the same powers of names again and again."""
    if parts_of(exponent):
        return node("power", None, (base, exponent))
    cdef size_t place = ((<size_t><void*>base >> 4) * 31 + (<size_t><void*>exponent >> 4)) * 40503 // 16 % SHARED_POWERS
    known = recent_powers[place]
    if known is None or parts_of(known)[0] is not base or parts_of(known)[1] is not exponent:
        known = recent_powers[place] = node("power", None, (base, exponent))
    return known


cdef Builder new_builder(object scope, dict leaves, set tensors, object pattern):
    cdef Builder builder = Builder.__new__(Builder)
    cdef Py_ssize_t slot
    builder.scope, builder.leaves, builder.tensors, builder.pattern = scope, leaves, tensors, pattern
    builder.codes_sums = True
    if pattern is not None:
        builder.bound = {}
        for slot, wildcard in enumerate(<tuple>pattern.wildcards):
            if kind_of(wildcard) != "field":
                builder.bound[wildcard.name] = wildcard_node(slot)
    return builder


@cython.no_gc
cdef class Builder:
    cdef object helper(self):
        if self.reader is None:
            self.reader = self.scope.reader(self.pattern)
        return self.reader

    cdef object unary(self, int action, object value):
        if action == NAME_LEAF:
            leaf = self.bound.get(value) if self.bound else None
            if leaf is None:
                leaf = self.leaves.get(value)
            return self.helper().name(value) if leaf is None else leaf
        elif action == NUMBER_LEAF:
            return number(value)
        elif action == FIRST_TERM:
            return closed("product", value)
        elif action == FIRST_TERM_NEGATED:
            return negated_term(value)
        elif action == CLOSE_SUM:
            return closed("sum", value)
        elif action == GROUP:
            if kind_of(value) == "power" and self.is_bare_function(parts_of(value)[0]):  # 1/(f^2) is not f^-2
                return node("product", None, (value,))
            return node("number", 0, ()) if value is bare_zero else value
        elif action == NEGATE:
            return negated(value)
        return [value]

    cdef object binary(self, int action, object left, object right):
        if action == MULTIPLY or action == EXTEND_LIST:
            return extended(left, right)
        elif action == ADD:
            return extended(left, closed("product", right))
        elif action == SUBTRACT:
            return extended(left, negated_term(right))
        elif action == DIVIDE_BY:
            if type(left) is not list and is_number(left, 1):
                return self.inverse(right)
            return extended(left, self.inverse(right))
        elif action == RAISE:
            return self.raised(left, right)
        elif action == CALL:
            return self.call(left, <list>right)
        if kind_of(left) == "vector" and kind_of(right) == "vector":
            return node("dot", None, (left, right))
        return self.helper().dot(left, right)

    cdef bint is_bare_function(self, object formula) except -1:
        if kind_of(formula) == "wildcard":
            return self.helper().is_function(formula)
        return kind_of(formula) == "function" and not parts_of(formula) and value_of(formula) >= first_user_function

    cdef object raised(self, object base, object exponent):
        """The bare name of a function takes a negative power as `exp_(f,-2)`, which is no denominator."""
        if kind_of(base) == "symbol":
            return shared_power(base, exponent)
        if (kind_of(exponent) != "number" or value_of(exponent) < 0) and self.is_bare_function(base):
            return node("function", POWER, (base, exponent))
        return power(base, exponent)

    cdef object inverse(self, object formula):
        if kind_of(formula) == "minus":
            return negated(self.inverse(parts_of(formula)[0]))
        if kind_of(formula) == "power" or (
                kind_of(formula) == "function" and value_of(formula) == POWER and len(parts_of(formula)) == 2):
            base, exponent = parts_of(formula)
            return self.raised(base, negated(exponent))
        return power(formula, small_numbers[SHARED_NUMBERS - 1])

    cdef object call(self, object head, list arguments):
        """An empty argument is zero, but `f()` has none."""
        cdef Py_ssize_t at, last = len(arguments) - 1
        if arguments[last] is None:
            if last:
                raise SourceError("Illegal position for a closing parenthesis after a comma")
            arguments.clear()
        for at in range(last):
            if arguments[at] is None:
                arguments[at] = bare_zero
        rank = value_of(head)
        if kind_of(head) == "function" and <long>rank >= first_user_function and rank not in self.tensors:
            return node("function", rank, tuple(arguments))
        return self.helper().call(head, tuple(arguments))
