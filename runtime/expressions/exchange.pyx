"""The collectors' half of the exchange between workers, which leaves each with one range of the terms.

    samples = [(collector.sample(count, bracketing, worker), collector.held) for each worker]
    splitters, owners = choose_ranges(samples, worker)
    for part, terms in collector.deal(splitters, own, bracketing, worker):
        ... send `terms`, or `encode(terms)`, to the worker of that part, whose collector will `receive` them
    share = collector.finish(bracketing, worker)
"""

from formc.runtime.core.blocks cimport Block, Terms, block_adopt, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker, allocate, check_limits
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.collector cimport Collector, PlainCollector
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.forms cimport part_of
from formc.runtime.expressions.writer cimport ExpressionWriter
from formc.runtime.spilling.store cimport store_of

from formc.runtime.expressions.freight import Run

cdef enum:
    NO_PART = -1
    PIECE_WORDS = 1 << 17
    PIECE_BLOCKS = 8
    FEWEST_RUN_BLOCKS = 2
    RUN_BLOCKS = 128  # in one piece


cdef class Hands:
    """Sorts terms into pieces, by part."""
    cdef Terms splitters
    cdef Bracketing bracketing
    cdef list pieces  # the one that each part is filling
    cdef size_t most  # terms in a piece
    cdef size_t position  # in the block

    def __init__(self, Terms splitters, Bracketing bracketing, Worker w):
        self.splitters, self.bracketing, self.most = splitters, bracketing, PIECE_BLOCKS * store_of(w).block_terms
        self.pieces = [Terms() for _ in range(splitters.block.count + 1)]

    cdef long fill(self, Block* block, long spared, Worker w) except -2:
        """Go on until a piece is full, and return its part. The terms stay in the block as if they had cancelled."""
        cdef word* mark = w.top
        cdef Block** targets = <Block**>allocate(w, len(self.pieces) * sizeof(Block*))
        cdef long part, full = NO_PART
        cdef Term term
        for part in range(len(self.pieces)):
            targets[part] = &(<Terms>self.pieces[part]).block
        with nogil:
            while full == NO_PART and self.position < block.count:
                check_limits(w)
                block_term(block, self.position, &term)
                self.position += 1
                if term.coefficient.num == 0:
                    continue
                part = part_of(&term, &self.splitters.block, self.bracketing, w)
                if part != spared:
                    block_adopt(targets[part], &term)
                    block.records[self.position - 1].coefficient = small_number(0)
                    if targets[part].count == self.most or targets[part].used >= PIECE_WORDS:
                        full = part
        w.top = mark
        return full


def pieces_of_table(Collector collector, Terms splitters, long own, Worker w):
    """Each is made when the last has gone, so that it can have its memory.

    A plain table has its terms as they travel, so the worker's own need not leave it.
    """
    cdef Hands hands = Hands(splitters, collector.bracketing, w)
    cdef Terms written = Terms()
    cdef Block* block = &collector.sorter.block
    cdef long spared = own, part
    if not isinstance(collector, PlainCollector):
        block, spared = &written.block, NO_PART
        with nogil:
            collector.write_foreign(block, &splitters.block, own, w)
    while (part := hands.fill(block, spared, w)) != NO_PART:
        piece, hands.pieces[part] = hands.pieces[part], Terms()
        yield part, piece
    for part in in_turn(own, len(hands.pieces)):
        if hands.pieces[part]:
            yield part, hands.pieces[part]


cdef list in_turn(long own, long count):
    """All parts, from the one after its own, so that not all workers send to the same one."""
    return [(own + distance) % count for distance in range(1, count + 1)]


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
    """Take out all terms of other parts, as pairs of a part and its Terms or Run.

    The table goes first. The collector may receive others' pieces only once a Run has come, or all has.
    """
    collector.begin(bracketing, w)
    collector.catch_up(w)
    foreign = cut_runs(collector, splitters, own, w)
    for part, piece in pieces_of_table(collector, splitters, own, w):
        if part == own:
            collector.receive(piece, w)
        else:
            yield part, piece
    for part in in_turn(own, len(splitters) + 1):
        for run, start, stop in foreign.pop(part, ()):
            for piece in pieces_of_run(run, start, stop, w):
                yield part, piece


def pieces_of_run(Expression run, long start, long stop, Worker w):
    cdef long end
    if stop - start < FEWEST_RUN_BLOCKS * <long>store_of(w).block_terms:  # these may as well join a table
        yield run.terms_between(start, stop, w)
        return
    while start < stop:
        end = min(stop, run.starts[min(run.block_at(start) + RUN_BLOCKS, run.block_count)])
        yield Run(cut_out(run, start, end, run.bracketing, w))
        start = end
