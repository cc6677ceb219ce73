"""A row of statements `id symbol = number`, in one pass over a term instead of one copy for each."""

from libc.stdlib cimport calloc, free
from libc.string cimport memset

from formc.runtime.core.memory cimport multiply_overflows, reserve, word
from formc.runtime.core.numbers cimport (
    Number, fits_small, integer_from_python, is_small_integer, number_clear, number_copy, number_multiply,
    number_product, number_scale, small_number,
)
from formc.runtime.core.steps cimport BRANCH, CONSUMED, PASS, Step, feed
from formc.runtime.core.terms cimport (
    CHANGED, SYMBOLS, Term, contents, factor_end, function_rank, is_function, mask_of,
)
from formc.runtime.core.worker cimport Worker, close_factor, open_factor, put_words
from formc.runtime.flint.integers cimport flint

cdef enum:
    POWERS = 64  # a term with a higher one is left to the statements
    HIGHEST_RANK = 1 << 16

cdef struct Value:
    Number powers[POWERS]
    word known  # how many of them
    long place  # in the row, from its end


cdef inline const Number* power_of(Value* value, word exponent) noexcept nogil:
    while value.known <= exponent:
        value.powers[value.known] = number_product(&value.powers[value.known - 1], &value.powers[1])
        value.known += 1
    return &value.powers[exponent]


cdef class Row:
    """Row(following) takes its statements from the last to the first."""
    cdef Step following
    cdef Value** by_rank
    cdef size_t capacity
    cdef long count

    def __init__(self, Step following):
        self.following = following

    def __dealloc__(self):
        for rank in range(self.capacity):
            for exponent in range(self.by_rank[rank].known if self.by_rank[rank] != NULL else 0):
                number_clear(&self.by_rank[rank].powers[exponent])
            free(self.by_rank[rank])
        free(self.by_rank)

    def takes(self, size_t rank, numerator, denominator):
        """It takes one statement for a symbol."""
        cdef size_t old = self.capacity
        if rank > HIGHEST_RANK or rank < old and self.by_rank[rank] != NULL:
            return False
        reserve(&self.by_rank, &self.capacity, rank + 1, sizeof(Value*))
        memset(self.by_rank + old, 0, (self.capacity - old) * sizeof(Value*))
        cdef Value* value = <Value*>calloc(1, sizeof(Value))
        if value == NULL:
            raise MemoryError
        self.by_rank[rank] = value
        value.powers[0], value.known, value.place = small_number(1), 2, self.count
        integer_from_python(&value.powers[1].num, numerator)
        integer_from_python(&value.powers[1].den, denominator)
        flint.fmpq_canonicalise(&value.powers[1])
        self.count += 1
        return True


cdef class Values(Step):
    """Stands before the step of the statement that the row took last, and does the work of all from there on."""
    cdef Row row
    cdef long count

    def __init__(self, Row row, Step step):
        self.row, self.count, self.branch = row, row.count, <void*>row.following
        self.needs, self.statement = step.needs, step.statement

    cdef inline bint replaces(self, const word* entry) noexcept nogil:
        return (<size_t>entry[0] < self.row.capacity and entry[1] > 0 and self.row.by_rank[entry[0]] != NULL
                and self.row.by_rank[entry[0]].place < self.count)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef const word* symbols = term.body
        cdef const word* entry
        cdef bint matches = False
        while symbols < term.end and factor_end(symbols) < term.end:
            if is_function(symbols[0]) and w.environment.functions[function_rank(symbols[0])].evaluator != NULL:
                return PASS  # it is asked again after each statement
            symbols = factor_end(symbols)
        if symbols == term.end or symbols[0] != SYMBOLS:
            return PASS
        entry = contents(symbols)
        while entry < term.end:
            if self.replaces(entry):
                if entry[1] >= POWERS:
                    return PASS
                matches = True
            entry += 2
        return self.substitute(term, symbols, w) if matches else BRANCH

    cdef int substitute(self, const Term* term, const word* symbols, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* entry = contents(symbols)
        cdef const Number* power
        cdef long scale = 1, product
        cdef Term result = Term(start, NULL, number_copy(&term.coefficient), 0, CHANGED)
        put_words(w, term.body, symbols)
        cdef word* rest = open_factor(w, SYMBOLS)
        while entry < term.end:
            if not self.replaces(entry):
                put_words(w, entry, entry + 2)
            else:
                power = power_of(self.row.by_rank[entry[0]], entry[1])
                if (is_small_integer(power) and not multiply_overflows(scale, power.num, &product)
                        and fits_small(product)):
                    scale = product
                else:
                    number_multiply(&result.coefficient, power)
            entry += 2
        number_scale(&result.coefficient, scale)
        close_factor(w, rest)
        result.end = w.top = rest if rest[1] == 2 else w.top
        result.mask = mask_of(start, w.top)
        if result.coefficient.num != 0:
            feed(self.branch, &result, w)
        number_clear(&result.coefficient)
        w.top = start
        return CONSUMED


cdef tuple symbol_value(action):
    """For `id x = fraction`: the symbol's rank, the numerator and the denominator."""
    if type(action).__name__ != "Identify" or len(action.rules) > 1:
        return None
    rule = action.rules[0]
    pattern, node, sign, denominator = rule.match.pattern.formula, rule.replacement, 1, 1
    if pattern.kind != "symbol" or rule.match.options or rule.match.selected or rule.jumps:
        return None
    if node.kind == "minus":
        node, sign = node.parts[0], -1
    if node.kind == "product" and len(node.parts) == 2 and node.parts[1].kind == "power":
        node, (base, exponent) = node.parts[0], node.parts[1].parts
        denominator = base.value if base.kind == "number" and exponent[:2] == ("number", -1) else 0
    return (pattern.value, sign * node.value, denominator) if node.kind == "number" and denominator else None


cdef class ValueRows:
    """Links statements to a chain from the last to the first, as its `add` does, and finds the rows among them."""
    cdef Row row

    def add(self, statement, Step following, chain):
        step = chain.add(statement, following)
        value = None if step is following or chain.enclosure else symbol_value(statement.action)
        if value is None:
            self.row = None
        elif self.row is not None and self.row.takes(*value):
            return chain.keep(Values(self.row, step), step)
        else:
            self.row = Row(following)
            if not self.row.takes(*value):
                self.row = None
        return step
