"""A table is the evaluator of its function. Dense or sparse, it finds its elements in a hash table."""

from libc.stdlib cimport free

from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.core.blocks cimport block_term
from formc.runtime.core.memory cimport reserve
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.sorter cimport sorter_add, sorter_find, sorter_free, sorter_reset
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS
from formc.runtime.core.terms cimport (
    FUNCTION, Term, argument_end, contents, count_arguments, factor_end, function_rank, read_integer, simple, tag_of,
    value_of,
)
from formc.runtime.core.worker cimport close_factor, open_factor, put, put_number, put_power, put_words

from formc.runtime.errors import RunError

# What an element that was never filled is.
cdef enum:
    AN_ERROR, ITSELF, ZERO, ONE

UNFILLED = {"strict": AN_ERROR, "relax": ITSELF, "zerofill": ZERO, "onefill": ONE}


cdef extern from *:
    """
    #define FORMC_IS_INSTANCE(object, type) PyObject_TypeCheck((PyObject*)(object), (PyTypeObject*)(type))
    """
    bint is_instance "FORMC_IS_INSTANCE"(void*, void*) noexcept nogil

cdef void* table_type = <void*>Table


cdef void* table_named(word argument, Worker w) noexcept nogil:
    if tag_of(argument) != FUNCTION:
        return NULL
    cdef void* evaluator = w.environment.functions[function_rank(value_of(argument))].evaluator
    return evaluator if evaluator != NULL and is_instance(evaluator, table_type) else NULL


def new_table(shape, Worker worker not None):
    if shape.match is None:
        return Table(shape, worker)
    from formc.runtime.tables.wildcards import PatternTable

    return PatternTable(shape, worker)


def install(rank, Table table, environment):
    """Give a function its table, or with None take it away. `environment.shared["tables"]` has them by rank."""
    cdef dict tables = environment.shared.setdefault("tables", {})
    if table is not None:
        tables[rank] = table
    elif tables.pop(rank) is not environment.evaluator(rank):  # another function has taken its rank
        return
    environment.set_evaluator(rank, table)


def forget_expressions(environment):
    """Have all elements look up their expressions anew at their next use."""
    cdef Table table
    cdef long position
    for table, edition, position in environment.shared.pop("elements with expressions", ()):
        if edition is table.edition:
            table.elements[position].formula = NULL
            table.formulas[position] = None


cdef class Table(Evaluator):
    def __init__(self, shape, Worker worker not None):
        cdef size_t capacity = 0
        environment = worker.environment
        self.shape, self.dimensions = shape, shape.dimensions
        self.clear()
        self.varies = self.is_awaited = True
        self.checks_bounds, self.unfilled = shape.checks_bounds, UNFILLED[shape.unfilled]
        self.stub_code = environment.function_code(shape.stub_rank)
        if not shape.sparse:
            reserve(&self.bounds, &capacity, 2 * self.dimensions + 1, sizeof(long))
            for number, (lowest, highest) in enumerate(shape.bounds):
                self.bounds[2 * number], self.bounds[2 * number + 1] = lowest, highest

    def __dealloc__(self):
        sorter_free(&self.keys)
        free(self.elements)
        free(self.bounds)

    cpdef bint fill(self, tuple indices, content, text, Worker w) except -1:
        cdef Term key
        cdef word* start = w.top
        for index in indices:
            put(w, index)
        key.body, key.end, key.coefficient, key.mask = start, w.top, small_number(1), 0
        w.top = start
        reserve(&self.elements, &self.element_capacity, len(self.contents) + 1, sizeof(Element))
        cdef long position = sorter_add(&self.keys, &key)
        cdef bint was_filled = position < len(self.contents)
        if was_filled:
            self.contents[position], self.texts[position], self.formulas[position] = content, text, None
            self.refilled.append(position)
        else:
            self.contents.append(content)
            self.texts.append(text)
            self.formulas.append(None)
        self.elements[position] = Element(NULL, NULL, content is None, False)
        if isinstance(content, bytes):
            self.elements[position].value = span_of(content).start
        if self.is_awaited:
            self.is_awaited = False
            w.environment.revision += 1
        return was_filled

    def take(self, fill, Worker w):
        """Carry out the IR's Fill, and return how many of its elements had a definition before."""
        cdef long count = 0
        _, elements, expressions, observes_order = fill
        for indices, formula, text in <tuple>elements:
            count += self.fill(indices, formula, text, w)
        if expressions:
            self.expressions.update(expressions)
        self.observes_order |= observes_order
        return count

    def indices(self, size_t position):
        cdef Term key
        block_term(&self.keys.block, position, &key)
        return tuple([key.body[number] for number in range(self.dimensions)])

    @property
    def positions(self):
        """By the tuple of indices, in ascending order. Most tables are never asked."""
        for position in range(len(self.known_positions), len(self.contents)):
            self.known_positions[self.indices(position)] = position
        return self.known_positions

    def wanted(self):
        """The indices of the stubs that TestUse has seen."""
        cdef Py_ssize_t position
        return [self.indices(position) for position in range(len(self.contents)) if self.elements[position].is_wanted]

    def want(self, tuple indices):
        self.elements[<long>self.positions[indices]].is_wanted = True

    def clear(self):
        sorter_reset(&self.keys)
        self.known_positions, self.contents, self.texts, self.formulas = {}, [], [], []
        self.expressions, self.edition, self.refilled, self.spare = set(), object(), [], None

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* end = factor_end(function)
        cdef const word* rest
        cdef const Span* bindings = NULL
        cdef long position = self.find(contents(function), end, &rest, w)
        cdef Number constant
        if position == OUT_OF_BOUNDS and self.checks_bounds:
            with gil:
                number = count_arguments(contents(function), rest) + 1
                self.complain(f"Table boundary check. Argument {number}", function, w)
        if position == NOT_FILLED and self.unfilled == AN_ERROR:
            with gil:
                self.complain("Element in table is undefined", function, w)
        if position < NOT_FILLED:
            return STAYS
        if position == NOT_FILLED and self.unfilled == ITSELF:
            self.is_awaited = True
            return STAYS
        if self.has_arguments and not self.bind(rest, end, &bindings, w):
            return STAYS
        replacement[0] = w.top
        if position == NOT_FILLED:
            constant = small_number(self.unfilled == ONE)
            put_number(w, &constant)
        elif self.elements[position].is_stub:
            self.put_stub(function[0], contents(function), end, w)
        else:
            self.put_element(position, bindings, w)
        return REPLACES_FUNCTION

    cdef long find(self, const word* argument, const word* end, const word** rest, Worker w) except -9 nogil:
        cdef word* key = w.top
        cdef const word* outside = NULL
        cdef long number, index
        for number in range(self.dimensions):
            if argument == end or not read_integer(argument, &index):
                return NO_ELEMENT
            if self.bounds != NULL and not self.bounds[2 * number] <= index <= self.bounds[2 * number + 1]:
                outside = outside if outside != NULL else argument
            key[number] = <word>index
            argument = argument_end(argument)
        if argument != end and not self.has_arguments:
            return NO_ELEMENT
        rest[0] = argument if outside == NULL else outside
        return sorter_find(&self.keys, key, key + self.dimensions) if outside == NULL else OUT_OF_BOUNDS

    cdef int bind(self, const word* argument, const word* end, const Span** bindings, Worker w) except -1 nogil:
        bindings[0] = NULL
        return argument == end

    cdef int put_element(self, long position, const Span* bindings, Worker w) except -1 nogil:
        cdef Element* element = &self.elements[position]
        if element.value != NULL:
            return put_power(w, element.value, 1)
        if element.formula == NULL:
            with gil:
                self.prepare_element(position, w)
        return (<Formula>element.formula).put_factors(bindings, w)

    cdef int put_stub(self, word code, const word* argument, const word* end, Worker w) noexcept nogil:
        cdef word* stub = open_factor(w, self.stub_code)
        put(w, simple(FUNCTION, code))
        put_words(w, argument, end)
        close_factor(w, stub)
        return 0

    cdef int prepare_element(self, long position, Worker w) except -1:
        formula = self.formulas[position] = Formula(self.contents[position], w, self.slots)
        if not formula.is_lasting:
            w.environment.shared.setdefault("elements with expressions", []).append((self, self.edition, position))
        self.elements[position].formula = <void*>formula
        return 0

    cdef int complain(self, str message, const word* function, Worker w) except -1:
        from formc.runtime.printing.printer import printer_for

        arguments = (<const char*>contents(function))[:(function[1] - 2) * sizeof(word)]
        text = f"({printer_for(w).dollar_text(arguments)})" if arguments else ""
        raise RunError(f"{message}\n      {self.shape.name}{text}")
