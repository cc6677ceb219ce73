"""Converting words of indices between notations, and the statements ArgImplode and ArgExplode."""

from libc.stdlib cimport labs

from formc.runtime.arguments.rewriting cimport FunctionStep
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport Number, is_small, number_add, number_clear, number_scale, small_number
from formc.runtime.core.terms cimport (
    COMPOSITE, INTEGER, SYMBOL, SYMBOLS, Term, contents, factor_end, inner_body, inner_body_end,
    is_single_term, read_integer, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    allocate, move_down, put_integer_argument, put_number_argument, put_term_argument,
)
from formc.runtime.flint.integers cimport flint, fmpz
from formc.runtime.functions.operands cimport list_arguments, put_function, read_whole

cdef word ZERO = INTEGER  # as an argument

# `weight` times a power of a symbol, which may be 0.
cdef struct Index:
    long weight
    word symbol
    word power


cdef inline bint read_index(const word* argument, Index* index) noexcept nogil:
    cdef const word* inner = argument + 1
    index.power = 0
    if read_integer(argument, &index.weight):
        return True
    if tag_of(argument[0]) == SYMBOL:
        index[0] = Index(1, value_of(argument[0]), 1)
        return True
    if not (tag_of(argument[0]) == COMPOSITE and is_single_term(argument) and inner[0] == 8 and inner[1] == 4
            and inner_body(inner)[0] == SYMBOLS and inner_body_end(inner)[1] == 1):
        return False
    index[0] = Index(inner_body_end(inner)[0], contents(inner_body(inner))[0], contents(inner_body(inner))[1])
    return True


cdef inline const word* make_index(const Index* index, long size, Worker w) except NULL nogil:
    """The index with another size, and the same sign."""
    cdef word* argument = w.top
    cdef word[4] body = [<word>SYMBOLS, 4, index.symbol, index.power]
    cdef Term term
    size = -size if index.weight < 0 else size
    if index.power == 0:
        put_integer_argument(w, size)
    else:
        term.body, term.end, term.coefficient = body, &body[0] + 4, small_number(size)
        put_term_argument(w, &term)
    return argument


cdef long total_weight(const Row* row, bint strict) noexcept nogil:
    """How long the exploded row is; or -1 if `strict` and an argument is no index."""
    cdef long position, total = 0
    cdef Index index
    for position in range(row.count):
        if read_index(row.items[position], &index):
            total += max(1, labs(index.weight))
        elif strict:
            return -1
        else:
            total += 1
    return total


cdef bint implode(Row* row, bint strict, Worker w) except -1 nogil:
    cdef long position, zeros = 0, count = 0
    cdef const word* argument
    cdef Index index
    if strict and total_weight(row, strict) < 0:
        return False
    for position in range(row.count):
        argument = row.items[position]
        if (zeros and argument[0] != ZERO and read_index(argument, &index)
                and (strict or (index.power == 0 and labs(index.weight) == 1))):
            count -= zeros
            argument = make_index(&index, labs(index.weight) + zeros, w)
        zeros = zeros + 1 if argument[0] == ZERO else 0
        row.items[count] = argument
        count += 1
    row.count = count
    return True


cdef bint explode(Row* row, bint strict, Worker w) except -1 nogil:
    cdef long position, _zero, count = total_weight(row, strict)
    cdef Index index
    if count < 0:
        return False
    cdef Row old = row[0]
    row[0] = Row(<const word**>allocate(w, count * sizeof(word*)), 0)
    for position in range(old.count):
        if read_index(old.items[position], &index) and labs(index.weight) > 1:
            for _zero in range(labs(index.weight) - 1):
                row.items[row.count] = &ZERO
                row.count += 1
            row.items[row.count] = make_index(&index, 1, w)
        else:
            row.items[row.count] = old.items[position]
        row.count += 1
    return True


cdef bint encode(Row* row, long base, Worker w) except -1 nogil:
    cdef Number total = small_number(0), digit
    cdef long position
    for position in range(row.count):
        if not read_whole(row.items[position], &digit):
            number_clear(&total)
            return False
        number_scale(&total, base)
        number_add(&total, &digit)
        number_clear(&digit)
    row.items[0], row.count = w.top, 1
    put_number_argument(w, &total)
    number_clear(&total)
    return True


cdef bint decode(Row* row, long base, long count, Worker w) except -1 nogil:
    cdef const word** digits = <const word**>allocate(w, count * sizeof(word*))
    cdef Number rest
    cdef fmpz digit = 0
    cdef long position
    if not read_whole(row.items[0], &rest):
        return False
    for position in range(count - 1, -1, -1):
        if is_small(rest.num):
            rest.num, digit = rest.num // base, rest.num % base
        else:
            flint.fmpz_tdiv_qr(&rest.num, &digit, &rest.num, &base)
        digits[position] = w.top
        put_integer_argument(w, digit)
    if rest.num != 0:
        number_clear(&rest)
        return False
    row[0] = Row(digits, count)
    return True


cdef bint convert_signs(Row* row, bint to_polylogarithm, int* sign, Worker w) except -1 nogil:
    cdef long position, index, converted, previous = 1  # the sign of the polylogarithm's previous index
    for position in range(row.count):
        if not read_integer(row.items[position], &index) or index == 0:
            return fail("ZtoH and HtoZ need arguments that are integers other than zero")
        converted = index * previous
        previous = -1 if (converted if to_polylogarithm else index) < 0 else 1
        sign[0] *= previous
        row.items[position] = w.top
        put_integer_argument(w, converted)
    return True


cdef class ConvertIndices(FunctionStep):
    cdef bint implodes

    def prepare(self, action, chain):
        self.select([(action.functions, ())] if action.functions else [], chain.environment)
        self.implodes = action.implodes

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Row row
        list_arguments(&row, contents(function), factor_end(function), w)
        if self.implodes:
            implode(&row, False, w)
        else:
            explode(&row, False, w)
        cdef word* result = w.top
        put_function(w, function[0], row.items, row.count)
        move_down(w, start, result)
        return 0
