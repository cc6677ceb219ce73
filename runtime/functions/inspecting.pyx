"""The built-in functions that compare or count their arguments, and those that look at the term."""

from libc.stdlib cimport labs

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_clear, number_compare, number_copy, number_raise, small_number
from formc.runtime.core.steps cimport REPLACES_BODY, REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    COMPOSITE, IMAGINARY_UNIT, INTEGER, SYMBOL, Term, argument_end, argument_number, contents, count_arguments,
    factor_end, inner_end, is_number, read_integer, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, put_term, put_words
from formc.runtime.flint.integers cimport flint
from formc.runtime.functions.operands cimport (
    compare_as_sums, give_integer, give_number, only_argument, same_argument, second_of_two,
)

cdef word ZERO = INTEGER  # as an argument
cdef long HIGHEST_POWER = 500_000_000  # what FORM reports for a symbol without limits

cdef enum:
    UNDECIDED = 2


cdef class Immediate(Evaluator):
    def __init__(self, environment):
        self.immediate = True


cdef inline int compare_numbers(const word* left, const word* right) noexcept nogil:
    cdef Number first = argument_number(left), second = argument_number(right)
    cdef int order = number_compare(&first, &second)
    number_clear(&first)
    number_clear(&second)
    return (order > 0) - (order < 0)


cdef int step_side(const word* function, Worker w) noexcept nogil:
    """1 for a positive number or two arguments in order, 0 on the border, -1 beyond it; or UNDECIDED."""
    cdef const word* first = contents(function)
    cdef const word* second = second_of_two(function)
    cdef int order
    if second == NULL:
        if only_argument(function) == NULL or not is_number(first):
            return UNDECIDED
        if tag_of(first[0]) == INTEGER:
            return (first[0] > ZERO) - (first[0] < ZERO)
        return compare_numbers(first, &ZERO)
    if is_number(first) and is_number(second):
        return compare_numbers(second, first)
    order = compare_as_sums(second, first, w)
    return (order > 0) - (order < 0)


cdef class Theta(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef int side = step_side(function, w)
        return STAYS if side == UNDECIDED else give_integer(w, side >= 0)


cdef class ThetaP(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef int side = step_side(function, w)
        return STAYS if side == UNDECIDED else give_integer(w, side > 0)


cdef int vanishes(const word* function) noexcept nogil:
    """Whether the one argument, or the difference of the two, is zero; or UNDECIDED."""
    cdef const word* first = contents(function)
    cdef const word* second = &ZERO if only_argument(function) != NULL else second_of_two(function)
    if second == NULL:
        return UNDECIDED
    if same_argument(first, second):
        return True
    return 0 if is_number(first) and is_number(second) else <int>UNDECIDED


cdef class Delta(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef int answer = vanishes(function)
        return STAYS if answer == UNDECIDED else give_integer(w, answer)


cdef class DeltaP(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef int answer = vanishes(function)
        return STAYS if answer == UNDECIDED else give_integer(w, not answer)


cdef int give_extreme(const word* function, int direction, Worker w) noexcept nogil:
    cdef const word* argument = contents(function)
    cdef const word* best = NULL
    cdef Number value
    while argument < factor_end(function):
        if not is_number(argument):
            return STAYS
        if best == NULL or compare_numbers(argument, best) == direction:
            best = argument
        argument = argument_end(argument)
    if best == NULL:
        return STAYS
    value = argument_number(best)
    return give_number(w, &value)


cdef class Min(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return give_extreme(function, -1, w)


cdef class Max(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return give_extreme(function, 1, w)


cdef class NArgs(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return give_integer(w, count_arguments(contents(function), factor_end(function)))


cdef class NTerms(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = only_argument(function)
        cdef const word* inner
        cdef long count = 0
        if argument == NULL:
            return STAYS
        if tag_of(argument[0]) != COMPOSITE:
            return give_integer(w, argument[0] != ZERO)
        inner = argument + 1
        while inner < argument_end(argument):
            inner = inner_end(inner)
            count += 1
        return give_integer(w, count)


cdef class One(Immediate):
    """For the reserved names that FORM drops from a term, such as pattern_."""

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        return REPLACES_FUNCTION


cdef inline word symbol_argument(const word* function) noexcept nogil:
    """The rank of the one argument if it is a symbol, or else that of i_, which has no limits to ask for."""
    cdef const word* argument = only_argument(function)
    return value_of(argument[0]) if argument != NULL and tag_of(argument[0]) == SYMBOL else <word>IMAGINARY_UNIT


cdef class MaxPowerOf(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef word rank = symbol_argument(function)
        if rank == IMAGINARY_UNIT:
            return STAYS
        if w.environment.symbols[rank].cycle:
            return give_integer(w, labs(w.environment.symbols[rank].cycle))
        return give_integer(w, min(w.environment.symbols[rank].highest, HIGHEST_POWER))


cdef class MinPowerOf(Immediate):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef word rank = symbol_argument(function)
        if rank == IMAGINARY_UNIT:
            return STAYS
        return give_integer(w, max(w.environment.symbols[rank].lowest, -HIGHEST_POWER))


# The transpiler writes coeff_, num_ and den_ to a power as coeff_(part, source, power); see its `term_parts`.
cdef enum:
    NUMERATOR = 1
    DENOMINATOR = 2
    OF_STATEMENT = 1  # not the term in which it stands, but the one that the statement received


cdef bint put_coefficient_part(const word* function, const Term* term, Worker w) except -1 nogil:
    cdef const word* argument = contents(function)
    cdef Number value = small_number(1)
    cdef long power
    if count_arguments(argument, factor_end(function)) != 3 or not read_integer(argument + 2, &power):
        return False
    if value_of(argument[1]) == OF_STATEMENT and w.term != NULL:
        term = w.term
    if value_of(argument[0]) == NUMERATOR:
        flint.fmpz_set(&value.num, &term.coefficient.num)
    elif value_of(argument[0]) == DENOMINATOR:
        flint.fmpz_set(&value.num, &term.coefficient.den)
    else:
        value = number_copy(&term.coefficient)
    number_raise(&value, power)
    give_number(w, &value)
    return True


cdef class Coeff(Evaluator):
    """All occurrences in a term are replaced at once, so that they see the same coefficient."""

    def __init__(self, environment):
        self.varies = self.observes_order = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* factor = term.body
        cdef bint replaced = False
        while factor < term.end:
            if factor[0] == function[0] and put_coefficient_part(factor, term, w):
                replaced = True
            else:
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        if replaced:
            return REPLACES_BODY
        w.top = replacement[0]
        return STAYS


cdef class CurrentTerm(Evaluator):
    """term_ is 1, except in the assignment of a $-variable, where the transpiler writes it as term_(1)."""

    def __init__(self, environment):
        self.varies = self.observes_order = True

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        if function[1] > 2 and w.term != NULL:
            put_term(w, w.term)
        return REPLACES_FUNCTION
