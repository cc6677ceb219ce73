"""Laying out a trace's variables, adding its monomials, and spelling them as factors."""

from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.core.memory cimport reserve
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.terms cimport (
    CHANGED, DELTAS, DOTS, INTEGER, LEVI_CIVITA, is_vector, simple, slot_argument, tag_of,
)
from formc.runtime.core.worker cimport allocate, close_factor, open_factor, put, put_power, put_words
from formc.runtime.indices.slots cimport is_summed, sort_slots

cdef extern from *:
    int leading_zeros "__builtin_clzl"(uint64_t) noexcept nogil
    int trailing_zeros "__builtin_ctzl"(uint64_t) noexcept nogil

cdef enum:
    FIRST_LIMIT = 64
    MOST_WORDS = 1 << 23  # in a table's rows


cdef void place(Variable* variable, Kind kind, word first, word second, long highest, long* used) noexcept nogil:
    """Give a variable the next free bits that lie within one limb."""
    variable.kind, variable.first, variable.second = kind, first, second
    variable.bits = 64 - leading_zeros(highest | 1)
    if used[0] % 64 + variable.bits > 64:
        used[0] += 64 - used[0] % 64
    variable.limb = <int>(used[0] // 64)
    variable.unit = <uint64_t>1 << used[0] % 64
    used[0] += variable.bits


cdef void assign_labels(Trace* trace, word* matrices, const bint* is_bound, long count, Worker w) noexcept nogil:
    """Labels ascend with their slots, so that a monomial's dot products come out in order."""
    cdef word* slots = w.top
    cdef Label* label
    cdef long position
    memcpy(slots, matrices, count * sizeof(word))
    sort_slots(slots, count)
    trace.label_count = 0
    for position in range(count):
        if position == 0 or slots[position] != slots[position - 1]:
            label = &trace.labels[trace.label_count]
            trace.label_count += 1
            label.slot, label.count = slots[position], 0
            label.dimension = w.environment.index_info(label.slot).dimension if is_summed(label.slot, w) else 0
        label.count += 1
    for position in range(count):
        label = trace.labels
        while label.slot != matrices[position]:
            label += 1
        label.is_bound = label.dimension != 0 and (is_bound[position] or label.count > 1)
        matrices[position] = <word>(label - trace.labels)


cdef void place_pairs(Trace* trace, long* used) noexcept nogil:
    cdef long row, column, count = trace.label_count
    cdef const Label* first
    cdef const Label* second
    for row in range(count):
        for column in range(count):
            first, second = &trace.labels[row], &trace.labels[column]
            # Of two indices that both contract, the order decides which name survives.
            if row <= column or (first.is_bound and second.is_bound):
                place(&trace.pairs[row * count + column], PAIR, first.slot, second.slot,
                      min(first.count, second.count), used)
            else:
                trace.pairs[row * count + column] = trace.pairs[column * count + row]


cdef Variable* scalar_for(word argument, Variable* scalars, long* count, long highest, long* used) noexcept nogil:
    cdef long position
    for position in range(count[0]):
        if scalars[position].first == argument:
            return &scalars[position]
    count[0] += 1
    place(&scalars[count[0] - 1], SCALAR, argument, 0, highest, used)
    return &scalars[count[0] - 1]


cdef inline void register(Trace* trace, const Variable* variable) noexcept nogil:
    cdef int bit, lowest = 64 * variable.limb + trailing_zeros(variable.unit)
    for bit in range(lowest, lowest + variable.bits):
        trace.owners[bit] = variable


cdef int open_trace(Trace* trace, word* matrices, const bint* is_bound, long count, Worker w) except -1 nogil:
    cdef long used = 0, scalar_count = 0, position
    cdef Label* label
    cdef word extra
    trace.labels = <Label*>allocate(w, count * sizeof(Label))
    assign_labels(trace, matrices, is_bound, count, w)
    trace.pairs = <Variable*>allocate(w, trace.label_count * trace.label_count * sizeof(Variable))
    cdef Variable* scalars = <Variable*>allocate(w, 2 * trace.label_count * sizeof(Variable))
    place_pairs(trace, &used)
    place(&trace.large, SCALAR, simple(INTEGER, LARGE), 0, count // 24, &used)
    for position in range(trace.label_count):
        label = &trace.labels[position]
        label.square, label.extra = &trace.pairs[position * (trace.label_count + 1)], NULL
        if label.dimension != 0:
            label.square = scalar_for(label.dimension, scalars, &scalar_count, count // 2, &used)
            extra = w.environment.index_info(label.slot).extra_dimension
            if extra != 0:
                label.extra = scalar_for(extra, scalars, &scalar_count, count // 2, &used)
    for position in range(trace.label_count):
        place(&trace.labels[position].epsilon, EPSILON_SLOT, trace.labels[position].slot, 0, 1, &used)

    trace.limbs = <int>((used + 63) // 64)
    trace.monomial = <uint64_t*>allocate(w, trace.limbs * sizeof(uint64_t))
    memset(trace.monomial, 0, trace.limbs * sizeof(uint64_t))
    trace.owners = <const Variable**>allocate(w, used * sizeof(Variable*))
    register(trace, &trace.large)
    for position in range(trace.label_count * trace.label_count):
        register(trace, &trace.pairs[position])
    for position in range(scalar_count):
        register(trace, &scalars[position])
    for position in range(trace.label_count):
        register(trace, &trace.labels[position].epsilon)
    return 0


cdef inline word* extend(word* last, word code, Worker w) noexcept nogil:
    """The last factor, if it is of this kind; else a new one."""
    return last if last != NULL and last[0] == code else open_factor(w, code)


cdef inline word* put_variable(const Variable* variable, long power, word* last, Worker w) except NULL nogil:
    """Returns the last factor, which only one of its own kind extends."""
    if variable.kind == SCALAR:
        last = w.top
        for _ in range(power if tag_of(variable.first) == INTEGER else 1):
            put_power(w, &variable.first, 1 if tag_of(variable.first) == INTEGER else power)
        return last
    if variable.kind == EPSILON_SLOT:
        last = extend(last, LEVI_CIVITA, w)
        put(w, slot_argument(variable.first))
    elif is_vector(variable.second) and is_vector(variable.first):
        last = extend(last, DOTS, w)
        put(w, variable.first)
        put(w, variable.second)
        put(w, <word>power)
    else:
        last = extend(last, DELTAS, w)
        for _ in range(power):
            put(w, variable.first)
            put(w, variable.second)
    close_factor(w, last)
    return last


cdef int put_monomial(const Trace* trace, const uint64_t* monomial, Worker w) except -1 nogil:
    cdef const Variable* variable
    cdef word* last = NULL
    cdef uint64_t bits, field
    cdef int limb
    for limb in range(trace.limbs):
        bits = monomial[limb]
        while bits:
            variable = trace.owners[64 * limb + trailing_zeros(bits)]
            field = bits & variable.unit * ((<uint64_t>1 << variable.bits) - 1)
            bits ^= field
            last = put_variable(variable, field >> trailing_zeros(variable.unit), last, w)
    return 0


cdef int emit_monomial(const Trace* trace, const uint64_t* monomial, long coefficient, Worker w) except -1 nogil:
    cdef Number number = small_number(coefficient)
    cdef word* start = w.top
    put_words(w, trace.rest.start, trace.rest.end)
    put_monomial(trace, monomial, w)
    return emit(start, &number, CHANGED, trace.next, w)


cdef int clear_buckets(Table* table, size_t limit) except -1 nogil:
    """A search does not wrap round, so a run of full buckets may reach `limit` beyond the last one hashed to."""
    reserve(&table.buckets, &table.bucket_capacity, 5 * limit + 1, sizeof(uint32_t))
    memset(table.buckets, 0, (5 * limit + 1) * sizeof(uint32_t))
    table.limit = limit
    table.shift = 1 + leading_zeros(4 * limit)
    return 0


cdef int open_table(Table* table) except -1 nogil:
    table.count = 0
    table.has_spilled = False
    return clear_buckets(table, FIRST_LIMIT)


cdef void free_table(Table* table) noexcept nogil:
    free(table.rows)
    free(table.buckets)


cdef int emit_table(Trace* trace, Worker w) except -1 nogil:
    cdef const uint64_t* row = trace.table.rows
    for _ in range(trace.table.count):
        if row[0] != 0:
            emit_monomial(trace, row + 1, <long>row[0], w)
        row += trace.limbs + 1
    open_table(trace.table)
    trace.table.has_spilled = True
    return 0


cdef int add_row(Trace* trace, size_t bucket, long coefficient, Worker w) except -1 nogil:
    cdef Table* table = trace.table
    cdef size_t width = trace.limbs + 1, start = table.count * width, position
    reserve(&table.rows, &table.row_capacity, start + width, sizeof(uint64_t))
    table.rows[start] = coefficient
    memcpy(table.rows + start + 1, trace.monomial, trace.limbs * sizeof(uint64_t))
    table.buckets[bucket] = <uint32_t>(start + 1)
    table.count += 1
    if start > MOST_WORDS:
        return emit_table(trace, w)
    if table.count == table.limit:
        clear_buckets(table, 2 * table.limit)
        for position in range(table.count):
            bucket = bucket_of(table.rows + position * width + 1, trace.limbs, table.shift)
            while table.buckets[bucket]:
                bucket += 1
            table.buckets[bucket] = <uint32_t>(position * width + 1)
    return 0
