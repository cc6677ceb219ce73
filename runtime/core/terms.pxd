# The layout of a term: a coefficient, and a body of 32-bit words.
#
# A body is a row of factors, each [code, length, contents...]; the length counts all its words. In a
# *normal* term they stand in the order in which FORM prints them:
#
#     non-commuting functions, commuting functions, e_     contents: arguments
#     DELTAS        slot, slot, ...                        each of these five at most once,
#     LOOSE         slot, ...                              and never empty
#     COMPONENTS    vector slot, index slot, ...
#     DOTS          vector slot, vector slot, power, ...
#     SYMBOLS       rank, power, ...
#
# Equal normal terms have equal words. A *raw* term has any factors in any order, any two slots in DELTAS,
# and also the raw codes below; `algebra/expansion.pxd` makes normal terms of it. Function arguments are
# normal even in a raw term.
#
# A simple argument is one word, value << 3 | tag. A composite one is a word length << 3 | COMPOSITE and
# then its terms in order, each [length, body length, body..., coefficient...]. What can be simple is.

from libc.stdint cimport uint64_t
from libc.string cimport memcmp

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number

# Codes of factors. Codes ascend as terms do, and a function's code is FIRST_FUNCTION or more.
cdef enum:
    SYMBOLS = 1
    DOTS = 2
    COMPONENTS = 3
    LOOSE = 4
    DELTAS = 5
    NUMBER = 8  # raw; contents: a number
    SUM = 9  # raw; contents: power, a composite argument
    RAW_SUM = 10  # raw; like SUM, but the terms are raw, and in any order
    BLOCK_SUM = 11  # raw; contents: power, a pointer to a Block of normal terms
    PENDING = 12  # raw; contents: power, pointers to a formula's node and to its bindings
    FIRST_FUNCTION = 32

# A function's code is rank << 1, with these flags.
cdef enum:
    TENSOR = 1
    NONCOMMUTING = 1 << 27

# The ranks 19, 20, 21, 23 and 37, which `transpiler/ir/nodes.py` fixes too.
cdef enum:
    DELTA = 19 << 1 | TENSOR  # raw only: d_ with any two arguments, also sums of vectors
    POWER = 20 << 1 | NONCOMMUTING  # arguments: base, exponent
    DENOMINATOR = 21 << 1 | NONCOMMUTING
    GAMMA = 23 << 1 | TENSOR | NONCOMMUTING  # arguments: the spin line, then the matrices
    LEVI_CIVITA = 37 << 1 | TENSOR
    IMAGINARY_UNIT = 0  # a symbol's rank

# Tags of arguments, and what their value is.
cdef enum:
    COMPOSITE = 0
    INTEGER = 1  # at most LARGEST_SIMPLE in size; also a fixed index
    SYMBOL = 2  # rank
    VECTOR = 3  # slot
    MINUS_VECTOR = 4  # slot
    INDEX = 5  # slot
    FUNCTION = 6  # code
    LARGEST_SIMPLE = (1 << 28) - 1

# Slots ascend in FORM's order: vectors, chiralities, fixed indices from 0, declared indices, dummies.
cdef enum:
    FIRST_VECTOR = -(1 << 26)  # plus the rank
    GAMMA7 = -4
    GAMMA6 = -3
    GAMMA5 = -2
    FIRST_INDEX = 1 << 20  # plus the rank
    FIRST_DUMMY = 1 << 26  # plus the n of Nn_?
    FIRST_TEMPORARY = 1 << 27  # for steps: summed, of the default dimension, and never renumbered

# A term's mask says what may occur at its top level: a bit for each function, symbol and vector, which
# names share, and these. The vectors in tensors count, those in other functions do not.
cdef extern from *:
    """
    #define FORMC_BIT(n) (((uint64_t)1) << (n))
    """
    uint64_t bit "FORMC_BIT"(unsigned int) noexcept nogil
    const uint64_t HAS_FUNCTIONS "FORMC_BIT(59)"
    const uint64_t HAS_NONCOMMUTING "FORMC_BIT(60)"
    const uint64_t HAS_SLOTS "FORMC_BIT(61)"  # DELTAS, LOOSE or COMPONENTS
    const uint64_t HAS_DOTS "FORMC_BIT(62)"
    const uint64_t HAS_SYMBOLS "FORMC_BIT(63)"

cdef enum:
    CHANGED = 1 << 30

# A normal term on its way through a module. It borrows its body and its coefficient.
cdef struct Term:
    const word* body
    const word* end
    Number coefficient
    uint64_t mask
    int changed  # how many of the enclosing `repeat`s, from the outermost, have seen it change; or CHANGED

# A row of arguments, such as the value of a wildcard or a $-variable; or a row of factors.
cdef struct Span:
    const word* start
    const word* end


cdef inline bint same_words(const word* left, const word* left_end, const word* right, const word* right_end
                            ) noexcept nogil:
    return left_end - left == right_end - right and memcmp(left, right, (left_end - left) * sizeof(word)) == 0


cdef inline const word* contents(const word* factor) noexcept nogil:
    return factor + 2


# Also where the next factor starts.
cdef inline const word* factor_end(const word* factor) noexcept nogil:
    return factor + factor[1]


cdef inline bint is_function(word code) noexcept nogil:
    return code >= FIRST_FUNCTION


cdef inline word function_rank(word code) noexcept nogil:
    return (code & ~NONCOMMUTING) >> 1


# The first factor with this code, or NULL.
cdef inline const word* find_factor(const word* factor, const word* end, word code) noexcept nogil:
    while factor < end:
        if factor[0] == code:
            return factor
        factor = factor_end(factor)
    return NULL


cdef inline word tag_of(word argument) noexcept nogil:
    return argument & 7


cdef inline word value_of(word argument) noexcept nogil:
    return argument >> 3


cdef inline word simple(word tag, word value) noexcept nogil:
    return value * 8 + tag


# Also where the next argument starts.
cdef inline const word* argument_end(const word* argument) noexcept nogil:
    return argument + (value_of(argument[0]) if tag_of(argument[0]) == COMPOSITE else 1)


cdef inline long count_arguments(const word* argument, const word* end) noexcept nogil:
    cdef long count = 0
    while argument < end:
        argument = argument_end(argument)
        count += 1
    return count


# The terms of a composite argument start at `argument + 1`.
cdef inline const word* inner_body(const word* term) noexcept nogil:
    return term + 2


# Also where its coefficient starts.
cdef inline const word* inner_body_end(const word* term) noexcept nogil:
    return term + 2 + term[1]


cdef inline const word* inner_end(const word* term) noexcept nogil:
    return term + term[0]


cdef inline bint is_single_term(const word* argument) noexcept nogil:
    if tag_of(argument[0]) != COMPOSITE:
        return argument[0] != INTEGER
    return inner_end(argument + 1) == argument_end(argument)


cdef inline bint is_number(const word* argument) noexcept nogil:
    if tag_of(argument[0]) != COMPOSITE:
        return tag_of(argument[0]) == INTEGER
    return argument[2] == 0 and is_single_term(argument)


# Whether the argument is an integer below 2^31 in size. FORM orders and prints all those as simple.
cdef inline bint read_integer(const word* argument, long* value) noexcept nogil:
    if tag_of(argument[0]) == INTEGER:
        value[0] = value_of(argument[0])
        return True
    if argument[0] == simple(COMPOSITE, 5) and argument[2] == 0 and argument[4] == 1:
        value[0] = argument[3]
        return True
    return False


cdef inline bint is_vector(word slot) noexcept nogil:
    return slot < GAMMA7


cdef inline word slot_argument(word slot) noexcept nogil:
    return simple(VECTOR if is_vector(slot) else INTEGER if 0 <= slot < FIRST_INDEX else INDEX, slot)


cdef inline uint64_t function_bit(word code) noexcept nogil:
    return bit(<unsigned int>function_rank(code) % 24)


cdef inline uint64_t symbol_bit(word rank) noexcept nogil:
    return bit(24 + <unsigned int>rank % 24)


cdef inline uint64_t vector_bit(word slot) noexcept nogil:
    return bit(48 + <unsigned int>(slot - FIRST_VECTOR) % 11)


cdef inline word power_of_symbol(const Term* term, word rank) noexcept nogil:
    cdef const word* entry = find_factor(term.body, term.end, SYMBOLS)
    if entry != NULL:
        entry = contents(entry)
        while entry < term.end:
            if entry[0] == rank:
                return entry[1]
            entry += 2
    return 0


cdef uint64_t mask_of(const word* body, const word* end) noexcept nogil

# The value of an argument for which `is_number` holds; yours to clear.
cdef Number argument_number(const word* argument) noexcept nogil

# FORM's measure of size, which it sorts by and reports.
cdef long argument_weight(const word* argument) noexcept nogil
cdef long factor_weight(const word* factor) noexcept nogil
cdef long inner_weight(const word* term) noexcept nogil
cdef long term_weight(const Term* term) noexcept nogil
