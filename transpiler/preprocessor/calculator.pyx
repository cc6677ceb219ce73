"""The preprocessor's calculator: {2*(3+1)} becomes 8, and what is no sum, such as {a,b}, stays.

Its numbers have 64 bits, and an operation that overflows is an error. From loosest to tightest, each level grouping
to the left: + and -, then * / % & |, then ^ and the postfix operators ! ^% ^/.
"""

from libc.math cimport sqrt
from libc.stdint cimport int64_t, uint64_t

from formc.transpiler.preprocessor.characters cimport (
    Buffer, Chars, after_blanks, chars, contains, find, is_blank, is_digit, piece
)

from formc.transpiler.preprocessor import limits
from formc.transpiler.source import PreprocessorError


cdef extern from *:
    bint add_overflows "__builtin_add_overflow" (int64_t, int64_t, int64_t*)
    bint subtract_overflows "__builtin_sub_overflow" (int64_t, int64_t, int64_t*)
    bint multiply_overflows "__builtin_mul_overflow" (int64_t, int64_t, int64_t*)
    int leading_zeros "__builtin_clzll" (uint64_t)


cdef enum:
    MAX_DIGITS = 4000  # int() refuses more

cdef int MAX_NESTING = limits.MAX_NESTING


cdef struct Sum:
    Chars s  # a character that belongs to no sum follows it
    Py_ssize_t at  # never at a blank
    int depth
    bint is_valid


cpdef str calculate(str text, object listener=None):
    if not contains(text, c'{'):
        return text
    cdef Chars s = chars(text)
    cdef Buffer done = Buffer.__new__(Buffer)
    cdef Py_ssize_t length = len(text), start = 0, closing = find(s, c'}', 0, length)
    while closing < length:
        done.add(s + start, closing + 1 - start)
        replace_last_braces(done, listener)
        start = closing + 1
        closing = find(s, c'}', start, length)
    done.add(s + start, length - start)
    return done.text()


cdef int replace_last_braces(Buffer text, listener) except -1:
    """The text ends with a closing brace."""
    cdef Chars s = text.data
    cdef Py_ssize_t start = text.size - 1
    cdef int64_t value
    while start and (is_digit(s[start - 1]) or s[start - 1] in b"-+*/%&|^!() \t"):
        start -= 1
    if start == 0 or s[start - 1] != c'{' or (start > 1 and s[start - 2] == c'\\'):
        return 0
    number = parse_integer(piece(s, start, text.size - 1)) if text.size - start > 19 else None
    if number is not None:
        value = lowest_bits(number, listener)
    elif not read_whole(s, start, text.size - 1, &value):
        return 0
    text.size = start - 1
    return add_number(text, value)


cdef int64_t lowest_bits(number, listener) except? -1:
    """Braces around a mere number compute nothing. FORM accepts them whatever its size, and so must this."""
    cdef int64_t value = <int64_t><uint64_t>(number & 0xFFFFFFFFFFFFFFFF)
    if value != number:
        if listener is None:
            overflow()
        listener.warn(f"A number in {{}} has more than 64 bits and, as in FORM, becomes {value}")
    return value


cdef int add_number(Buffer text, int64_t value) except -1:
    cdef unsigned char[20] digits
    cdef uint64_t rest = -<uint64_t>value if value < 0 else <uint64_t>value
    cdef int start = 20
    while rest or start == 20:
        start -= 1
        digits[start] = c'0' + rest % 10
        rest //= 10
    if value < 0:
        text.add(<Chars>b"-", 1)
    return text.add(&digits[start], 20 - start)


cpdef object evaluate(str text):
    cdef int64_t value
    return value if read_whole(chars(text), 0, len(text), &value) else None


cpdef object parse_integer(str text):
    cdef Chars s = chars(text)
    cdef Py_ssize_t sign = after_blanks(s, 0)
    cdef Py_ssize_t start = sign + (s[sign] in b"+-"), end = start
    cdef uint64_t value = 0
    while is_digit(s[end]):
        value = 10 * value + (s[end] - c'0')
        end += 1
    if not 0 < end - start < MAX_DIGITS or after_blanks(s, end) != len(text):
        return None
    if end - start > 18:
        return int(text)
    return -<int64_t>value if s[sign] == c'-' else <int64_t>value


cdef bint read_whole(Chars s, Py_ssize_t start, Py_ssize_t end, int64_t* value) except -1:
    cdef Sum sum = Sum(s, after_blanks(s, start), 0, True)
    value[0] = read_sum(&sum)
    return sum.is_valid and sum.at == end


cdef inline unsigned char take(Sum* sum) noexcept:
    cdef unsigned char taken = sum.s[sum.at]
    sum.at += 1
    while is_blank(sum.s[sum.at]):
        sum.at += 1
    return taken


cdef int64_t read_sum(Sum* sum) except? -1:
    cdef int64_t term, total = 0
    cdef bint is_negative
    while True:
        is_negative = False
        while sum.s[sum.at] in b"+-":
            is_negative ^= take(sum) == c'-'
        term = read_product(sum)
        if not sum.is_valid:
            return 0
        if subtract_overflows(total, term, &total) if is_negative else add_overflows(total, term, &total):
            overflow()
        if sum.s[sum.at] not in b"+-":
            return total


cdef int64_t read_product(Sum* sum) except? -1:
    cdef int64_t right, value = read_power(sum)
    cdef unsigned char operator
    while sum.is_valid and sum.s[sum.at] in b"*/%&|":
        operator = take(sum)
        right = read_power(sum)
        if sum.is_valid:
            value = combine(operator, value, right)
    return value


cdef int64_t combine(unsigned char operator, int64_t left, int64_t right) except? -1:
    if operator == c'*':
        return product(left, right)
    if operator == c'&':
        return left & right
    if operator == c'|':
        return left | right
    if right == 0:
        raise PreprocessorError("Division by zero in preprocessor calculator")
    if right == -1:  # the processor would trap on the lowest number
        return product(left, -1) if operator == c'/' else 0
    return left // right if operator == c'/' else left % right  # as in C


cdef int64_t read_power(Sum* sum) except? -1:
    cdef int64_t exponent, value = read_operand(sum)
    while sum.is_valid and sum.s[sum.at] in b"^!":
        if sum.s[sum.at] == c'^' and sum.s[sum.at + 1] in b"%/":
            sum.at += 1
            value = logarithm(value) if take(sum) == c'%' else square_root(value)
        elif take(sum) == c'!':
            value = factorial(value)
        else:
            exponent = read_operand(sum)
            if sum.is_valid:
                value = power(value, exponent)
    return value


cdef int64_t read_operand(Sum* sum) except? -1:
    cdef int64_t value = 0
    if sum.s[sum.at] == c'(':
        sum.depth += 1
        if sum.depth > MAX_NESTING:
            raise PreprocessorError(
                f"Parentheses in preprocessor calculator are nested too deeply: the limit is {MAX_NESTING} levels"
            )
        take(sum)
        value = read_sum(sum)
        sum.depth -= 1
        if sum.s[sum.at] == c')':
            take(sum)
        else:
            sum.is_valid = False
        return value
    sum.is_valid = is_digit(sum.s[sum.at])
    while is_digit(sum.s[sum.at]):
        if add_overflows(product(value, 10), sum.s[sum.at] - c'0', &value):
            overflow()
        sum.at += 1
    sum.at = after_blanks(sum.s, sum.at)
    return value


cdef int overflow() except -1:
    raise PreprocessorError("Overflow in preprocessor calculator: the limit is 2^63-1")


cdef inline int64_t product(int64_t left, int64_t right) except? -1:
    if multiply_overflows(left, right, &left):
        overflow()
    return left


cdef int64_t power(int64_t base, int64_t exponent) except? -1:
    cdef int64_t value = 1
    if exponent < 0:
        raise PreprocessorError(f"Negative exponent in preprocessor calculator: {exponent}")
    if -1 <= base <= 1:
        return base if exponent % 2 else base * base  # FORM's 0^0 is 0
    for _ in range(exponent):
        value = product(value, base)
    return value


cdef int64_t factorial(int64_t number) except -1:
    cdef int64_t value = 1
    if number < 0:
        raise PreprocessorError(f"Negative value in preprocessor factorial: {number}")
    while number > 1:
        value = product(value, number)
        number -= 1
    return value


cdef int64_t logarithm(int64_t value) except -1:
    if value <= 0:
        raise PreprocessorError(f"Illegal value in preprocessor logarithm: {value}")
    return 63 - leading_zeros(value)


cdef int64_t square_root(int64_t value) except -1:
    if value <= 0:
        raise PreprocessorError(f"Illegal value in preprocessor square root: {value}")
    cdef uint64_t root = <uint64_t>sqrt(<double>value) + 1
    while root * root > <uint64_t>value:
        root -= 1
    return root
