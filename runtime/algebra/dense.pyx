"""Products of short series in one symbol, as in `id acc(x?)*acc(y?) = acc(x*y)`.

Over common denominators they take one GCD for each power instead of three for each pair of terms.
"""

from formc.runtime.core.environment cimport SymbolInfo
from formc.runtime.core.numbers cimport (
    Number, integer_clear, number_clear, number_multiply, read_number, small_number,
)
from formc.runtime.core.sorter cimport Sorter, sorter_add
from formc.runtime.core.terms cimport (
    COMPOSITE, IMAGINARY_UNIT, NUMBER, SUM, SYMBOLS, Term, argument_end, contents, factor_end, inner_body,
    inner_body_end, inner_end, tag_of,
)
from formc.runtime.core.worker cimport check_limits, put_gathered_argument
from formc.runtime.flint.algorithms cimport fmpz_poly, poly
from formc.runtime.flint.integers cimport flint, fmpz

cdef enum:
    FEWEST_PAIRS = 9
    HIGHEST = 1000  # power in a factor; also the most factors

cdef struct Survey:
    word symbol  # or -1
    long lowest  # power in the product
    long sums
    long pairs


cdef inline bint is_power_of(const word* factor, word* symbol) noexcept nogil:
    if factor[0] != SYMBOLS or factor[1] != 4 or symbol[0] not in (-1, factor[2]):
        return False
    symbol[0] = factor[2]
    return -HIGHEST <= factor[3] <= HIGHEST


cdef inline word power_in(const word* term) noexcept nogil:
    return inner_body(term)[3] if term[1] else 0


cdef long lowest_power(const word* argument) noexcept nogil:
    cdef const word* term = argument + 1
    cdef long lowest = HIGHEST
    while term < argument_end(argument):
        lowest, term = min(lowest, power_in(term)), inner_end(term)
    return lowest


cdef bint survey_sum(const word* argument, long times, Survey* survey) noexcept nogil:
    cdef const word* term = argument + 1
    cdef long count = 0, highest = -HIGHEST, lowest
    while term < argument_end(argument):
        if term[1] and not is_power_of(inner_body(term), &survey.symbol):
            return False
        count, highest, term = count + 1, max(highest, power_in(term)), inner_end(term)
    lowest = lowest_power(argument)
    survey.lowest += lowest * times
    survey.sums += times
    for _ in range(min(times, FEWEST_PAIRS)):
        survey.pairs = min(survey.pairs * count, FEWEST_PAIRS)
    return highest - lowest < 4 * count and survey.sums <= HIGHEST


cdef bint is_series_product(const word* factor, const word* end, Survey* survey) noexcept nogil:
    survey[0] = Survey(-1, 0, 0, 1)
    while factor < end:
        if factor[0] == SUM:
            if tag_of(factor[3]) != COMPOSITE or not survey_sum(factor + 3, factor[2], survey):
                return False
        elif is_power_of(factor, &survey.symbol):
            survey.lowest += factor[3]
        elif factor[0] != NUMBER:
            return False
        factor = factor_end(factor)
    return survey.sums > 1 and survey.pairs == FEWEST_PAIRS and survey.symbol > IMAGINARY_UNIT


cdef void read_series(const word* argument, fmpz_poly* series, fmpz* denominator) noexcept nogil:
    """Without its lowest power, and times the common denominator."""
    cdef const word* term = argument + 1
    cdef long lowest = lowest_power(argument)
    cdef Number coefficient
    flint.fmpz_set_si(denominator, 1)
    poly.fmpz_poly_truncate(series, 0)
    while term < argument_end(argument):
        coefficient = read_number(inner_body_end(term), inner_end(term))
        if coefficient.den != 1:
            flint.fmpz_lcm(denominator, denominator, &coefficient.den)
        number_clear(&coefficient)
        term = inner_end(term)
    term = argument + 1
    while term < argument_end(argument):
        coefficient = read_number(inner_body_end(term), inner_end(term))
        if denominator[0] != 1:
            flint.fmpz_divexact(&coefficient.den, denominator, &coefficient.den)
            flint.fmpz_mul(&coefficient.num, &coefficient.num, &coefficient.den)
        poly.fmpz_poly_set_coeff_fmpz(series, power_in(term) - lowest, &coefficient.num)
        number_clear(&coefficient)
        term = inner_end(term)


cdef int multiply(const word* factor, const word* end, long length, fmpz_poly* product, Number* scale, Worker w
                  ) except -1 nogil:
    cdef fmpz_poly series = fmpz_poly(NULL, 0, 0)
    cdef fmpz denominator = 1
    cdef Number number
    poly.fmpz_poly_set_fmpz(product, &denominator)
    while factor < end:
        if factor[0] == NUMBER:
            number = read_number(contents(factor), factor_end(factor))
            number_multiply(scale, &number)
            number_clear(&number)
        elif factor[0] == SUM:
            read_series(factor + 3, &series, &denominator)
            for _ in range(factor[2]):
                check_limits(w)
                # FLINT allocates the length that it is given, however short the factors are.
                poly.fmpz_poly_mullow(product, product, &series, min(length, product.length + series.length))
                poly.fmpq_div_fmpz(scale, scale, &denominator)
        factor = factor_end(factor)
    poly.fmpz_poly_clear(&series)
    integer_clear(&denominator)
    return 0


cdef int collapse_series(word* start, bint ignores_limits, Worker w) except -1 nogil:
    cdef Survey survey
    if not is_series_product(start, w.top, &survey) or w.environment.symbols[survey.symbol].cycle:
        return False
    cdef SymbolInfo limits = w.environment.symbols[survey.symbol]
    cdef fmpz_poly product = fmpz_poly(NULL, 0, 0)
    cdef Number scale = small_number(1)
    cdef long position, power
    if ignores_limits:
        limits = SymbolInfo(-0x7FFFFFFF, 0x7FFFFFFF, 0)
    # The power 0 is never out of limits.
    multiply(start, w.top, max(0, max(limits.highest, 0) - survey.lowest + 1), &product, &scale, w)
    cdef Sorter* sorter = w.borrow_sorter()
    cdef Term term = Term(start, start, small_number(0), 0, 0)
    for position in range(product.length):
        power = survey.lowest + position
        if power == 0 or limits.lowest <= power <= limits.highest:
            start[0], start[1], start[2], start[3] = SYMBOLS, 4, survey.symbol, <word>power
            term.end = start + (4 if power else 0)
            poly.fmpq_mul_fmpz(&term.coefficient, &scale, &product.coeffs[position])
            sorter_add(sorter, &term)
    number_clear(&term.coefficient)
    number_clear(&scale)
    poly.fmpz_poly_clear(&product)
    w.top = start
    put_gathered_argument(w)
    return True
