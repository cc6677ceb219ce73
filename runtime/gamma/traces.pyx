"""The statements Trace4, Tracen and Chisholm.

Where nothing can see single terms, equal terms are added before their trace is taken, and a string's trace is
kept for the next term that has it.
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.algebra.expansion cimport emit, put_blocks
from formc.runtime.algebra.normal cimport VANISHES, normalise
from formc.runtime.core.blocks cimport Block, block_adopt, block_free, block_term
from formc.runtime.core.environment cimport IndexInfo
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport Number, number_clear, small_number
from formc.runtime.core.sorter cimport Sorter, sorter_add, sorter_find, sorter_free, sorter_reset
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, FIRST_DUMMY, GAMMA, INDEX, INTEGER, Span, Term, factor_end, function_bit, simple, slot_argument,
)
from formc.runtime.core.worker cimport (
    Worker, allocate, close_factor, open_factor, put, put_number, put_power, put_words,
)
from formc.runtime.gamma.chords cimport ChordTraces
from formc.runtime.gamma.distinct cimport DistinctTraces
from formc.runtime.gamma.monomials cimport (
    Label, Table, Trace, emit_table, free_table, open_table, open_trace, put_monomial,
)
from formc.runtime.gamma.reduction cimport Reduction, reduce_string
from formc.runtime.gamma.strings cimport NO_CHIRALITY, String, is_on_line, pass_matrix, put_prefactor, read_line
from formc.runtime.indices.operands cimport Operand, operand_of, read_operand
from formc.runtime.parallel.outbox cimport give_terms, may_give
from formc.runtime.indices.slots cimport has_index, is_summed

cdef enum:
    BYTES_PER_TERM = 150  # in a table
    MOST_HELD = 1 << 22  # words of terms that wait for their trace
    MOST_KEPT = 1 << 24  # words of traces that are kept
    ENTRY_OVERHEAD = 256  # what a kept trace costs besides its terms, in words


cdef inline bint has_line(const Term* term, word line) noexcept nogil:
    cdef const word* factor = term.body
    while factor < term.end:
        if is_on_line(factor, line):
            return True
        factor = factor_end(factor)
    return False


cdef const word* find_partner(const Term* term, word line, word slot, const word** owner, Worker w) noexcept nogil:
    """Where a four-dimensional index first stands on another spin line, or NULL."""
    cdef const IndexInfo* info = w.environment.index_info(slot)
    cdef const word* factor = term.body
    cdef long position
    if info == NULL or info.dimension != simple(INTEGER, 4):
        return NULL
    while factor < term.end:
        if factor[0] == GAMMA and factor[2] != line:
            for position in range(3, factor[1]):
                if factor[position] == simple(INDEX, slot):
                    owner[0] = factor
                    return factor + position
        factor = factor_end(factor)
    return NULL


cdef void put_opened(const String* string, long cut, int direction, Worker w) noexcept nogil:
    """Go round the trace from the matrix at `cut`, which is left out. The chirality stands at `count`."""
    cdef long position = cut
    for _ in range(string.count):
        position = (position + direction + string.count + 1) % (string.count + 1)
        if position < string.count:
            put(w, slot_argument(string.matrices[position]))
        elif string.chirality != NO_CHIRALITY:
            put(w, simple(INDEX, string.chirality))


cdef bint is_too_long(const String* string, Worker w) noexcept nogil:
    """Whether a table of its trace may outgrow the memory, to judge by the pairings of the matrices that occur once."""
    cdef double size = BYTES_PER_TERM
    cdef long position, other, single = 0
    if string.count < 12:
        return False
    for position in range(string.count):
        other = 0
        while other < string.count and (other == position or string.matrices[other] != string.matrices[position]):
            other += 1
        single += other == string.count
        if other == string.count and single % 2:
            size *= single
    return size > max(w.allowance, <size_t>(32 << 20))


cdef class LineStep(Step):
    """A statement about one spin line."""
    cdef Operand line
    cdef word unit_trace
    cdef bint symmetrize
    cdef bint repeats  # whether its work makes a `repeat` go round

    def prepare(self, action, chain):
        self.line = operand_of(action.line, chain.environment)
        self.unit_trace = chain.environment.shared.get("unit_trace") or simple(INTEGER, 4)
        self.needs = function_bit(GAMMA)

    cdef int read_spin_line(self, word* line, Worker w) except -1 nogil:
        line[0] = read_operand(&self.line, w)
        if line[0] & 7 != INTEGER and line[0] & 7 != INDEX:
            return fail("A spin line must be an index")
        return 0

    cdef int put_scalars(self, const Term* term, const String* string, Worker w) except -1 nogil:
        put_number(w, &term.coefficient)
        put_prefactor(string, w)
        return put_power(w, &self.unit_trace, 1)

    cdef int insert_trace(self, const Term* term, word line, const String* string, long cut, int direction,
                          long ways, Worker w) except -1 nogil:
        cdef const word* owner = NULL
        cdef const word* partner = find_partner(term, line, string.matrices[cut], &owner, w)
        cdef const word* factor = term.body
        cdef word* start = w.top
        cdef word* joined
        cdef Number share = Number(1, 2 * ways)
        while factor < term.end:
            if factor == owner:
                joined = open_factor(w, GAMMA)
                put_words(w, factor + 2, partner)
                put_opened(string, cut, direction, w)
                put_words(w, partner + 1, factor_end(factor))
                close_factor(w, joined)
            elif not is_on_line(factor, line):
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        self.put_scalars(term, string, w)
        return emit(start, &share, CHANGED if self.repeats else term.changed, self.next, w)

    cdef int join_lines(self, const Term* term, word line, const String* string, Worker w) except -1 nogil:
        """g(mu) Tr[g(mu) S] = 2 (S + reversed S). Returns whether any index joins the line to another."""
        cdef const word* owner
        cdef long ways = 0, done = 0, cut
        for cut in range(string.count):
            ways += find_partner(term, line, string.matrices[cut], &owner, w) != NULL
        if not self.symmetrize:
            ways = min(ways, 1)
        for cut in range(string.count):
            if done < ways and find_partner(term, line, string.matrices[cut], &owner, w) != NULL:
                self.insert_trace(term, line, string, cut, 1, ways, w)
                self.insert_trace(term, line, string, cut, -1, ways, w)
                done += 1
        return ways > 0


cdef class Chisholm(LineStep):
    def prepare(self, action, chain):
        LineStep.prepare(self, action, chain)
        self.symmetrize = action.symmetrize

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef String string
        cdef word line
        self.read_spin_line(&line, w)
        read_line(term, line, &string, w)
        cdef bint is_done = string.sign == 0 or string.count % 2 or self.join_lines(term, line, &string, w)
        w.top = start
        return CONSUMED if is_done else PASS


cdef int compare_turns(const String* string, long first, int first_direction, long second, int second_direction
                       ) noexcept nogil:
    for _ in range(string.count):
        if string.matrices[first] != string.matrices[second]:
            return -1 if string.matrices[first] < string.matrices[second] else 1
        first = (first + first_direction + string.count) % string.count
        second = (second + second_direction + string.count) % string.count
    return 0


cdef void turn_to_least(String* string, Worker w) noexcept nogil:
    """Take the rotation or reflection that is least in slot order, so that all of them give one form."""
    cdef long best = 0, start, turn
    cdef int best_direction = 1, direction
    for turn in range(1, 2 * string.count):
        start, direction = (turn, 1) if turn < string.count else (2 * string.count - 1 - turn, -1)
        if compare_turns(string, start, direction, best, best_direction) < 0:
            best, best_direction = start, direction
    if best % 2 != (best_direction < 0):
        string.sign *= pass_matrix(&string.chirality)
    for turn in range(string.count):
        w.top[turn] = string.matrices[(best + turn * best_direction + string.count) % string.count]
    memcpy(string.matrices, w.top, string.count * sizeof(word))


cdef bint mark_bound(const String* string, const Span* rest, bint* is_bound, Worker w) noexcept nogil:
    """Mark the indices that the rest of the term may contract or rename. Returns whether there are any."""
    cdef long position, other, count
    cdef bint any_bound = False
    cdef word slot
    for position in range(string.count):
        slot = string.matrices[position]
        is_bound[position] = is_summed(slot, w) and has_index(rest.start, rest.end, slot)
        if slot >= FIRST_DUMMY:
            count = 0
            for other in range(string.count):
                count += string.matrices[other] == slot
            is_bound[position] |= count % 2
        any_bound |= is_bound[position]
    return any_bound


cdef bint has_one_form(const Trace* trace) noexcept nogil:
    """Whether no choice is left in any dimension: between dimensions, their symbols, or the names of two indices."""
    cdef const Label* label = trace.labels
    cdef word dimension = 0
    cdef long open_indices = 0
    while label < trace.labels + trace.label_count:
        if label.is_bound and label.count == 1:
            open_indices += 1
        elif label.is_bound:
            if label.count > 2 or label.extra != NULL or dimension not in (0, label.dimension):
                return False
            dimension = label.dimension
        label += 1
    return open_indices < 2


cdef class TraceStep(LineStep):
    cdef bint in_four_dimensions, contracts
    cdef DistinctTraces distinct  # None for the sum over pairings
    cdef ChordTraces chords  # None in four dimensions
    cdef bint may_combine  # nothing in the module minds a term that cancels early
    cdef bint may_hold
    cdef bint is_busy  # `table` or `kept` is in use further up the stack
    cdef Sorter held
    cdef Table table
    cdef Sorter strings  # those whose traces are in `kept`, at the same positions
    cdef Block* kept
    cdef size_t kept_capacity, kept_words

    def __dealloc__(self):
        self.forget()
        free(self.kept)
        sorter_free(&self.strings)
        sorter_free(&self.held)
        free_table(&self.table)

    def prepare(self, action, chain):
        LineStep.prepare(self, action, chain)
        self.repeats = True
        is_enclosed = chain.enclosure > 0

        def permit():
            self.may_combine = not chain.has_effects
            self.may_hold = chain.allows_holding and not is_enclosed

        chain.holding.append(self)
        chain.when_linked.append(permit)

    cdef void forget(self) noexcept nogil:
        cdef size_t position
        for position in range(self.strings.block.count):
            block_free(&self.kept[position])
        if self.strings.block.count:
            sorter_reset(&self.strings)
        self.kept_words = 0

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word line
        self.read_spin_line(&line, w)
        if not has_line(term, line):
            return PASS
        if not (self.may_hold and w.free_order and w.nesting == 0):
            self.take_trace(term, line, w)
            return CONSUMED
        sorter_add(&self.held, term)
        if self.held.block.used > min(<size_t>MOST_HELD, w.allowance // 32):
            self.flush(w)
        return CONSUMED

    cdef int flush(self, Worker w) except -1 nogil:
        cdef Term term
        cdef size_t position = 0
        cdef word line
        if self.held.block.count == 0:
            return 0
        self.read_spin_line(&line, w)
        while position < self.held.block.count:
            block_term(&self.held.block, position, &term)
            position += 1
            if term.coefficient.num != 0:
                w.step = <void*>self
                self.take_trace(&term, line, w)
            if may_give(w):
                position += give_terms(&self.held.block, position, <void*>self, CHANGED, w)
        sorter_reset(&self.held)
        return 0

    cdef int take_trace(self, const Term* term, word line, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef String string
        read_line(term, line, &string, w)
        if string.chirality != NO_CHIRALITY and not self.in_four_dimensions:
            return fail("Gamma5 not allowed in n-trace")
        if string.sign != 0 and string.count % 2 == 0:
            if not (self.contracts and self.join_lines(term, line, &string, w)):
                self.multiply_out(term, line, &string, w)
        w.top = start
        return 0

    cdef int multiply_out(self, const Term* term, word line, String* string, Worker w) except -1 nogil:
        cdef bint* is_bound = <bint*>allocate(w, string.count * sizeof(bint))
        cdef const word* factor = term.body
        cdef Trace trace
        if string.chirality != NO_CHIRALITY and self.distinct is None:
            return fail("Gamma5 not allowed in this option of the trace command")
        if self.distinct is not None and string.count > (8 if string.chirality == NO_CHIRALITY else 4):
            turn_to_least(string, w)
        trace.rest.start = w.top
        while factor < term.end:
            if not is_on_line(factor, line):
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        trace.rest.end = w.top
        cdef bint any_bound = mark_bound(string, &trace.rest, is_bound, w)
        self.put_scalars(term, string, w)
        trace.rest.end = w.top
        trace.next = self.next
        if self.is_busy or not (self.may_combine and w.free_order) or is_too_long(string, w):
            trace.table = NULL
            return self.reduce(&trace, string, is_bound, w)
        self.is_busy = True
        cdef const Block* terms = self.find_trace(&trace, string, is_bound, any_bound, w)
        emit_products(&trace.rest, terms, any_bound, self.next, w)
        self.is_busy = False
        return 0

    cdef int reduce(self, Trace* trace, String* string, const bint* is_bound, Worker w) except -1 nogil:
        cdef Reduction reduction
        reduction.trace, reduction.in_four_dimensions = trace, self.in_four_dimensions
        reduction.distinct = NULL if self.distinct is None else <void*>self.distinct
        open_trace(trace, string.matrices, is_bound, string.count, w)
        reduction.chords = NULL
        if self.chords is not None and trace.table != NULL and has_one_form(trace):
            reduction.chords = <void*>self.chords
        return reduce_string(&reduction, string.matrices, string.count, string.chirality, 1, w)

    cdef const Block* find_trace(self, Trace* trace, String* string, const bint* is_bound, bint any_bound, Worker w
                                 ) except? NULL nogil:
        """The string's trace. It is NULL if that was too large to keep, and has gone to the next step."""
        cdef Term key
        cdef long position
        key.body = w.top
        put(w, string.chirality)
        for position in range(string.count):
            put(w, 2 * string.matrices[position] + is_bound[position])
        key.end, key.coefficient, key.mask = w.top, small_number(1), 0
        position = sorter_find(&self.strings, key.body, key.end)
        if position >= 0:
            return &self.kept[position]
        trace.table = &self.table
        open_table(&self.table)
        self.reduce(trace, string, is_bound, w)
        if self.table.has_spilled:
            emit_table(trace, w)
            return NULL
        if self.kept_words > MOST_KEPT:
            self.forget()
        reserve(&self.kept, &self.kept_capacity, self.strings.block.count + 1, sizeof(Block))
        cdef Block* terms = &self.kept[self.strings.block.count]
        memset(terms, 0, sizeof(Block))
        sorter_add(&self.strings, &key)
        spell_table(trace, terms, any_bound, w)
        self.kept_words += terms.used + 8 * terms.count + ENTRY_OVERHEAD
        return terms


cdef int spell_table(const Trace* trace, Block* terms, bint as_raw, Worker w) except -1 nogil:
    """Terms whose indices are still to meet the rest of a term must not be normalised on their own."""
    cdef const uint64_t* row
    cdef word* start = w.top
    cdef size_t position
    cdef Term term
    for position in range(trace.table.count):
        row = trace.table.rows + position * (trace.limbs + 1)
        if row[0] == 0:
            continue
        put_monomial(trace, row + 1, w)
        term.body, term.end, term.coefficient, term.mask = start, w.top, small_number(<long>row[0]), 0
        if as_raw or normalise(start, w.top, &term, w) != VANISHES:
            block_adopt(terms, &term)
        else:
            number_clear(&term.coefficient)
        w.top = start
    return 0


cdef int emit_products(const Span* rest, const Block* terms, bint are_raw, void* step, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef Term term
    cdef size_t position
    if terms == NULL or terms.count == 0:
        return 0
    if not are_raw:
        term.coefficient = small_number(1)
        put_words(w, rest.start, rest.end)
        put_blocks(w, terms, 1)
        return emit(start, &term.coefficient, CHANGED, step, w)
    for position in range(terms.count):
        block_term(terms, position, &term)
        put_words(w, rest.start, rest.end)
        put_words(w, term.body, term.end)
        emit(start, &term.coefficient, CHANGED, step, w)
    return 0


cdef class Tracen(TraceStep):
    def prepare(self, action, chain):
        TraceStep.prepare(self, action, chain)
        self.chords = ChordTraces()


cdef class Trace4(TraceStep):
    def prepare(self, action, chain):
        TraceStep.prepare(self, action, chain)
        self.in_four_dimensions = True
        self.contracts, self.symmetrize = action.contract, action.symmetrize
        self.distinct = DistinctTraces() if action.trick else None
