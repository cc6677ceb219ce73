# What a program has declared and set. Steps only read it, but for the $-variables and `redefined`.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Span

cdef enum Symmetry:
    NO_SYMMETRY, SYMMETRIC, ANTISYMMETRIC, CYCLIC, REVERSE_CYCLIC

cdef enum SortMode:
    LOW_FIRST, HIGH_FIRST, POWER_FIRST

cdef struct SymbolInfo:
    word lowest
    word highest
    word cycle  # n if x^n is 1, -n if it is -1, else 0

cdef struct FunctionInfo:
    word code
    Symmetry symmetry
    word fewest  # arguments
    word most
    bint restricted  # has a symmetry, or limits on its arguments
    void* evaluator  # an Evaluator, or NULL

cdef struct IndexInfo:
    word dimension  # as a simple argument: an integer or a symbol
    word extra_dimension  # the symbol for dimension - 4, as a simple argument; or 0

cdef struct Dollar:
    word* words  # its value: one argument, or any number if it took an argument field
    size_t length
    size_t capacity
    bint defined
    bint is_field
    word* factors  # after FactDollar: one argument for each; assigning forgets them
    size_t factors_length
    size_t factors_capacity
    long factor_count
    long assignments  # so far


cdef class Environment:
    # By rank. These move when something is declared, which never happens while a module runs.
    cdef SymbolInfo* symbols
    cdef FunctionInfo* functions
    cdef IndexInfo* indices
    cdef Dollar* dollars
    cdef size_t symbol_capacity, function_capacity, index_capacity, dollar_capacity
    cdef IndexInfo default_index

    # The declarations of the IR, by rank; each has a `name`. Gaps hold None.
    cdef readonly list symbol_declarations, vector_declarations, index_declarations, function_declarations
    cdef readonly list dollar_declarations, expression_declarations

    cdef public SortMode sort_mode
    cdef public word polyfun  # the code of the PolyFun or PolyRatFun, which sorts and prints last; or 0
    cdef public word fixed_indices  # integers below this can be indices
    cdef public bint has_dummies  # whoever first makes a dummy index sets this
    cdef public bint has_cycles  # some symbol is a root of unity; i_ does not count
    cdef public bint has_power_limits
    cdef public long revision  # raise it when normal terms may no longer be normal, as after a Fill
    cdef word* metric  # d_(n,n) of the fixed indices below `metric_size`; the others are 1
    cdef size_t metric_size, metric_capacity

    # What right-hand sides see, by rank: an Expression, or the Node that defines one not yet computed.
    cdef readonly dict expressions
    cdef readonly dict redefined  # preprocessor variables, for the session to take after a module
    cdef readonly dict shared  # what one area keeps for itself or for others, under its name
    cdef public object write  # takes text for standard output
    cdef dict evaluators

    # The code of a function that a statement mentions. This loads its evaluator, so use it for every rank
    # that a step may write into a term.
    cpdef word function_code(self, word rank) except -1

    # The simple argument for a number, symbol, vector, index, dummy, chirality or bare function Node; or 0.
    cpdef word simple_argument(self, node) except? -1

    cdef int assign_dollar(self, word number, const word* start, const word* end, bint is_field) except -1 nogil
    cdef int read_dollar(self, word number, Span* value) except -1 nogil  # fails if it has no value
    cdef const IndexInfo* index_info(self, word slot) noexcept nogil  # NULL unless a declared or dummy index
