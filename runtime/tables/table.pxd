from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.steps cimport Evaluator
from formc.runtime.core.terms cimport Span
from formc.runtime.core.worker cimport Worker

# What is ready of an element. With neither pointer set, it is a stub or a Node that has not been used yet.
cdef struct Element:
    void* formula  # a Formula
    const word* value  # one argument
    bint is_stub
    bint is_wanted  # TestUse has seen its stub


# Table(shape, worker), where the shape is the IR's. From Python, an element is a Node, the bytes of an
# argument, or None for a stub that stands for tbl_(table, arguments).
cdef class Table(Evaluator):
    cdef readonly object shape
    cdef readonly list contents  # by position, which is the order of first Fill
    cdef dict known_positions  # as far as `positions` has been asked
    cdef readonly list texts  # by position: the right-hand side as written, or None
    cdef readonly set expressions  # the ranks of those that elements mention
    cdef readonly object edition  # a new one after each `clear`
    cdef readonly list refilled  # the positions of the elements that this edition has defined anew, in order
    cdef list formulas  # by position; owns what `elements` point to
    cdef Sorter keys  # the positions, by the indices as words
    cdef Element* elements
    cdef size_t element_capacity

    cdef long dimensions
    cdef long* bounds  # lowest and highest for each dimension; NULL if the table is sparse
    cdef bint checks_bounds
    cdef int unfilled
    cdef word stub_code
    cdef word slots  # the wildcards in the arguments after the indices
    cdef bint has_arguments
    cdef bytes own_names  # for each slot, the simple argument of its own name, or 0
    cdef const word* names

    cdef public bint is_awaited  # some term may hold an element that was not filled then
    cdef public bint has_wishes  # some stub has become wanted since this was last unset
    cdef public Table spare  # the real elements behind the stubs

    # Define an element, and return whether it had a definition before.
    cpdef bint fill(self, tuple indices, content, text, Worker w) except -1

    # The position of the element that the arguments begin with, or a negative Lookup. `rest` gets the others.
    cdef long find(self, const word* argument, const word* end, const word** rest, Worker w) except -9 nogil

    # Whether the arguments after the indices fit. The bindings then lie below the new `top`.
    cdef int bind(self, const word* argument, const word* end, const Span** bindings, Worker w) except -1 nogil

    # Append the element, which is no stub, as raw factors.
    cdef int put_element(self, long position, const Span* bindings, Worker w) except -1 nogil

    cdef int put_stub(self, word code, const word* argument, const word* end, Worker w) noexcept nogil
    cdef int prepare_element(self, long position, Worker w) except -1
    cdef int complain(self, str message, const word* function, Worker w) except -1

cdef enum Lookup:
    NOT_FILLED = -1
    NO_ELEMENT = -2  # too few or too many arguments, or an index that is no integer
    OUT_OF_BOUNDS = -3  # `rest` is the index at fault


# The table that a function's bare name stands for, as a Table; or NULL.
cdef void* table_named(word argument, Worker w) noexcept nogil
