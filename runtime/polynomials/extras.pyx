"""Extra symbols, which stand for other objects, and the statements that bring them in and take them out."""

from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.arguments.rewriting cimport FunctionStep
from formc.runtime.core.environment cimport Environment, SymbolInfo
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_find, sorter_free, sorter_reset
from formc.runtime.core.steps cimport PASS, REPLACES_FUNCTION, STAYS, Evaluator, Step
from formc.runtime.core.terms cimport (
    DELTAS, HAS_SYMBOLS, INTEGER, SYMBOL, SYMBOLS, Span, Term, argument_end, contents, is_function, simple, tag_of,
    value_of,
)
from formc.runtime.core.worker cimport Worker, put, put_power, put_symbol, put_words
from formc.runtime.polynomials.conversion cimport put_object_argument
from formc.runtime.polynomials.objects cimport Objects, is_plain_symbol, next_object, open_objects
from formc.runtime.polynomials.rings cimport FIRST_EXTRA_SYMBOL

cdef enum:
    MOST_EXTRA_SYMBOLS = FIRST_EXTRA_SYMBOL // 2


cdef inline word rank_of(long number) noexcept nogil:
    return <word>(FIRST_EXTRA_SYMBOL + 1 - number)


cdef class ExtraSymbols:
    """Their numbers count from 1, and their ranks descend, so that they follow all declared symbols, as in FORM."""
    cdef Environment environment
    cdef Sorter meanings  # arguments
    cdef public str name
    cdef public bint is_array

    def __init__(self, Environment environment):
        self.environment, self.name = environment, "Z"

    def __dealloc__(self):
        sorter_free(&self.meanings)

    def __len__(self):
        return self.meanings.block.count

    def rank(self, long number):
        return rank_of(number)

    def name_of_rank(self, word rank):
        number = rank_of(rank)
        return f"{self.name}({number})" if self.is_array else f"{self.name}{number}_"

    @property
    def definitions(self):
        """What each stands for, as the bytes of an argument."""
        cdef const word* meaning
        found = []
        for number in range(1, len(self) + 1):
            meaning = self.meaning(number)
            found.append((<char*>meaning)[:(argument_end(meaning) - meaning) * sizeof(word)])
        return found

    def number(self, bytes meaning):
        """The number of the extra symbol for an argument; it is made if need be."""
        return self.number_for(span_of(meaning).start)

    def keep(self, long count):
        """Forget all but the first few."""
        kept = self.definitions[:max(count, 0)]
        sorter_reset(&self.meanings)
        for meaning in kept:
            self.number(meaning)

    def packed(self):
        """What they all stand for, as the bytes of a row of arguments."""
        return (<char*>self.meanings.block.words)[:self.meanings.block.used * sizeof(word)] if len(self) else b""

    def mirror(self, bytes packed):
        """Have the same as those that were packed."""
        cdef Span row = span_of(packed)
        if not packed.startswith(self.packed()):
            sorter_reset(&self.meanings)
        row.start += self.meanings.block.used
        while row.start < row.end:
            self.number_for(row.start)
            row.start = argument_end(row.start)

    def make_room(self):
        """Before a module runs that may make some. Pages that are never touched cost nothing."""
        cdef Environment environment = self.environment
        if environment.symbol_capacity > FIRST_EXTRA_SYMBOL:
            return
        cdef SymbolInfo* symbols = <SymbolInfo*>calloc(FIRST_EXTRA_SYMBOL + 1, sizeof(SymbolInfo))
        if symbols == NULL:
            raise MemoryError
        memcpy(symbols, environment.symbols, environment.symbol_capacity * sizeof(SymbolInfo))
        free(environment.symbols)
        environment.symbols, environment.symbol_capacity = symbols, FIRST_EXTRA_SYMBOL + 1

    cdef const word* meaning(self, long number) noexcept nogil:
        """NULL if there is no such extra symbol."""
        if not 0 < number <= <long>self.meanings.block.count:
            return NULL
        return self.meanings.block.words + self.meanings.block.records[number - 1].offset

    cdef long number_for(self, const word* argument) except -1 nogil:
        cdef Term term = Term(argument, argument_end(argument), small_number(1), 0, 0)
        cdef long number = sorter_find(&self.meanings, term.body, term.end) + 1
        if number:
            return number
        if self.meanings.block.count == MOST_EXTRA_SYMBOLS:
            return fail("More than 8 million extra symbols are not supported")
        number = sorter_add(&self.meanings, &term) + 1
        self.environment.symbols[rank_of(number)] = SymbolInfo(-0x7FFFFFFF, 0x7FFFFFFF, 0)
        return number


def extra_symbols(Environment environment):
    if "extrasymbols" not in environment.shared:
        environment.shared["extrasymbols"] = ExtraSymbols(environment)
        environment.shared["extrasymbols"].make_room()
    return environment.shared["extrasymbols"]


cdef class ToPolynomial(FunctionStep):
    cdef ExtraSymbols extras
    cdef bint only_functions

    def prepare(self, action, chain):
        self.select([(action.functions, ())], chain.environment)
        self.extras, self.only_functions = extra_symbols(chain.environment), action.only_functions
        if not self.only_functions:
            self.needs = 0
        chain.observes_order = chain.has_effects = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef word* place
        cdef long number = 0
        cdef Objects objects
        open_objects(&objects, term.body, term.end, True)
        while next_object(&objects):
            place = w.top
            if self.converts(objects.start):
                put_object_argument(objects.start, w)
                number = self.extras.number_for(place)
                w.top = place
                put_symbol(w, rank_of(number), objects.power)
            else:
                put_words(w, objects.start, objects.stop)
                w.top[-1] *= objects.power
        if number:
            return emit(start, &term.coefficient, term.changed, self.next, w)
        w.top = start
        return PASS

    cdef int converts(self, const word* start) except -1 nogil:
        if self.only_functions:
            return is_function(start[0]) and self.takes(start[0], 0)
        if start[0] == DELTAS:
            return fail("Illegal object in conversion to polynomial notation")
        return not is_plain_symbol(start)


cdef class FromPolynomial(Step):
    cdef ExtraSymbols extras

    def prepare(self, action, chain):
        self.extras = extra_symbols(chain.environment)
        self.needs = HAS_SYMBOLS

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef const word* meaning
        cdef bint found = False
        cdef Objects objects
        open_objects(&objects, term.body, term.end, False)
        while next_object(&objects):
            meaning = self.extras.meaning(rank_of(objects.start[2])) if objects.start[0] == SYMBOLS else NULL
            if meaning != NULL:
                put_power(w, meaning, objects.power)
                found = True
            else:
                put_words(w, objects.start, objects.stop)
                w.top[-1] *= objects.power
        if found:
            return emit(start, &term.coefficient, term.changed, self.next, w)
        w.top = start
        return PASS


cdef class ArgToExtraSymbol(FunctionStep):
    cdef ExtraSymbols extras
    cdef bint to_number

    def prepare(self, action, chain):
        self.select(action.selections, chain.environment)
        self.extras, self.to_number = extra_symbols(chain.environment), action.to_number
        chain.observes_order = chain.has_effects = True

    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef word number = <word>self.extras.number_for(argument)
        put(w, simple(INTEGER, number) if self.to_number else simple(SYMBOL, rank_of(number)))
        return 0


cdef class ExtraSymbol(Evaluator):
    cdef ExtraSymbols extras

    def __init__(self, Environment environment):
        self.extras = extra_symbols(environment)
        self.varies = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef word argument = contents(function)[0] if function[1] == 3 else 0
        cdef const word* meaning = NULL
        if tag_of(argument) == INTEGER:
            meaning = self.extras.meaning(value_of(argument))
        elif tag_of(argument) == SYMBOL:
            meaning = self.extras.meaning(rank_of(value_of(argument)))
        if meaning == NULL:
            return STAYS
        put_power(w, meaning, 1)
        return REPLACES_FUNCTION
