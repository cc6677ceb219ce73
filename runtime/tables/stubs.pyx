"""TestUse and Apply, which act on the stubs tbl_(table,indices,arguments) of a table base."""

from libc.limits cimport LONG_MAX

from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport word
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, COMPOSITE, HAS_FUNCTIONS, Span, Term, argument_end, contents, factor_end, inner_body, inner_body_end,
    inner_end, is_function, tag_of,
)
from formc.runtime.core.worker cimport (
    Worker, check_limits, close_factor, close_sum, close_term, move_down, open_factor, open_sum, open_term,
    put_argument, put_power, put_words,
)
from formc.runtime.tables.table cimport Table, table_named


cdef class StubStep(Step):
    cdef word stub_code
    cdef bytes chosen_names
    cdef const word* chosen  # the tables' names as simple arguments; with none, all tables count
    cdef long chosen_count

    def prepare(self, action, chain):
        from array import array

        environment = chain.environment
        self.stub_code = environment.function_code(action.stub_rank)
        self.chosen_names = array("i", [environment.simple_argument(table) for table in action.tables]).tobytes()
        self.chosen, self.chosen_count = <const word*><const char*>self.chosen_names, len(action.tables)
        self.needs = HAS_FUNCTIONS

    cdef void* table_of(self, const word* factor, Worker w) noexcept nogil:
        """The Table, if the factor is a stub of one that counts."""
        cdef long number
        if factor[0] != self.stub_code or factor[1] == 2:
            return NULL
        for number in range(self.chosen_count):
            if self.chosen[number] == factor[2]:
                return table_named(factor[2], w)
        return NULL if self.chosen_count else table_named(factor[2], w)


cdef class TestUse(StubStep):
    """As in FORM, it does not look inside arguments."""

    def prepare(self, action, chain):
        StubStep.prepare(self, action, chain)
        chain.has_effects = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef const word* factor = term.body
        cdef const word* rest
        cdef void* table
        cdef long position
        while factor < term.end:
            table = self.table_of(factor, w)
            if table != NULL:
                position = (<Table>table).find(contents(factor) + 1, factor_end(factor), &rest, w)
                if position >= 0 and not (<Table>table).elements[position].is_wanted:
                    (<Table>table).elements[position].is_wanted = (<Table>table).has_wishes = True
            factor = factor_end(factor)
        return PASS


cdef class Apply(StubStep):
    cdef long most

    def prepare(self, action, chain):
        StubStep.prepare(self, action, chain)
        self.most = LONG_MAX if action.most is None else action.most
        for table in chain.environment.shared.get("tables", {}).values():
            chain.observes_order |= table.observes_order or table.spare is not None and table.spare.observes_order

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef long allowed = self.most
        if not self.search(term.body, term.end, w):
            return PASS
        self.put_body(term.body, term.end, &allowed, w)
        if allowed < self.most:
            return emit(start, &term.coefficient, CHANGED, self.next, w)
        w.top = start
        return PASS

    cdef int search(self, const word* factor, const word* end, Worker w) except -1 nogil:
        """Whether a body holds, at any depth, a stub of a table with entered elements."""
        cdef const word* argument
        cdef void* table
        check_limits(w)
        while factor < end and is_function(factor[0]):
            table = self.table_of(factor, w)
            if table != NULL and (<Table>table).spare is not None:
                return 1
            argument = contents(factor)
            while argument < factor_end(factor):
                if self.search_argument(argument, w):
                    return 1
                argument = argument_end(argument)
            factor = factor_end(factor)
        return 0

    cdef int search_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef const word* term = argument + 1
        while tag_of(argument[0]) == COMPOSITE and term < argument_end(argument):
            if self.search(inner_body(term), inner_body_end(term), w):
                return 1
            term = inner_end(term)
        return 0

    cdef int put_body(self, const word* factor, const word* end, long* allowed, Worker w) except -1 nogil:
        """Append the body as raw factors, with stubs replaced while that is allowed: first those in arguments."""
        cdef word* start = w.top
        while factor < end and is_function(factor[0]):
            self.put_function(factor, allowed, w)
            factor = factor_end(factor)
        cdef const word* function = start
        cdef word* result = w.top
        while function < result:
            if allowed[0] > 0 and self.put_element(function, w):
                allowed[0] -= 1
            else:
                put_words(w, function, factor_end(function))
            function = factor_end(function)
        put_words(w, factor, end)
        move_down(w, start, result)
        return 0

    cdef int put_function(self, const word* function, long* allowed, Worker w) except -1 nogil:
        cdef word* copy = open_factor(w, function[0])
        cdef const word* argument = contents(function)
        while argument < factor_end(function):
            if allowed[0] > 0 and self.search_argument(argument, w):
                self.put_new_argument(argument, allowed, w)
            else:
                put_argument(w, argument)
            argument = argument_end(argument)
        close_factor(w, copy)
        return 0

    cdef int put_new_argument(self, const word* argument, long* allowed, Worker w) except -1 nogil:
        cdef Reader reader
        cdef word* total = open_sum(w)
        cdef word* term
        open_argument(&reader, argument)
        try:
            while advance(&reader):
                term = open_term(w)
                self.put_body(reader.term.body, reader.term.end, allowed, w)
                close_term(w, term, &reader.term.coefficient)
        finally:
            close_reader(&reader)
        close_sum(w, total)
        return collapse_to_argument(total, w)

    cdef int put_element(self, const word* stub, Worker w) except -1 nogil:
        """Append what the stub stands for, if that has been entered."""
        cdef void* table = self.table_of(stub, w)
        if table == NULL or (<Table>table).spare is None:
            return 0
        cdef void* spare = <void*>(<Table>table).spare
        cdef word* start = w.top
        cdef const word* rest
        cdef const Span* bindings
        cdef long position = (<Table>spare).find(contents(stub) + 1, factor_end(stub), &rest, w)
        if position < 0 or not (<Table>spare).bind(rest, factor_end(stub), &bindings, w):
            return 0
        # Worked out at once, since the bindings cannot stay in the middle of a row of factors.
        cdef word* value = w.top
        (<Table>spare).put_element(position, bindings, w)
        collapse_to_argument(value, w)
        cdef word* factors = w.top
        put_power(w, value, 1)
        move_down(w, start, factors)
        return 1
