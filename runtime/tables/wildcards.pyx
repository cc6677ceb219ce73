"""Tables with arguments after their indices, which must match a pattern: `Table t(1:3,x?)`."""

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport CHANGED, HAS_FUNCTIONS, Span, Term, function_bit
from formc.runtime.core.worker cimport Worker, close_factor, open_factor, put, put_words
from formc.runtime.matching.matcher cimport Matcher
from formc.runtime.tables.table cimport Table

from formc.runtime.steps.chain import Chain


cdef class PatternTable(Table):
    """The pattern is written on tbl_, which nothing evaluates, and the arguments are offered to it the same way."""

    cdef Matcher matcher

    def __init__(self, shape, Worker worker not None):
        Table.__init__(self, shape, worker)
        wildcards = shape.match.pattern.wildcards
        self.matcher = Matcher(shape.match, Chain(worker))
        self.has_arguments, self.slots = True, len(wildcards)
        self.observes_order = any([wildcard.dollar is not None for wildcard in wildcards])
        cdef word* start = worker.top
        for wildcard in wildcards:
            own_name = (wildcard.kind, wildcard.rank, ())
            put(worker, 0 if wildcard.kind == "field" else worker.environment.simple_argument(own_name))
        self.own_names = (<char*>start)[:self.slots * sizeof(word)]
        self.names = span_of(self.own_names).start
        worker.top = start

    cdef int bind(self, const word* argument, const word* end, const Span** bindings, Worker w) except -1 nogil:
        cdef word* function = open_factor(w, self.stub_code)
        put_words(w, argument, end)
        close_factor(w, function)
        cdef Term term = Term(function, w.top, small_number(1), HAS_FUNCTIONS | function_bit(self.stub_code), CHANGED)
        if self.matcher.bind(&term, bindings, w):
            return 1
        w.top = function
        return 0
