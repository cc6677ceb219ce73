"""The collectors' half of the exchange between workers, which leaves each with one range of the terms.

    samples = [(collector.sample(count, bracketing, worker), collector.held) for each worker]
    splitters = choose_splitters(samples, parts, worker)
    for part, terms in collector.deal(splitters, own, bracketing, worker):
        ... send `terms`, or `encode(terms)`, to the worker of that part, whose collector will `receive` them
    share = collector.finish(bracketing, worker)
"""

from libc.stdint cimport uint32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memset

from formc.runtime.core.blocks cimport Block, Terms, block_adopt, block_append, block_reset, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.sorting cimport sort_positions
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker, allocate, check_limits
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.collector cimport Collector, PlainCollector
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.forms cimport append_form, part_of
from formc.runtime.expressions.writer cimport ExpressionWriter
from formc.runtime.spilling.store cimport store_of

from formc.runtime.expressions.freight import Run

cdef enum:
    NO_PART = -1
    PIECE_WORDS = 1 << 17
    PIECE_BLOCKS = 8
    FEWEST_RUN_BLOCKS = 2
    RUN_BLOCKS = 128  # in one piece


cdef class Positions:
    cdef uint32_t* items

    def __cinit__(self, size_t count):
        self.items = <uint32_t*>calloc(count + 1, sizeof(uint32_t))
        if self.items == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.items)


cdef Positions in_order(Terms forms, Worker w):
    cdef Positions order = Positions(forms.block.count)
    cdef size_t position
    with nogil:
        for position in range(forms.block.count):
            order.items[position] = <uint32_t>position
        sort_positions(&forms.block, order.items, forms.block.count, w.environment.sort_mode)
    return order


cdef int copy_term(Terms source, size_t position, Terms target) except -1:
    cdef Term term
    block_term(&source.block, position, &term)
    return block_append(&target.block, &term)


def sample(Collector collector, long count, Bracketing bracketing, Worker w):
    """The forms of about `count` terms, drawn at even distances, in order."""
    cdef Terms forms = Terms(), one = Terms()
    cdef Expression run
    cdef Term term
    collector.begin(bracketing, w)
    collector.catch_up(w)
    cdef const Block* table = collector.bodies()
    cdef double stride = max(1.0, <double>collector.held / max(count, 1)), place = stride / 2
    while place < table.count:
        block_term(table, <size_t>place, &term)
        if term.coefficient.num != 0:
            append_form(&forms.block, &term, bracketing, w)
        place += stride
    place -= table.count
    for run in collector.runs:
        while place < run.count:
            block_reset(&one.block)
            run.read_terms(<long>place, <long>place + 1, &one.block, w)
            block_term(&one.block, 0, &term)
            append_form(&forms.block, &term, bracketing, w)
            place += stride
        place -= run.count
    return forms_in_order(forms, w)


def forms_in_order(Terms forms, Worker w):
    cdef Terms result = Terms()
    cdef Positions order = in_order(forms, w)
    for number in range(forms.block.count):
        copy_term(forms, order.items[number], result)
    return result


def choose_splitters(samples, long parts, Worker w not None):
    """At most `parts - 1` forms, each the first of a part, for pairs of a sample and its collector's `held`."""
    cdef Terms forms = Terms(), splitters = Terms(), drawn
    cdef double passed = 0
    weights = []
    for drawn, held in samples:
        for position in range(drawn.block.count):
            copy_term(drawn, position, forms)
            weights.append(max(held, 1) / <double>drawn.block.count)
    cdef double total = sum(weights)
    cdef Positions order = in_order(forms, w)
    for number in range(forms.block.count):
        weight = weights[order.items[number]]
        while (<long>splitters.block.count < parts - 1
               and (passed + weight / 2) * parts > total * (splitters.block.count + 1)):
            copy_term(forms, order.items[number], splitters)
        passed += weight
    return splitters


cdef class Hands:
    """Terms by part, in pieces. Within a part they keep their order."""
    cdef list pieces
    cdef size_t most  # terms in a piece

    def __init__(self, size_t parts, Worker w):
        self.pieces, self.most = [[] for _ in range(parts)], PIECE_BLOCKS * store_of(w).block_terms

    cdef Block* new_piece(self, size_t part) except NULL with gil:
        cdef Terms piece = Terms()
        self.pieces[part].append(piece)
        return &piece.block

    cdef int take(self, Block* block, const Block* splitters, long spared, Bracketing bracketing, Worker w
                  ) except -1 nogil:
        """All terms but those of one part. They stay in the block as if they had cancelled."""
        cdef word* mark = w.top
        cdef size_t size = (splitters.count + 1) * sizeof(Block*), position, part
        cdef Block** latest = <Block**>memset(allocate(w, size), 0, size)
        cdef Term term
        for position in range(block.count):
            check_limits(w)
            block_term(block, position, &term)
            if term.coefficient.num == 0:
                continue
            part = part_of(&term, splitters, bracketing, w)
            if <long>part == spared:
                continue
            if latest[part] == NULL or latest[part].count == self.most or latest[part].used >= PIECE_WORDS:
                latest[part] = self.new_piece(part)
            block_adopt(latest[part], &term)
            block.records[position].coefficient = small_number(0)
        w.top = mark
        return 0

    def give(self, size_t part):
        pieces = self.pieces[part]
        pieces.reverse()
        while pieces:
            yield pieces.pop()


cdef Hands deal_table(Collector collector, Terms splitters, long own, Worker w):
    """A plain table has its terms as they travel, so the worker's own need not leave it."""
    cdef Hands hands = Hands(splitters.block.count + 1, w)
    cdef Terms written = Terms()
    cdef bint is_plain = isinstance(collector, PlainCollector)
    with nogil:
        if is_plain:
            hands.take(&collector.sorter.block, &splitters.block, own, collector.bracketing, w)
        else:
            collector.write_foreign(&written.block, &splitters.block, own, w)
            hands.take(&written.block, &splitters.block, NO_PART, collector.bracketing, w)
    return hands


cdef size_t part_at(Expression run, long position, Terms splitters, Worker w) except? 0:
    cdef Terms one = run.terms_between(position, position + 1, w)
    cdef Term term
    block_term(&one.block, 0, &term)
    return part_of(&term, &splitters.block, run.bracketing, w)


def stretches(Expression run, Terms splitters, Worker w):
    """For each part that has terms in the run: its number, and their start and stop."""
    cdef long start = 0, low, high, middle
    cdef size_t part
    while start < run.count:
        part, low, high = part_at(run, start, splitters, w), start + 1, run.count
        while low < high:
            middle = (low + high) // 2
            if part_at(run, middle, splitters, w) == part:
                low = middle + 1
            else:
                high = middle
        yield part, start, low
        start = low


cdef Expression cut_out(Expression run, long start, long stop, Bracketing bracketing, Worker w):
    cdef ExpressionWriter writer = ExpressionWriter(bracketing, w)
    writer.move(run, start, stop)
    return writer.finish()


cdef dict cut_runs(Collector collector, Terms splitters, long own, Worker w):
    """Leave the collector its own part of each run, and return the stretches of the other parts."""
    cdef dict foreign = {}
    runs, collector.runs = collector.runs, []
    for run in runs:
        for part, start, stop in list(stretches(run, splitters, w)):
            if part == own:
                collector.runs.append(cut_out(run, start, stop, collector.bracketing, w))
            else:
                foreign.setdefault(part, []).append((run, start, stop))
    return foreign


def deal(Collector collector, Terms splitters, long own, Bracketing bracketing, Worker w):
    """Take out all terms of other parts, at once, and return an iterator of (part, Terms or Run).

    It starts with the part after its own, so that not all workers send to the same one.
    """
    collector.begin(bracketing, w)
    collector.catch_up(w)
    hands, foreign = deal_table(collector, splitters, own, w), cut_runs(collector, splitters, own, w)
    count = len(splitters) + 1
    if 0 <= own < count:
        for piece in hands.give(own):
            collector.receive(piece, w)
    parts = [(max(own, 0) + distance) % count for distance in range(1, count + 1)]
    return foreign_pieces(hands, foreign, [part for part in parts if part != own], w)


def pieces_of_run(Expression run, long start, long stop, Worker w):
    cdef long end
    if stop - start < FEWEST_RUN_BLOCKS * <long>store_of(w).block_terms:  # these may as well join a table
        yield run.terms_between(start, stop, w)
        return
    while start < stop:
        end = min(stop, run.starts[min(run.block_at(start) + RUN_BLOCKS, run.block_count)])
        yield Run(cut_out(run, start, end, run.bracketing, w))
        start = end


def foreign_pieces(Hands hands, dict foreign, list parts, Worker w):
    for part in parts:
        for run, start, stop in foreign.pop(part, ()):
            for piece in pieces_of_run(run, start, stop, w):
                yield part, piece
        for piece in hands.give(part):
            yield part, piece
