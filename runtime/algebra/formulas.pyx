"""Turning the IR's nodes into trees of parts. What has no wildcards is worked out to words at once."""

from cpython.long cimport PyLong_AsLongAndOverflow
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy

from formc.runtime.algebra.parts cimport (
    ADDITION, ARGUMENTS, BRACKET, CALLED, DOLLAR, DOLLAR_FACTOR, ELEMENT, EXPRESSION, FACTORS, INDIRECT, PRODUCT,
    RAISED, REVERSED, STAGED, SUMMATION, WILDCARD, Part, PartKind, part_to_integer, put_part, put_part_argument,
    put_part_power, release,
)
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport Number, fits_small, integer_from_python, number_clear, small_number
from formc.runtime.core.steps cimport Evaluator
from formc.runtime.core.terms cimport (
    DELTA, DENOMINATOR, NUMBER, PENDING, POWER, Term, argument_end, factor_end, function_rank, read_integer,
)
from formc.runtime.core.worker cimport check_limits, put, put_number, put_number_argument, put_power, put_symbol
from formc.runtime.expressions.expression cimport Expression

import sys
from importlib import import_module

from formc.runtime.errors import RunError, StatementError

MINUS_ONE = ("number", -1, ())
SIMPLE_KINDS = frozenset(("symbol", "vector", "index", "dummy", "chirality"))
SUMMATIONS = ("sum_", "sump_")
COUNTER_KINDS = ("symbol", "index")
EVALUATED_WHEN_BARE = ("reverse_", "termsinbracket_", "coeff_", "num_", "den_")  # any other argument is just a name

cdef enum:
    FIRST_USER_FUNCTION = 150
    NEEDS_PLAN = 1  # these two are in the first byte of a coded node
    HAS_WILDCARDS = 2
    SHORTEST_KEPT = 1024  # bytes of one coded node
    MOST_DECODED = 1 << 18  # of one formula

cdef long NEVER = -(1L << 62)  # as a part's uses: they do not reach the count at which its value is kept


cdef inline str kind_of(node):
    return <str>(<tuple>node)[0]


cdef inline object value_of(node):
    return (<tuple>node)[1]


cdef inline tuple parts_of(node):
    return <tuple>(<tuple>node)[2]


cdef inline bint is_small_number(node, long* value) except -1:
    cdef int overflow
    if kind_of(node) != "number":
        return False
    value[0] = PyLong_AsLongAndOverflow(value_of(node), &overflow)
    return not overflow and -0x7FFFFFFF <= value[0] <= 0x7FFFFFFF


cdef object coded_module():
    """Small programs never need it."""
    return sys.modules.get("formc.runtime.algebra.coded") or import_module("formc.runtime.algebra.coded")


cdef bint has_sums(const word* factor, const word* end) noexcept:
    while factor < end and not NUMBER < factor[0] <= PENDING:
        factor = factor_end(factor)
    return factor < end


cdef bint is_sum(const Part* part) noexcept:
    return part.kind >= EXPRESSION or part.kind == RAISED and is_sum(part.parts)


cdef class Builder:
    cdef Worker worker
    cdef Environment environment
    cdef word slots
    cdef dict variables  # the slots of the summation variables in force, by kind and rank
    cdef list sources  # the expressions that parts point into, and all else that holds for one module only
    cdef bint observes_order
    cdef size_t decoded_size

    cdef int build(self, Part* part, node, bint as_argument) except -1:
        cdef str kind = kind_of(node)
        cdef word* start = self.worker.top
        check_limits(self.worker)
        if kind == "number":
            return self.build_number(part, value_of(node), as_argument)
        if kind == "wildcard" or kind == "field":
            return self.build_leaf(part, WILDCARD, value_of(node))
        if kind == "function":
            return self.build_function(part, node, as_argument)
        if self.variables:
            if kind in COUNTER_KINDS and node[:2] in self.variables:
                return self.build_leaf(part, WILDCARD, self.variables[node[:2]])
        elif not as_argument:
            if self.put_monomial(node):
                return self.keep_words(part, start, False)
            self.worker.top = start
        if kind in SIMPLE_KINDS:
            return self.build_simple(part, node, as_argument)
        if kind == "product":
            self.build_product(part, parts_of(node))
        elif kind == "sum":
            self.build_parts(part, ADDITION, parts_of(node), False)
        elif kind == "minus":
            node = parts_of(node)[0]
            self.build_product(part, (MINUS_ONE,) + (parts_of(node) if kind_of(node) == "product" else (node,)))
        elif kind == "power":
            self.allow_powers()
            self.build_parts(part, RAISED, parts_of(node), False)
        elif kind == "dot" or kind == "component":
            self.build_parts(part, CALLED, parts_of(node), True)
            part.value = DELTA
        elif kind == "dollar":
            return self.build_leaf(part, DOLLAR, value_of(node))
        elif kind == "coded":
            return self.build_coded(part, node, as_argument)
        elif kind == "expression" or kind == "bracket":
            self.build_expression(part, node)
        else:
            self.build_rare(part, node)
        return self.write_out(part, as_argument) if part.constant else 0

    cdef bint put_monomial(self, node) except -1:
        """The commonest constant needs no parts: small numbers, and symbols to small powers. Returns if it is one."""
        cdef str kind = kind_of(node)
        cdef Number number = small_number(-1)
        cdef long power = 1
        if kind == "product" or kind == "minus":
            if kind == "minus":
                put_number(self.worker, &number)
            for factor in parts_of(node):
                if kind == "product" and kind_of(factor) in ("product", "minus") or not self.put_monomial(factor):
                    return False
            return True
        if kind == "power":
            if not is_small_number(parts_of(node)[1], &power):
                return False
            self.allow_powers()
            node = parts_of(node)[0]
        if kind_of(node) == "symbol":
            put_symbol(self.worker, value_of(node), power)
            return True
        if not is_small_number(node, &number.num) or not (power == 1 or power == -1 and number.num > 0):
            return False
        number = number if power == 1 else Number(1, number.num)
        put_number(self.worker, &number)
        return True

    cdef int allow_powers(self) except -1:
        self.environment.function_code(function_rank(POWER))
        self.environment.function_code(function_rank(DENOMINATOR))
        return 0

    cdef int build_coded(self, Part* part, node, bint as_argument) except -1:
        """A tree is quicker to use again and again, unless its value can be kept. But it is much larger."""
        cdef bytes code = value_of(node)
        cdef bint constant = not code[0] & HAS_WILDCARDS
        coded = coded_module()
        if len(code) >= SHORTEST_KEPT and not (code[0] & NEEDS_PLAN or self.variables or as_argument):
            for function in parts_of(node):
                self.environment.function_code(value_of(function))
                constant &= self.note_evaluator(self.environment.evaluator(value_of(function)))
            if constant or self.decoded_size + len(code) > MOST_DECODED:
                self.allow_powers()
                coded.adopt(<size_t>part, code)
                part.constant, part.uses = constant, NEVER  # the sum around it keeps the value
                return 0
        self.decoded_size += len(code)
        return self.build(part, coded.decoded(node), as_argument)

    cdef bint note_evaluator(self, Evaluator evaluator) noexcept:
        """Returns whether the function of constant arguments is a constant."""
        if evaluator is None:
            return True
        self.observes_order |= evaluator.observes_order
        return evaluator.immediate and not evaluator.varies

    cdef int build_leaf(self, Part* part, PartKind kind, word value) except -1:
        part.kind, part.value, part.arithmetic = kind, value, True
        return 0

    cdef int keep_words(self, Part* part, word* start, bint as_argument) except -1:
        """Make the part the words from `start` on."""
        cdef long length = self.worker.top - start
        self.worker.top = start
        release(part)
        part.words = <word*>malloc(length * sizeof(word) + 1)
        if part.words == NULL:
            fail("Out of memory")
        memcpy(part.words, start, length * sizeof(word))
        part.kind, part.length, part.constant = ARGUMENTS if as_argument else FACTORS, length, True
        if as_argument:
            part.arithmetic = length and argument_end(start) == start + length and read_integer(start, &part.integer)
        elif length == 4 and start[0] == NUMBER and start[3] == 1:
            part.arithmetic, part.integer = True, start[2]
        return 0

    cdef int build_number(self, Part* part, value, bint as_argument) except -1:
        cdef word* start = self.worker.top
        cdef Number number = small_number(0)
        cdef int overflow
        number.num = PyLong_AsLongAndOverflow(value, &overflow)
        if overflow or not fits_small(number.num):
            number.num = 0
            integer_from_python(&number.num, value)
        if as_argument:
            put_number_argument(self.worker, &number)
        else:
            put_number(self.worker, &number)
        number_clear(&number)
        return self.keep_words(part, start, as_argument)

    cdef int build_simple(self, Part* part, node, bint as_argument) except -1:
        cdef word* start = self.worker.top
        cdef word argument = self.environment.simple_argument(node)
        if as_argument:
            put(self.worker, argument)
        else:
            put_power(self.worker, &argument, 1)
        return self.keep_words(part, start, as_argument)

    cdef int allocate_parts(self, Part* part, PartKind kind, long count) except -1:
        part.parts = <Part*>calloc(count + 1, sizeof(Part))
        if part.parts == NULL:
            fail("Out of memory")
        part.kind, part.count = kind, count
        return 0

    cdef int build_parts(self, Part* part, PartKind kind, tuple nodes, bint as_arguments) except -1:
        cdef Part* child
        self.allocate_parts(part, kind, len(nodes))
        part.constant = True
        part.arithmetic = kind == ADDITION or kind == PRODUCT or kind == RAISED
        child = part.parts
        for node in nodes:
            self.build(child, node, as_arguments)
            part.constant &= child.constant
            part.arithmetic &= child.arithmetic
            child += 1
        return 0

    cdef int build_product(self, Part* part, tuple nodes) except -1:
        cdef long number, sums = 0
        self.build_parts(part, PRODUCT, join_equal_sums(nodes), False)
        for number in range(part.count):
            sums += is_sum(&part.parts[number])
        if part.constant and sums > 1 and not part.arithmetic:
            part.kind = STAGED
        return 0

    cdef int build_function(self, Part* part, node, bint as_argument) except -1:
        cdef word rank = value_of(node), code = self.environment.function_code(rank)
        cdef void* evaluator = self.environment.functions[rank].evaluator
        cdef str name = ""
        if rank < FIRST_USER_FUNCTION:
            name = self.environment.function_declarations[rank][0]
            if evaluator != NULL and hasattr(<Evaluator>evaluator, "rewrite"):
                self.sources.append(<Evaluator>evaluator)
                rewritten = (<object>evaluator).rewrite(node, self.worker)
                if rewritten[:2] != node[:2]:
                    return self.build(part, rewritten, as_argument)
                node = rewritten
        cdef tuple arguments = parts_of(node)
        if as_argument and not arguments and name not in EVALUATED_WHEN_BARE:
            return self.build_simple(part, node, True)
        if name and name in SUMMATIONS and 4 <= len(arguments) <= 5 and arguments[0][0] in COUNTER_KINDS:
            part.value, part.multiplies = code, name == "sump_"
            return self.build_summation(part, arguments)
        self.build_parts(part, REVERSED if as_argument and name == "reverse_" else CALLED, spread_sets(arguments), True)
        part.value = code
        if evaluator != NULL:
            part.constant &= self.note_evaluator(<Evaluator>evaluator)
        return self.write_out(part, as_argument) if part.constant else 0

    cdef int build_summation(self, Part* part, tuple arguments) except -1:
        cdef long number
        outer = self.variables
        self.allocate_parts(part, SUMMATION, len(arguments))
        self.build_simple(part.parts, arguments[0], True)
        for number in range(1, part.count - 1):
            self.build(&part.parts[number], arguments[number], True)
        part.slot = self.slots
        self.variables = {**outer, arguments[0][:2]: self.slots}
        self.slots += 1
        self.build(&part.parts[part.count - 1], arguments[part.count - 1], False)
        self.slots -= 1
        self.variables = outer
        return 0

    cdef int build_expression(self, Part* part, node) except -1:
        """As in FORM, arguments mean nothing to an expression that is not stored."""
        source = self.environment.expressions.get(node[1])
        if source is None:
            name = self.environment.expression_declarations[node[1]].name
            raise StatementError(f"The expression {name} has no value here")
        self.sources.append(source)
        if not isinstance(source, Expression):
            if node[0] == "bracket" and node[2][0][:2] != ("number", 1):  # it has no brackets yet
                return self.build_number(part, 0, False)
            outer, self.variables = self.variables, {}
            self.build_parts(part, ADDITION, source[2] if source[0] == "sum" else (source,), False)
            self.variables = outer
            return 0
        if node[0] == "bracket":
            self.build_parts(part, BRACKET, node[2], False)
            part.source = <void*>source
        else:
            part.kind, part.constant = EXPRESSION, True
            part.source = (<Expression>source).terms(self.worker)
        # Tables filled since then, and dummy indices, must meet the rest of the term first.
        part.constant &= not self.environment.has_dummies and (<Expression>source).polyfun == 0
        return 0

    cdef int build_rare(self, Part* part, node) except -1:
        if node[0] == "call":
            self.build_parts(part, INDIRECT, spread_sets(node[2]), True)
            part.constant = False  # the function is not known yet, nor what evaluates it
        elif node[0] == "element":
            if not node[1].elements:
                raise StatementError(f"The set {node[1].name} has no numbered elements")
            self.build_parts(part, ELEMENT, (*node[2], *node[1].elements), True)
            part.constant = False
        elif node[0] == "dollar_factor":
            self.build_parts(part, DOLLAR_FACTOR, node[2], True)
            part.value, part.constant = node[1], False
        else:
            raise StatementError(f"A {node[0]} is not supported in this place of a formula")
        return 0

    cdef int write_out(self, Part* part, bint as_argument) except -1:
        cdef Worker w = self.worker
        cdef word* start = w.top
        cdef size_t sorters = w.sorters_in_use
        cdef long nesting = w.nesting
        cdef const Term* term = w.term
        cdef void* step = w.step
        cdef bint ignores_limits = w.ignores_limits, free_order = w.free_order
        if not part.constant or not as_argument and is_sum(part):
            return 0
        try:
            w.free_order = as_argument
            if as_argument:
                put_part_argument(part, NULL, w)
            else:
                put_part(part, NULL, w)
        except RunError:  # it is the user's fault only if a term ever gets here
            while w.sorters_in_use > sorters:
                w.return_sorter()
            w.top, w.nesting, w.ignores_limits, w.term, w.step = start, nesting, ignores_limits, term, step
            part.constant = False
            return 0
        finally:
            w.free_order = free_order
        if as_argument or not has_sums(start, w.top):
            return self.keep_words(part, start, as_argument)
        w.top = start
        return 0


cdef tuple join_equal_sums(tuple nodes):
    """FORM takes (a+b)*(a+b) as a power, which shows in the order of its terms."""
    cdef Py_ssize_t position = 0, run, done = 0
    cdef list joined = []
    while position < len(nodes):
        run = 1
        while kind_of(nodes[position]) == "sum" and position + run < len(nodes) and (
                nodes[position + run] == nodes[position]):
            run += 1
        if run > 1:
            joined += (*nodes[done:position], ("power", None, (nodes[position], ("number", run, ()))))
            done = position + run
        position += run
    return (*joined, *nodes[done:]) if joined else nodes


cdef tuple spread_sets(tuple arguments):
    for argument in arguments:
        if kind_of(argument) == "set":
            return tuple([part for node in arguments for part in (node[1].elements if node[0] == "set" else (node,))])
    return arguments


cdef class Formula:
    def __cinit__(self, node, Worker worker not None, word slots=0):
        cdef Builder builder = Builder.__new__(Builder)
        builder.worker, builder.environment, builder.slots = worker, worker.environment, slots
        builder.variables, builder.sources = {}, []
        self.parts = builder.sources
        self.root = calloc(1, sizeof(Part))
        if self.root == NULL:
            fail("Out of memory")
        builder.build(<Part*>self.root, node, False)
        self.observes_order = builder.observes_order

    @property
    def is_lasting(self):
        """Whether later modules may use it too, as long as the environment stays the same."""
        return not self.parts

    def __dealloc__(self):
        if self.root != NULL:
            release(<Part*>self.root)
            free(self.root)

    cdef int put_factors(self, const Span* bindings, Worker w) except -1 nogil:
        return put_part(<Part*>self.root, bindings, w)

    cdef int put_argument(self, const Span* bindings, Worker w) except -1 nogil:
        return put_part_argument(<Part*>self.root, bindings, w)

    cdef int to_integer(self, const Span* bindings, long* value, Worker w) except -1 nogil:
        return part_to_integer(<Part*>self.root, bindings, value, w)


cdef int put_formula_power(Formula formula, const Span* bindings, long power, Worker w) except -1 nogil:
    return put_part_power(<Part*>formula.root, bindings, power, w)


def evaluate(node, Worker worker not None):
    """The value of a node without wildcards, as the bytes of its argument."""
    cdef Formula formula = Formula(node, worker)
    cdef word* start = worker.top
    cdef bint free_order = worker.free_order
    worker.free_order = not formula.observes_order
    try:
        with nogil:
            formula.put_argument(NULL, worker)
        return (<char*>start)[:(worker.top - start) * sizeof(word)]
    finally:
        worker.top = start
        worker.free_order = free_order
