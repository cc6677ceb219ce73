"""The built-in functions that deal their arguments out to other functions: distrib_, perm_, partitions_, putfirst_."""

from libc.string cimport memcmp, memset

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_clear, number_copy, number_divide, number_multiply, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport FUNCTION, INTEGER, Term, contents, factor_end, tag_of, value_of
from formc.runtime.core.worker cimport (
    Worker, allocate, check_limits, close_factor, close_sum, close_term, open_factor, open_sum, open_term, put_argument,
)
from formc.runtime.flint.integers cimport flint
from formc.runtime.functions.operands cimport (
    Row, compare_letters, list_arguments, put_function, rotate_row, same_argument,
)


cdef class Dealing(Evaluator):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Row row
        list_arguments(&row, contents(function), factor_end(function), w)
        if self.deal(row.items, row.count, replacement, w):
            return REPLACES_FUNCTION
        w.top = replacement[0] = start
        return STAYS

    cdef bint deal(self, const word** items, long count, word** replacement, Worker w) except -1 nogil:
        """Append the value and say where it starts, or return False if the arguments do not fit."""
        return False


cdef inline bint has_tag(const word** items, long count, long position, word tag) noexcept nogil:
    return position < count and tag_of(items[position][0]) == tag


cdef class PutFirst(Dealing):
    cdef bint deal(self, const word** items, long count, word** replacement, Worker w) except -1 nogil:
        if not (has_tag(items, count, 0, FUNCTION) and has_tag(items, count, 1, INTEGER)):
            return False
        cdef long position = value_of(items[1][0])
        if not 1 <= position <= count - 2:
            return False
        rotate_row(items + 2, position, position - 1)
        replacement[0] = w.top
        put_function(w, value_of(items[0][0]), items + 2, count - 2)
        return True


cdef int put_permutations(word code, Row* row, long length, long sign, bint alternates, Worker w) except -1 nogil:
    """Rotate the first `length` arguments in every way, and for each of those the longer beginnings."""
    cdef Number coefficient = small_number(sign)
    cdef word* inner
    cdef long _turn
    check_limits(w)
    if length > row.count:
        inner = open_term(w)
        put_function(w, code, row.items, row.count)
        close_term(w, inner, &coefficient)
        return 0
    for _turn in range(length):
        put_permutations(code, row, length + 1, sign, alternates, w)
        rotate_row(row.items, length, 1)
        sign = -sign if alternates and length % 2 == 0 else sign
    return 0


cdef class Perm(Dealing):
    cdef bint deal(self, const word** items, long count, word** replacement, Worker w) except -1 nogil:
        cdef long name = has_tag(items, count, 0, INTEGER)
        if not has_tag(items, count, name, FUNCTION):
            return False
        cdef Row row = Row(items + name + 1, count - name - 1)
        replacement[0] = open_sum(w)
        put_permutations(value_of(items[name][0]), &row, 2, 1, name and value_of(items[0][0]) % 2 == 1, w)
        close_sum(w, replacement[0])
        return True


# Runs of equal arguments, of which a function takes some each.
cdef struct Runs:
    const word** items
    long* sizes
    long count


cdef int find_runs(Runs* runs, const word** items, long count, bint joins, Worker w) except -1 nogil:
    """The row of `items` is used up."""
    cdef long position
    runs[0] = Runs(items, <long*>allocate(w, count * sizeof(long)), 0)
    for position in range(count):
        if joins and runs.count and same_argument(items[position], items[runs.count - 1]):
            runs.sizes[runs.count - 1] += 1
        else:
            items[runs.count] = items[position]
            runs.sizes[runs.count] = 1
            runs.count += 1
    return 0


cdef void put_share(word code, const Runs* runs, const long* taken, Worker w) noexcept nogil:
    cdef word* function = open_factor(w, code)
    cdef long run, _copy
    for run in range(runs.count):
        for _copy in range(taken[run]):
            put_argument(w, runs.items[run])
    close_factor(w, function)


cdef Number times_binomial(const Number* number, long n, long k) noexcept nogil:
    cdef Number product = small_number(1)
    if k == 0 or k == n:
        return number_copy(number)
    flint.fmpz_bin_uiui(&product.num, n, k)
    number_multiply(&product, number)
    return product


cdef struct Distribution:
    Runs runs  # `sizes` counts what has not been taken
    long* taken
    word codes[2]
    bint second_takes
    bint alternates


cdef int put_distributions(Distribution* d, long run, long wanted, long left, long passed, const Number* weight,
                           Worker w) except -1 nogil:
    """Take `wanted` of the `left` arguments from `run` on; `passed` earlier ones were not taken."""
    cdef Number product
    cdef word* inner
    cdef long size, share
    check_limits(w)
    if wanted == 0:
        inner = open_term(w)
        put_share(d.codes[0], &d.runs, d.runs.sizes if d.second_takes else d.taken, w)
        put_share(d.codes[1], &d.runs, d.taken if d.second_takes else d.runs.sizes, w)
        close_term(w, inner, weight)
    elif wanted <= left:
        size = d.runs.sizes[run]
        for share in range(min(size, wanted), -1, -1):
            d.taken[run], d.runs.sizes[run] = share, size - share
            product = times_binomial(weight, size, share)
            if d.alternates and share * passed % 2:
                product.num = -product.num
            put_distributions(d, run + 1, wanted - share, left - size, passed + size - share, &product, w)
            number_clear(&product)
    return 0


cdef class Distrib(Dealing):
    cdef bint deal(self, const word** items, long count, word** replacement, Worker w) except -1 nogil:
        if not (has_tag(items, count, 0, INTEGER) and has_tag(items, count, 1, INTEGER)
                and has_tag(items, count, 2, FUNCTION) and has_tag(items, count, 3, FUNCTION)):
            return False
        cdef long kind = value_of(items[0][0]), size = max(0, value_of(items[1][0])), wanted
        cdef Number one = small_number(1)
        cdef Distribution d
        if not -2 <= kind <= 2:
            return False
        d.codes[0], d.codes[1] = value_of(items[2][0]), value_of(items[3][0])
        d.second_takes, d.alternates = kind == 2 or kind == -2, kind < 0
        count -= 4
        find_runs(&d.runs, items + 4, count, not d.alternates, w)
        d.taken = <long*>allocate(w, count * sizeof(long))
        memset(d.taken, 0, count * sizeof(long))
        replacement[0] = open_sum(w)
        for wanted in range(size if kind else 0, (size if kind else count) + 1):
            put_distributions(&d, 0, wanted, count, 0, &one, w)
        close_sum(w, replacement[0])
        return True


cdef struct Part:
    word code
    long size
    long* taken  # of each run
    long repeats  # how many parts up to this one are the same function with the same arguments


cdef struct Partition:
    Runs runs  # `sizes` counts what has not been taken
    Part* parts
    long count


cdef inline bint is_twin(const Partition* p, long position) noexcept nogil:
    """Whether the part is like the one before it, so that exchanging their arguments gives nothing new."""
    return 0 < position < p.count and (
        p.parts[position].code == p.parts[position - 1].code and p.parts[position].size == p.parts[position - 1].size)


cdef int fill_part(Partition* p, long position, long run, long wanted, bint tied, const Number* weight,
                   Worker w) except -1 nogil:
    """Take `wanted` arguments from `run` and those before it. While `tied`, take no more than the twin did."""
    cdef Part* part = &p.parts[position]
    cdef Number product
    cdef long size, share, most, least
    check_limits(w)
    if wanted == 0:
        return finish_part(p, position, weight, w)
    if run < 0:
        return 0
    size = p.runs.sizes[run]
    most = min(size, wanted, (part - 1).taken[run] if tied else size)
    # Twins take their arguments in descending order, so if only twins follow, this part has the highest one left.
    least = size > 0 and wanted == part.size and is_last_kind(p, position)
    for share in range(most, least - 1, -1):
        part.taken[run], p.runs.sizes[run] = share, size - share
        product = times_binomial(weight, size, share)
        fill_part(p, position, run - 1, wanted - share, tied and share == (part - 1).taken[run], &product, w)
        number_clear(&product)
    part.taken[run], p.runs.sizes[run] = 0, size
    return 0


cdef inline bint is_last_kind(const Partition* p, long position) noexcept nogil:
    return p.parts[position].code == p.parts[p.count - 1].code and p.parts[position].size == p.parts[p.count - 1].size


cdef int finish_part(Partition* p, long position, const Number* weight, Worker w) except -1 nogil:
    cdef Part* part = &p.parts[position]
    cdef Number product = number_copy(weight), repeats
    cdef word* inner
    part.repeats = 1
    if is_twin(p, position) and memcmp(part.taken, (part - 1).taken, p.runs.count * sizeof(long)) == 0:
        part.repeats = (part - 1).repeats + 1
        repeats = small_number(part.repeats)
        number_divide(&product, &repeats)
    if position + 1 < p.count:
        fill_part(p, position + 1, p.runs.count - 1, (part + 1).size, is_twin(p, position + 1), &product, w)
    else:
        inner = open_term(w)
        for part in p.parts[:p.count]:
            put_share(part.code, &p.runs, part.taken, w)
        close_term(w, inner, &product)
    number_clear(&product)
    return 0


cdef long read_parts(Partition* p, const word** items, long count, Worker w) except -1 nogil:
    """Returns where the arguments to be dealt start, or 0 if the parts do not fit them."""
    if not has_tag(items, count, 0, INTEGER) or value_of(items[0][0]) < 0:
        return 0
    cdef bint repeated = value_of(items[0][0]) == 0
    cdef long listed = max(1, value_of(items[0][0])), first = 1 + 2 * listed, left = count - first, position, at
    for position in range(1, first, 2):
        if not (has_tag(items, count, position, FUNCTION) and has_tag(items, count, position + 1, INTEGER)):
            return 0
        if value_of(items[position + 1][0]) < (1 if repeated or position + 2 < first else 0):
            return 0
    p.count = left // value_of(items[2][0]) if repeated else listed
    p.parts = <Part*>allocate(w, p.count * sizeof(Part))
    for position in range(p.count):
        at = 1 if repeated else 1 + 2 * position
        p.parts[position].code = value_of(items[at][0])
        p.parts[position].size = value_of(items[at + 1][0]) or max(0, left)
        left -= p.parts[position].size
    return first if left == 0 else 0


cdef void sort_parts(Part* parts, long count) noexcept nogil:
    """As FORM writes them: the largest first, and then by descending name."""
    cdef long position, at
    for position in range(1, count):
        at = position
        while at and (parts[at].size > parts[at - 1].size
                      or (parts[at].size == parts[at - 1].size and parts[at].code > parts[at - 1].code)):
            parts[at], parts[at - 1] = parts[at - 1], parts[at]
            at -= 1


cdef void sort_arguments(const word** items, long count, Worker w) noexcept nogil:
    cdef long position, at
    for position in range(1, count):
        at = position
        while at and compare_letters(items[at], items[at - 1], w) < 0:
            items[at], items[at - 1] = items[at - 1], items[at]
            at -= 1


cdef class Partitions(Dealing):
    cdef bint deal(self, const word** items, long count, word** replacement, Worker w) except -1 nogil:
        cdef Partition p
        cdef Part* part
        cdef Number one = small_number(1)
        cdef long first = read_parts(&p, items, count, w)
        if first == 0:
            return False
        sort_parts(p.parts, p.count)
        sort_arguments(items + first, count - first, w)
        find_runs(&p.runs, items + first, count - first, True, w)
        for part in p.parts[:p.count]:
            part.taken = <long*>allocate(w, p.runs.count * sizeof(long))
            memset(part.taken, 0, p.runs.count * sizeof(long))
        replacement[0] = open_sum(w)
        if p.count:
            fill_part(&p, 0, p.runs.count - 1, p.parts[0].size, False, &one, w)
        close_sum(w, replacement[0])
        return True
