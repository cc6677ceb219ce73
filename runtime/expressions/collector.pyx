"""Collecting a module's terms into a sorted expression, within the worker's allowance."""

from libc.string cimport memset

from formc.runtime.core.blocks cimport (
    Reader, Terms, advance, block_adopt, block_append, block_free, block_reset, block_term, close_reader, open_blocks,
)
from formc.runtime.core.memory cimport unlikely, word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.order cimport compare_terms
from formc.runtime.core.queue cimport queue_add, queue_drain
from formc.runtime.core.sorter cimport sorter_absorb, sorter_add, sorter_free
from formc.runtime.core.steps cimport CONSUMED
from formc.runtime.core.terms cimport Span, same_words
from formc.runtime.core.worker cimport check_limits
from formc.runtime.expressions.forms cimport append_form, form_of
from formc.runtime.expressions.merging cimport Cursor, Merger, overlapping_groups
from formc.runtime.spilling.packing cimport block_bytes

cdef enum:
    MOST_UNCHECKED = 1 << 16  # words
    WORDS_AROUND_TERM = 20
    SORTING_BYTES_PER_TERM = 48  # beside its key; also more than its slot in the table takes
    BYTES_PER_CURSOR = 1 << 19
    FEWEST_MERGED = 8
    MOST_MERGED = 256
    LIKE_LENGTHS = 4  # the ratio
    MOST_STREAKS = 8  # more of them probably share terms, which a table adds up sooner than merging does
    SHORTEST_RUN = 8  # that a streak becomes where it is known to break off
    FIRST_ROOMY = 1 << 15
    LARGE_TABLE = 1 << 30  # bytes
    PROBES = 64


cdef inline size_t most_merged(Worker w) noexcept:
    return min(max(w.allowance // BYTES_PER_CURSOR, FEWEST_MERGED), MOST_MERGED)


cdef int put_table(Collector collector, ExpressionWriter writer, bint is_final, Worker w) except -1 nogil:
    cdef Block block
    memset(&block, 0, sizeof(Block))
    try:
        if is_final:
            collector.write_final(&block, w)
        else:
            collector.write_partial(&block, w)
        return writer.put_sorted(&block)
    finally:
        block_free(&block)


cdef ExpressionWriter new_writer(Collector collector, bint is_final, Worker w):
    return ExpressionWriter(collector.bracketing, w, collector.new_expression(w) if is_final else None)


cdef Expression sorted_table(Collector collector, bint is_final, Worker w):
    cdef ExpressionWriter writer = new_writer(collector, is_final, w)
    with nogil:
        put_table(collector, writer, is_final, w)
    return writer.finish()


cdef int add_run(Collector collector, Expression run) except -1:
    if run.count:
        collector.runs.append(run)
    return 0


cdef Expression merged(Collector collector, list runs, bint is_final, Worker w):
    """The table must be empty. A run that overlaps no other is not even read."""
    if len(runs) == 1 and collector.runs_are_final:
        return runs[0]
    cdef ExpressionWriter writer = new_writer(collector, is_final, w)
    cdef list group
    for group in overlapping_groups(runs, collector.bracketing, w):
        if len(group) == 1 and (collector.runs_are_final or not is_final):
            writer.move(group[0], 0, len(group[0]))
        else:
            collector.put_merged(group, writer, is_final, w)
    return writer.finish()


cdef int merge_neighbours(Collector collector, size_t start, size_t count, Worker w) except -1:
    runs = collector.runs[start:start + count]
    del collector.runs[start:start + count]
    return add_run(collector, merged(collector, runs, False, w))


cdef int spill(Collector collector, Worker w) except -1 with gil:
    """Many runs of like lengths are merged at once, so that what cancels does not fill the disk."""
    cdef size_t count = most_merged(w), start = 0
    add_run(collector, sorted_table(collector, False, w))
    collector.runs.sort(key=len)
    while start + count <= <size_t>len(collector.runs):
        if len(collector.runs[start + count - 1]) <= LIKE_LENGTHS * len(collector.runs[start]):
            return merge_neighbours(collector, start, count, w)
        start += 1
    return 0


cdef inline int check_size(Collector collector, const Term* term, Worker w) except -1 nogil:
    collector.unchecked -= term.end - term.body + WORDS_AROUND_TERM
    if unlikely(collector.unchecked < 0):
        collector.unchecked = min(w.allowance // 64, MOST_UNCHECKED)
        if collector.is_full(w):
            spill(collector, w)
    return 0


cdef int take_run(Collector collector, Expression run, bint may_spill, Worker w) except -1 nogil:
    cdef Reader reader
    open_blocks(&reader, run.first)
    try:
        while advance(&reader):
            check_limits(w)
            collector.take(&reader.term, w)
            if may_spill:
                check_size(collector, &reader.term, w)
    finally:
        close_reader(&reader)
    return 0


cdef int take_runs(Collector collector, bint may_spill, Worker w) except -1:
    cdef Expression run
    runs, collector.runs = collector.runs, []
    while runs:
        run = runs.pop()
        with nogil:
            take_run(collector, run, may_spill, w)
    return 0


cdef class Collector(Step):
    def __cinit__(self):
        self.runs = []

    def __dealloc__(self):
        sorter_free(&self.sorter)

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        sorter_add(&self.sorter, term)
        return 0

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        cdef size_t position
        cdef Term term
        if block.count == 0:
            block[0], self.sorter.block = self.sorter.block, block[0]
        for position in range(self.sorter.block.count):
            block_term(&self.sorter.block, position, &term)
            block_append(block, &term)
        sorter_free(&self.sorter)
        return 0

    cdef int write_partial(self, Block* block, Worker w) except -1 nogil:
        return self.write_terms(block, w)

    cdef int write_foreign(self, Block* block, const Block* splitters, long own, Worker w) except -1 nogil:
        return self.write_partial(block, w)

    cdef int write_final(self, Block* block, Worker w) except -1 nogil:
        return self.write_terms(block, w)

    cdef Expression new_expression(self, Worker w):
        return Expression.__new__(Expression)

    cdef size_t footprint(self) noexcept nogil:
        cdef const Block* block = self.bodies()
        return block_bytes(block) + SORTING_BYTES_PER_TERM * block.count + 2 * block.used

    cdef const Block* bodies(self) noexcept nogil:
        return &self.sorter.block

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        w.generated += 1
        self.admit(term, w)
        return CONSUMED

    cdef int admit(self, const Term* term, Worker w) except -1 nogil:
        self.take(term, w)
        return check_size(self, term, w)

    cdef int is_full(self, Worker w) except -1 nogil:
        return self.footprint() > w.allowance

    cdef int catch_up(self, Worker w) except -1:
        return 0

    cdef int put_merged(self, list runs, ExpressionWriter writer, bint is_final, Worker w) except -1:
        """The terms go through the table in batches, which end where the form changes."""
        cdef Merger merger = Merger(runs, self.bracketing, w)
        cdef Terms last = Terms()
        cdef const Cursor* cursor
        cdef size_t taken = 0
        with nogil:
            while (cursor := merger.next()) != NULL:
                if last.block.count and not same_words(
                        cursor.form.start, cursor.form.end, last.block.words, last.block.words + last.block.used):
                    put_table(self, writer, is_final, w)
                    block_reset(&last.block)
                self.take(&cursor.reader.term, w)
                taken += 1
                if taken % writer.store.block_terms == 0 and last.block.count == 0:
                    append_form(&last.block, &cursor.reader.term, self.bracketing, w)
            put_table(self, writer, is_final, w)
        return 0

    cpdef begin(self, Bracketing bracketing, Worker w):
        if bracketing is not self.bracketing and bracketing != self.bracketing:
            self.catch_up(w)
            self.bracketing = bracketing
            take_runs(self, True, w)

    cpdef Expression finish(self, Bracketing bracketing, Worker w):
        cdef Expression result
        self.begin(bracketing, w)
        self.catch_up(w)
        if self.runs and self.footprint() < w.allowance // 2 and sum(map(len, self.runs)) <= self.bodies().count:
            take_runs(self, False, w)
        if not self.runs:
            result = sorted_table(self, True, w)
        else:
            if self.bodies().count or not self.runs_are_final:
                add_run(self, sorted_table(self, False, w))
            while <size_t>len(self.runs) > most_merged(w):
                self.runs.sort(key=len)
                merge_neighbours(self, 0, min(most_merged(w), len(self.runs) - most_merged(w) + 1), w)
            runs, self.runs = self.runs, []
            result = merged(self, runs, True, w)
        result.describe(bracketing, w)
        return result

    @property
    def held(self):
        return self.bodies().count + sum(map(len, self.runs))

    def expect_jump(self):
        """The next terms come from another part of the input."""

    def work_ahead(self, Worker w not None):
        """While waiting for others: do a little of what `finish` would, and tell whether more of that is left."""
        return False

    def sample(self, count, Bracketing bracketing, Worker w not None):
        from formc.runtime.expressions.ranges import sample

        return sample(self, count, bracketing, w)

    def deal(self, Terms splitters not None, own, Bracketing bracketing, Worker w not None):
        from formc.runtime.expressions.exchange import deal

        return deal(self, splitters, own, bracketing, w)

    def receive(self, piece not None, Worker w not None):
        """It may use the piece up."""
        if not isinstance(piece, Terms):
            run = piece.expression(w)
            run.bracketing = self.bracketing
            self.runs.append(run)
            return
        cdef Terms terms = piece
        cdef size_t position
        cdef Term term
        with nogil:
            for position in range(terms.block.count):
                block_term(&terms.block, position, &term)
                self.admit(&term, w)


cdef int start_streak(PlainCollector collector, Worker w) except -1 with gil:
    collector.streak = ExpressionWriter(collector.bracketing, w)
    return 0


cdef int end_streak(PlainCollector collector, Worker w) except -1 with gil:
    """A long one becomes a run, and a short one starts the table."""
    cdef ExpressionWriter streak = collector.streak
    cdef size_t position
    cdef Term term
    collector.streak = None
    if streak.result.block_count:
        collector.streaks += 1
        return add_run(collector, streak.finish())
    for position in range(streak.latest.count):
        block_term(&streak.latest, position, &term)
        collector.take(&term, w)
    return 0


cdef inline int extend_streak(PlainCollector collector, const Term* term, Worker w) except -1 nogil:
    """Returns whether the term fits there."""
    cdef word* mark = w.top
    cdef Span form = form_of(term, collector.bracketing, w)
    cdef bint is_body = collector.bracketing is None and not w.environment.polyfun
    cdef Block* forms = &collector.streak.latest if is_body else &collector.last_form
    cdef Term last
    cdef int order
    w.top = mark
    if collector.streak.count:
        block_term(forms, forms.count - 1, &last)
        order = compare_terms(last.body, last.end, form.start, form.end, w.environment.sort_mode)
        if collector.streak.count == 1:
            collector.streak.descends = order > 0
        if order == 0 or (order > 0) != collector.streak.descends:
            return False
    if not is_body:
        forms.count = forms.used = 0
        last = Term(form.start, form.end, small_number(1), 0, 0)
        block_adopt(forms, &last)
    collector.streak.put(term)
    return True


cdef int join_streak(PlainCollector collector, const Term* term, Worker w) except -1 nogil:
    """Returns whether the term needs no table."""
    if term.coefficient.num == 0:
        return True
    while collector.sorter.block.count == 0 and collector.streaks < MOST_STREAKS:
        if collector.streak is None:
            start_streak(collector, w)
        if extend_streak(collector, term, w):
            return True
        end_streak(collector, w)
    return False


cdef bint has_mostly_cancelled(const Block* block) noexcept nogil:
    cdef size_t number, zeros = 0
    for number in range(PROBES):
        zeros += block.records[number * 2654435761UL % block.count].coefficient.num == 0
    return 2 * zeros >= PROBES


cdef int drop_cancelled(PlainCollector collector, Worker w) except -1 nogil:
    cdef size_t position
    cdef Term term
    cdef Block block
    memset(&block, 0, sizeof(Block))
    try:
        collector.write_terms(&block, w)
        for position in range(block.count):
            block_term(&block, position, &term)
            if term.coefficient.num != 0:
                collector.take(&term, w)
    finally:
        block_free(&block)
    return 0


cdef class PlainCollector(Collector):
    def __cinit__(self):
        self.roomy, self.runs_are_final = FIRST_ROOMY, True

    def __dealloc__(self):
        block_free(&self.queue.waiting)
        block_free(&self.last_form)

    cdef int take(self, const Term* term, Worker w) except -1 nogil:
        self.arrivals += 1
        return queue_add(&self.queue, &self.sorter, term)

    cdef int write_terms(self, Block* block, Worker w) except -1 nogil:
        self.arrivals = 0
        queue_drain(&self.queue, &self.sorter)
        return Collector.write_terms(self, block, w)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        w.generated += 1
        admit_plain(self, term, w)
        return CONSUMED

    cdef int admit(self, const Term* term, Worker w) except -1 nogil:
        return admit_plain(self, term, w)

    cdef int is_full(self, Worker w) except -1 nogil:
        """A run takes a twentieth of a table's memory, so a large table must earn its place by adding terms."""
        cdef size_t count = self.sorter.block.count, size = self.footprint()
        if count == 0 or count <= self.roomy and size <= w.allowance:
            return False
        if has_mostly_cancelled(&self.sorter.block):
            drop_cancelled(self, w)
            return self.footprint() > w.allowance // 4 * 3
        if size > w.allowance:
            return True
        self.roomy += self.roomy // 4
        return size > LARGE_TABLE and self.arrivals < count + count // 8

    cdef int catch_up(self, Worker w) except -1:
        if self.streak is not None:
            add_run(self, self.streak.finish())
        self.streak, self.streaks, self.roomy = None, 0, FIRST_ROOMY
        return queue_drain(&self.queue, &self.sorter)

    cdef int put_merged(self, list runs, ExpressionWriter writer, bint is_final, Worker w) except -1:
        if w.environment.polyfun:  # equal terms need not then be neighbours
            return Collector.put_merged(self, runs, writer, is_final, w)
        cdef Merger merger = Merger(runs, self.bracketing, w)
        cdef const Cursor* cursor
        with nogil:
            while (cursor := merger.next()) != NULL:
                writer.put_or_add(&cursor.reader.term)
                if cursor.reader.position == cursor.reader.block.count:
                    merger.move_blocks(writer)
        return 0

    def receive(self, piece not None, Worker w not None):
        if not isinstance(piece, Terms) or self.sorter.block.count == 0:
            return Collector.receive(self, piece, w)
        cdef Terms terms = piece
        with nogil:
            queue_drain(&self.queue, &self.sorter)
            sorter_absorb(&self.sorter, &terms.block)
            self.arrivals += terms.block.count
            if self.footprint() > w.allowance:
                spill(self, w)

    def expect_jump(self):
        if self.streak is not None and self.streak.count >= SHORTEST_RUN:
            add_run(self, self.streak.finish())
            self.streak = None

    @property
    def held(self):
        return self.sorter.block.count + sum(map(len, self.runs)) + (0 if self.streak is None else self.streak.count)


cdef inline int admit_plain(PlainCollector collector, const Term* term, Worker w) except -1 nogil:
    if collector.sorter.block.count == 0 and join_streak(collector, term, w):
        return 0
    collector.arrivals += 1
    queue_add(&collector.queue, &collector.sorter, term)
    return check_size(collector, term, w)
