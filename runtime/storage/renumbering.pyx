"""Terms as plain words, which can outlive the declarations that gave their names ranks.

The words are those of a composite argument's terms (`core/terms.pxd`). `pack` says which ranks occur in them, and
`unpack` is told what each has become.
"""

from libc.stdlib cimport free

from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument, open_blocks
from formc.runtime.core.environment cimport Environment, SymbolInfo
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport number_clear, read_number
from formc.runtime.core.terms cimport (
    CHANGED, COMPOSITE, DOTS, FIRST_DUMMY, FIRST_INDEX, FIRST_VECTOR, FUNCTION, INDEX, LOOSE,
    MINUS_VECTOR, SYMBOL, SYMBOLS, VECTOR, Term, argument_end, contents, factor_end, function_rank, inner_body,
    inner_body_end, inner_end, is_function, is_vector, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put, put_symbol,
)
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.collector cimport Collector, PlainCollector
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.writer cimport ExpressionWriter

from formc.runtime.storage.keeping import Pieces

cdef enum Kind:
    SYMBOL_NAME, VECTOR_NAME, INDEX_NAME, FUNCTION_NAME, KIND_COUNT

KINDS = ("symbol", "vector", "index", "function")
cdef enum:
    LAST_NAMED_SYMBOL = 1 << 23  # extra symbols lie above, and keep their numbers


cdef int allow_extra_symbol(Environment environment, word rank) except -1 nogil:
    """This run may have defined fewer of them, or none."""
    if <size_t>rank >= environment.symbol_capacity:
        with gil:
            from formc.runtime.polynomials.extras import extra_symbols

            extra_symbols(environment)
    environment.symbols[rank] = SymbolInfo(-0x7FFFFFFF, 0x7FFFFFFF, 0)
    return 0


cdef class Renaming:
    """For each kind of name and each old rank, the new rank; for a function, the new code."""
    cdef word* table[4]
    cdef size_t size[4]
    cdef size_t capacity[4]
    cdef bint records  # note each rank that occurs, instead of changing it
    cdef bint has_dummies
    cdef void* environment  # while ranks change

    def __dealloc__(self):
        for kind in range(<int>KIND_COUNT):
            free(self.table[kind])

    cdef int enter(self, int kind, size_t rank, word value) except -1 nogil:
        reserve(&self.table[kind], &self.capacity[kind], rank + 1, sizeof(word))
        while self.size[kind] <= rank:
            self.table[kind][self.size[kind]] = -1
            self.size[kind] += 1
        self.table[kind][rank] = value
        return 0

    cdef word name(self, Kind kind, word rank) except -1 nogil:
        if kind == SYMBOL_NAME and rank > LAST_NAMED_SYMBOL:
            if not self.records:
                allow_extra_symbol(<Environment>self.environment, rank)
            return rank
        if <size_t>rank < self.size[<int>kind] and self.table[<int>kind][rank] >= 0:
            return self.table[<int>kind][rank]
        if not self.records:
            return fail("A stored expression has a variable without a name")
        self.enter(kind, rank, rank)
        return rank

    cdef word slot(self, word slot) except? -1 nogil:
        if is_vector(slot):
            return FIRST_VECTOR + self.name(VECTOR_NAME, slot - FIRST_VECTOR)
        if FIRST_INDEX <= slot < FIRST_DUMMY:
            return FIRST_INDEX + self.name(INDEX_NAME, slot - FIRST_INDEX)
        self.has_dummies |= slot >= FIRST_DUMMY
        return slot

    cdef int put_body(self, const word* factor, const word* end, Worker w) except -1 nogil:
        """Append raw factors."""
        cdef const word* argument
        cdef word* function
        check_limits(w)
        while factor < end:
            if is_function(factor[0]):
                function = open_factor(w, self.name(FUNCTION_NAME, function_rank(factor[0])))
                argument = contents(factor)
                while argument < factor_end(factor):
                    self.put_argument(argument, w)
                    argument = argument_end(argument)
                close_factor(w, function)
            else:
                self.put_entries(factor, w)
            factor = factor_end(factor)
        return 0

    cdef int put_entries(self, const word* factor, Worker w) except -1 nogil:
        """Each entry becomes a factor of its own, since their order may change."""
        cdef word code = factor[0]
        cdef const word* entry = contents(factor)
        cdef word* single
        while entry < factor_end(factor):
            if code == SYMBOLS:
                put_symbol(w, self.name(SYMBOL_NAME, entry[0]), entry[1])
            else:
                single = open_factor(w, code)
                put(w, self.slot(entry[0]))
                if code != LOOSE:
                    put(w, self.slot(entry[1]))
                if code == DOTS:
                    single[2], single[3] = min(single[2], single[3]), max(single[2], single[3])
                    put(w, entry[2])
                close_factor(w, single)
            entry += 1 if code == LOOSE else 3 if code == DOTS else 2
        return 0

    cdef int put_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef word tag = tag_of(argument[0]), value = value_of(argument[0])
        if tag == COMPOSITE:
            return self.put_composite(argument, w)
        if tag == SYMBOL:
            value = self.name(SYMBOL_NAME, value)
        elif tag == FUNCTION:
            value = self.name(FUNCTION_NAME, function_rank(value))
        elif tag == VECTOR or tag == MINUS_VECTOR or tag == INDEX:
            value = self.slot(value)
        put(w, simple(tag, value))
        return 0

    cdef int put_composite(self, const word* argument, Worker w) except -1 nogil:
        cdef Reader reader
        cdef word* inner
        cdef word* total = open_sum(w)
        open_argument(&reader, argument)
        while advance(&reader):
            inner = open_term(w)
            self.put_body(reader.term.body, reader.term.end, w)
            close_term(w, inner, &reader.term.coefficient)
        close_sum(w, total)
        return 0 if self.records else collapse_to_argument(total, w)


def pack(Expression expression, Worker w):
    """A copy of the terms, as Pieces within the budget, and the ranks that occur in them by kind."""
    cdef Renaming renaming = Renaming()
    cdef ExpressionWriter writer = ExpressionWriter(None, w)
    cdef Reader reader
    w.reset()
    open_blocks(&reader, expression.terms(w))
    cdef word* start = w.top
    renaming.records = True
    with nogil:
        try:
            while advance(&reader):
                renaming.put_body(reader.term.body, reader.term.end, w)
                w.top = start
                writer.put(&reader.term)
        finally:
            close_reader(&reader)
    ranks = {}
    for kind in range(<int>KIND_COUNT):
        ranks[KINDS[kind]] = {rank for rank in range(renaming.size[kind]) if renaming.table[kind][rank] >= 0}
    return Pieces(writer.finish()), ranks


def unpack(pieces, dict ranks, Bracketing bracketing, Worker w):
    """The sorted expression. `ranks` maps a kind and an old rank to the new rank."""
    cdef Renaming renaming = Renaming()
    cdef Collector collector = PlainCollector()
    cdef bytes piece
    cdef const word* start
    cdef const word* end
    for (kind, old), new in ranks.items():
        renaming.enter(KINDS.index(kind), old, w.environment.function_code(new) if kind == "function" else new)
    renaming.environment = <void*>w.environment
    w.reset()
    collector.begin(bracketing, w)
    for piece in pieces:
        start = <const word*><const char*>piece
        end = start + len(piece) // sizeof(word)
        with nogil:
            unpack_piece(start, end, renaming, <void*>collector, w)
    w.step = NULL
    return collector.finish(bracketing, w)


cdef int unpack_piece(const word* inner, const word* end, Renaming renaming, void* step, Worker w) except -1 nogil:
    cdef Term term
    cdef word* start = w.top
    while inner < end:
        renaming.put_body(inner_body(inner), inner_body_end(inner), w)
        w.environment.has_dummies |= renaming.has_dummies
        term.coefficient = read_number(inner_body_end(inner), inner_end(inner))
        try:
            emit(start, &term.coefficient, CHANGED, step, w)
        finally:
            number_clear(&term.coefficient)
        inner = inner_end(inner)
    return 0
