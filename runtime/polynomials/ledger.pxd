# What a PolyFun or PolyRatFun is while a module runs: a *handle*, which names a product not yet worked out.
#
#     rat(HANDLE, n, n variables, a number, id, power, id, power, ...)
#
# Negative ids are the coefficients of the input terms; the others, functions that statements wrote. The variables
# stand there so that replace_ reaches them. Handles exist only at the top level of terms on their way to the
# collector, and a Reveal step spells them out before each statement that could look at them.

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.steps cimport Evaluator
from formc.runtime.core.terms cimport INTEGER, LARGEST_SIMPLE, Span, Term, contents, simple, value_of
from formc.runtime.core.worker cimport Worker
from formc.runtime.polynomials.fractions cimport Field, Value

cdef struct Values:
    Value* items
    size_t count
    size_t capacity

cdef long values_adopt(Values* values, Value value) except -1 nogil  # returns its position
cdef void values_free(Values* values) noexcept nogil
cdef size_t values_bytes(const Values* values) noexcept nogil  # an estimate from a few of them


# No integer argument has this word.
cdef inline word handle_mark() noexcept nogil:
    return simple(INTEGER, -<word>LARGEST_SIMPLE - 1)


cdef inline bint is_handle(const word* function) noexcept nogil:
    return function[1] > 2 and contents(function)[0] == handle_mark()


cdef inline const word* variables_of(const word* handle) noexcept nogil:
    return contents(handle) + 2


cdef inline long count_variables(const word* handle) noexcept nogil:
    return value_of(contents(handle)[1])


# Ledger(field, code)
cdef class Ledger:
    cdef readonly Field field
    cdef word code
    cdef public bint uses_handles  # the collector of this run knows them
    cdef public long most_unmerged  # occurrences; more than 1 only if no statement can tell
    cdef Values inputs, written
    cdef Sorter spellings  # the function of each written value
    cdef Sorter packed_atoms  # those that have come in parcels
    cdef Values inverses  # one over each of them

    cdef size_t resident  # bytes in the values of its expressions
    cdef bint is_crowded  # its tables have outgrown their share of the memory
    cdef long unchecked  # input terms until that is looked at again
    cdef long generation  # how often the tables have been emptied
    cdef object settle  # during a run: takes a Worker, and leaves the collector without ids

    cdef size_t footprint(self) noexcept nogil

    # Between two input terms: if the tables are large, have all handles worked out, and empty them.
    cdef int tidy(self, Worker w) except -1 nogil

    cdef bint counts(self, const word* factor) noexcept nogil  # whether it is an occurrence that the field can read
    cdef const Value* value(self, word id) noexcept nogil  # valid until a value is added

    # Append the other factors of a term, and then in `product` the sorted pairs (id, power) of its occurrences, as
    # plain words. The numbers of their handles multiply `number`.
    cdef int part(self, const Term* term, Span* others, Span* product, Number* number, Worker w) except -1 nogil

    cdef int multiply(self, Value* value, const word* pairs, const word* end, Worker w) except -1 nogil

    # The value of an occurrence, perhaps unreduced; yours to clear.
    cdef int work_out(self, const word* function, Value* value, Worker w) except -1 nogil

    cdef int put_handle(self, const Number* number, const word* pairs, const word* end, Worker w) except -1 nogil

    # The arguments of a handle: after its mark the variables, and then the rest for a reduced value.
    cdef void put_variables(self, Worker w) noexcept nogil
    cdef int put_input(self, const Value* value, Worker w) except -1 nogil

    # Append the function form of a reduced value that is not zero; `values` as for `Field.write`.
    cdef int put_function(self, const Value* value, const word* values, Worker w) except -1 nogil

    # Reduce a value and append it as a raw factor, noting it so that it need not be read again. This clears it.
    cdef int put_noted(self, Value* value, Worker w) except -1 nogil

    cdef bint is_intact(self, const word* handle) noexcept nogil  # no variable has been replaced
    cdef int put_opened(self, const word* handle, Worker w) except -1 nogil  # as a raw factor, intact or not


# The base of the evaluators of a PolyFun and a PolyRatFun, which are made with the ledger.
cdef class LedgerEvaluator(Evaluator):
    cdef Ledger ledger


# Add the pairs of a handle to the sorted ones in [pairs, top), and multiply the number by its own.
cdef int read_handle(const word* handle, word* pairs, Number* number, Worker w) except -1 nogil

# Adopt a value as a written one, under a new spelling, and return its id. No function starts with a zero.
cdef long note(Ledger ledger, const word* start, const word* end, Value value) except -1 nogil
