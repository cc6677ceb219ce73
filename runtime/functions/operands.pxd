# Reading a function's arguments and writing its value: what built-in functions and statements share.

from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_clear, number_compare, small_number
from formc.runtime.core.order cimport compare_for_symmetry, compare_terms
from formc.runtime.core.steps cimport REPLACES_FUNCTION
from formc.runtime.core.terms cimport (
    COMPOSITE, IMAGINARY_UNIT, INTEGER, SYMBOL, SYMBOLS, argument_end, argument_number, contents, count_arguments,
    factor_end, inner_body, inner_body_end, is_number, is_single_term, same_words, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, allocate, close_factor, open_factor, put_argument, put_number

# Arguments that lie anywhere, by their addresses.
cdef struct Row:
    const word** items
    long count


# The addresses stay on the scratch stack.
cdef inline int list_arguments(Row* row, const word* argument, const word* end, Worker w) except -1 nogil:
    cdef long position
    row.count = count_arguments(argument, end)
    row.items = <const word**>allocate(w, row.count * sizeof(word*))
    for position in range(row.count):
        row.items[position] = argument
        argument = argument_end(argument)
    return 0


cdef inline void put_row(Worker w, const word** items, long count) noexcept nogil:
    cdef long position
    for position in range(count):
        if tag_of(items[position][0]) == COMPOSITE:
            put_argument(w, items[position])
        else:
            w.top[0] = items[position][0]
            w.top += 1


cdef inline void put_function(Worker w, word code, const word** items, long count) noexcept nogil:
    cdef word* function = open_factor(w, code)
    put_row(w, items, count)
    close_factor(w, function)


cdef inline void reverse_row(const word** items, long count) noexcept nogil:
    cdef long position
    for position in range(count // 2):
        items[position], items[count - 1 - position] = items[count - 1 - position], items[position]


# Make `items[first]` the first.
cdef inline void rotate_row(const word** items, long count, long first) noexcept nogil:
    reverse_row(items, first)
    reverse_row(items + first, count - first)
    reverse_row(items, count)


# The argument of a function that has exactly one, or NULL.
cdef inline const word* only_argument(const word* function) noexcept nogil:
    cdef const word* argument = contents(function)
    return argument if function[1] > 2 and argument_end(argument) == factor_end(function) else NULL


# The second argument of a function that has exactly two, or NULL.
cdef inline const word* second_of_two(const word* function) noexcept nogil:
    cdef const word* second
    if function[1] < 4:
        return NULL
    second = argument_end(contents(function))
    return second if second < factor_end(function) and argument_end(second) == factor_end(function) else NULL


cdef inline bint same_argument(const word* left, const word* right) noexcept nogil:
    return left[0] == right[0] and (
        tag_of(left[0]) != COMPOSITE or same_words(left, argument_end(left), right, argument_end(right)))


# Whether the argument is an integer of any size. If so, `value` is yours to clear.
cdef inline bint read_whole(const word* argument, Number* value) noexcept nogil:
    if not is_number(argument):
        return False
    value[0] = argument_number(argument)
    if value.den != 1:
        number_clear(value)
        return False
    return True


# Whether the argument is a number, perhaps times roots of unity. As in FORM, a bare i_ does not count.
cdef inline bint is_number_with_phase(const word* argument, Worker w) noexcept nogil:
    cdef const word* entry
    if tag_of(argument[0]) == SYMBOL:
        return value_of(argument[0]) != IMAGINARY_UNIT and w.environment.symbols[value_of(argument[0])].cycle != 0
    if is_number(argument):
        return True
    if tag_of(argument[0]) != COMPOSITE or not is_single_term(argument) or inner_body(argument + 1)[0] != SYMBOLS:
        return False
    entry = contents(inner_body(argument + 1))
    while entry < inner_body_end(argument + 1):
        if w.environment.symbols[entry[0]].cycle == 0:
            return False
        entry += 2
    return True


# The order of two arguments read as sums: numbers by value, and otherwise term by term.
cdef inline int compare_as_sums(const word* left, const word* right, Worker w) noexcept nogil:
    cdef Reader first, second
    cdef bint has_first, has_second
    cdef int order = 0
    if tag_of(left[0]) == INTEGER and tag_of(right[0]) == INTEGER:
        return (left[0] > right[0]) - (left[0] < right[0])
    open_argument(&first, left)
    open_argument(&second, right)
    while order == 0:
        has_first, has_second = advance(&first), advance(&second)
        if not (has_first and has_second):
            order = has_first - has_second
            break
        order = compare_terms(first.term.body, first.term.end, second.term.body, second.term.end,
                              w.environment.sort_mode)
        if order == 0:
            order = number_compare(&first.term.coefficient, &second.term.coefficient)
    close_reader(&first)
    close_reader(&second)
    return order


# The order of arguments in Lyndon words and partitions. Like FORM's, it is not transitive across all kinds.
cdef inline int compare_letters(const word* left, const word* right, Worker w) noexcept nogil:
    if tag_of(left[0]) == INTEGER and tag_of(right[0]) == INTEGER:
        return (left[0] > right[0]) - (left[0] < right[0])
    if tag_of(left[0]) != COMPOSITE and tag_of(right[0]) != COMPOSITE:
        return compare_for_symmetry(left, right)
    if (left[0] == INTEGER and is_number(right)) or (right[0] == INTEGER and is_number(left)):  # zero is last
        return 1 if left[0] == INTEGER else -1
    return compare_as_sums(left, right, w)


# An evaluator's last line: the function is this number, which is then cleared.
cdef inline int give_number(Worker w, Number* value) noexcept nogil:
    put_number(w, value)
    number_clear(value)
    return REPLACES_FUNCTION


# The same for an integer of at most 62 bits.
cdef inline int give_integer(Worker w, long value) noexcept nogil:
    cdef Number number = small_number(value)
    if value != 1:
        put_number(w, &number)
    return REPLACES_FUNCTION
