"""Between tables and expressions: table_ one way, FillExpression the other."""

from formc.runtime.core.blocks cimport Terms, block_reset, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    FUNCTION, SYMBOL, SYMBOLS, Span, Term, argument_end, contents, factor_end, read_integer, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    Worker, allocate, check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put,
    put_blocks_argument, put_integer_argument, put_symbol, put_words,
)
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.tables.table cimport Table, table_named


cdef class TableContents(Evaluator):
    """table_(t,x,y) is the sum of x^i*y^j*t(i,j), and table_(t,f) that of f(i,j)*t(i,j), over the filled elements.

    Arguments after the symbols go to a dense table's elements. A sparse table's wildcards keep their own names.
    """

    def __init__(self, environment):
        self.varies = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* labels = contents(function) + 1
        cdef const word* end = factor_end(function)
        cdef void* table = table_named(labels[-1], w) if labels <= end else NULL
        if table == NULL or not can_label(<Table>table, labels, end):
            return STAYS
        cdef const Span* bindings = own_bindings(<Table>table, w)
        cdef Number one = small_number(1)
        cdef word* inner
        cdef size_t position
        replacement[0] = w.top
        cdef word* total = open_sum(w)
        for position in range((<Table>table).keys.block.count):
            check_limits(w)
            inner = open_term(w)
            put_labelled(<Table>table, position, function, bindings, w)
            close_term(w, inner, &one)
        close_sum(w, total)
        return REPLACES_FUNCTION


cdef bint can_label(Table table, const word* labels, const word* end) noexcept nogil:
    if end - labels == 1 and tag_of(labels[0]) == FUNCTION:
        return True
    cdef const word* rest = labels + table.dimensions
    if rest > end or rest < end and not table.has_arguments:
        return False
    while labels < rest and tag_of(labels[0]) == SYMBOL:
        labels += 1
    return labels == rest


cdef const Span* own_bindings(Table table, Worker w) except NULL nogil:
    """Each wildcard stands for its own name, and an argument field for nothing."""
    cdef Span* bindings = <Span*>allocate(w, table.slots * sizeof(Span))
    cdef word slot
    for slot in range(table.slots):
        bindings[slot].start = &table.names[slot]
        bindings[slot].end = &table.names[slot] + (table.names[slot] != 0)
    return bindings


cdef int put_labelled(Table table, size_t position, const word* function, const Span* bindings, Worker w
                      ) except -1 nogil:
    """One term of the value of `function`, which is the table_."""
    cdef const word* labels = contents(function) + 1
    cdef const word* rest = labels + table.dimensions
    cdef Term key
    cdef long number
    cdef word* factor
    block_term(&table.keys.block, position, &key)
    if labels < factor_end(function) and tag_of(labels[0]) == FUNCTION:
        rest = labels + 1
        factor = open_factor(w, value_of(labels[0]))
        put_indices(&key, w)
        close_factor(w, factor)
    else:
        for number in range(table.dimensions):
            if key.body[number] != 0:
                put_symbol(w, value_of(labels[number]), key.body[number])
    if table.has_arguments and table.bounds != NULL:
        factor = open_factor(w, value_of(labels[-1]))
        put_indices(&key, w)
        put_words(w, rest, factor_end(function))
        close_factor(w, factor)
        return 0
    if not table.elements[position].is_stub:
        return table.put_element(position, bindings, w)
    factor = open_factor(w, table.stub_code)
    put(w, labels[-1])
    put_indices(&key, w)
    for number in range(table.slots):
        if table.names[number] != 0:
            put(w, table.names[number])
    close_factor(w, factor)
    return 0


cdef int put_indices(const Term* key, Worker w) except -1 nogil:
    cdef const word* index = key.body
    while index < key.end:
        put_integer_argument(w, index[0])
        index += 1
    return 0


def labelled_brackets(Expression expression, tuple labels, long dimensions, Worker w):
    """For each bracket with nothing outside but the labels: its indices, and its contents as an argument's bytes.

    The labels are the Nodes of one symbol for each dimension, or of one function.
    """
    cdef Terms inside = Terms()
    cdef Term outside
    cdef word* start = w.top
    cdef size_t position
    cdef word code = w.environment.function_code(labels[0][1]) if labels[0][0] == "function" else 0
    brackets = []
    for position in range(expression.brackets(w).outsides.block.count):
        block_term(&expression.brackets(w).outsides.block, position, &outside)
        indices = arguments_of(&outside, code) if code else powers_of(&outside, labels)
        if indices is not None and len(indices) == dimensions:
            block_reset(&inside.block)
            expression.read_bracket(position, &inside.block, w)
            put_blocks_argument(w, &inside.block)
            brackets.append((indices, (<char*>start)[:(w.top - start) * sizeof(word)]))
            w.top = start
    return brackets


cdef tuple arguments_of(const Term* outside, word code):
    if outside.body == outside.end or outside.body[0] != code or factor_end(outside.body) != outside.end:
        return None
    cdef const word* argument = contents(outside.body)
    cdef long index
    indices = []
    while argument < outside.end:
        if not read_integer(argument, &index):
            return None
        indices.append(index)
        argument = argument_end(argument)
    return tuple(indices)


cdef tuple powers_of(const Term* outside, tuple symbols):
    cdef long at
    if outside.body != outside.end and outside.body[0] != SYMBOLS:
        return None
    powers = {}
    for at in range(2, outside.end - outside.body, 2):
        powers[outside.body[at]] = outside.body[at + 1]
    indices = tuple([powers.pop(symbol[1], 0) for symbol in symbols])
    return None if powers else indices
