"""Choosing, from samples of the workers' terms, the range of forms that each worker is to sort."""

from libc.stdint cimport uint32_t, uint64_t

from formc.runtime.core.blocks cimport Block, Terms, block_append, block_reset, block_term
from formc.runtime.core.memory cimport word
from formc.runtime.core.sorter cimport Sorter
from formc.runtime.core.sorting cimport sort_positions
from formc.runtime.core.terms cimport Term, same_words
from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.collector cimport Collector
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.expressions.forms cimport append_form

cdef double RECEIVING = 0.6  # what a term costs that has to travel, besides sorting it, which costs 1
cdef int BISECTIONS = 24

# One form of the samples.
cdef struct Draw:
    long worker
    double copies  # the terms of that worker for which it stands
    double distinct  # the same, less those that other workers have too


def sample(Collector collector, long count, Bracketing bracketing, Worker w):
    """The forms of about `count` terms."""
    cdef Terms forms = Terms(), one = Terms()
    cdef Expression run
    cdef Term term
    cdef size_t stride = 1, place
    collector.begin(bracketing, w)
    collector.catch_up(w)
    cdef const Block* table = collector.bodies()
    cdef size_t held = collector.held
    while stride * 3 // 2 * max(count, 1) < held:
        stride *= 2
    if table == &collector.sorter.block and collector.sorter.slot_count >= stride:
        draw_by_hash(&collector.sorter, stride, &forms.block, bracketing, w)
    else:
        for position in range(stride // 2, table.count, stride):
            draw(table, position, &forms.block, bracketing, w)
    place = stride // 2
    for run in collector.runs:
        while place < <size_t>run.count:
            block_reset(&one.block)
            run.read_terms(place, place + 1, &one.block, w)
            block_term(&one.block, 0, &term)
            append_form(&forms.block, &term, bracketing, w)
            place += stride
        place -= run.count
    return forms


cdef int draw(const Block* table, size_t position, Block* forms, Bracketing bracketing, Worker w) except -1:
    cdef Term term
    block_term(table, position, &term)
    return append_form(forms, &term, bracketing, w) if term.coefficient.num != 0 else 0


cdef int draw_by_hash(const Sorter* sorter, size_t stride, Block* forms, Bracketing bracketing, Worker w) except -1:
    """All workers then draw the same terms, which shows how many they have in common."""
    cdef size_t last = sorter.slot_count - 1, home = 0, place
    cdef uint64_t slot
    while home <= last:
        place = home
        while (slot := sorter.slots[place]):
            if (slot >> 32) & last == home:
                draw(&sorter.block, <uint32_t>slot - 1, forms, bracketing, w)
            place = (place + 1) & last
        home += stride
    return 0


def choose_ranges(list samples, Worker w not None):
    """For each worker's sample and its collector's `held`: the first forms of all parts but the first, and the
    worker of each part. There may be fewer parts than workers."""
    cdef Terms forms = Terms(), splitters = Terms(), drawn
    cdef Term form
    cdef size_t position
    for drawn, _ in samples:
        for position in range(drawn.block.count):
            block_term(&drawn.block, position, &form)
            block_append(&forms.block, &form)
    cdef word* mark = w.top
    cdef size_t count = forms.block.count
    cdef uint32_t* order = <uint32_t*>allocate(w, count * sizeof(uint32_t))
    for position in range(count):
        order[position] = <uint32_t>position
    sort_positions(&forms.block, order, count, w.environment.sort_mode)
    cdef const Draw* draws = describe(samples, &forms.block, order, w)
    owners = nearest_workers(draws, count, len(samples))
    for position in even_starts(draws, count, owners, w):
        block_term(&forms.block, order[position], &form)
        block_append(&splitters.block, &form)
    w.top = mark
    return splitters, owners


cdef Draw* describe(list samples, const Block* forms, const uint32_t* order, Worker w) except NULL:
    """In the order of the forms."""
    cdef Draw* given = <Draw*>allocate(w, forms.count * sizeof(Draw))
    cdef Draw* draws = <Draw*>allocate(w, forms.count * sizeof(Draw))
    cdef size_t position = 0
    cdef double copies
    cdef Term form, before
    for worker, (drawn, held) in enumerate(samples):
        copies = max(held, 1) / <double>max(len(drawn), 1)
        for _ in range(len(drawn)):
            given[position] = Draw(worker, copies, copies)
            position += 1
    for position in range(forms.count):
        draws[position] = given[order[position]]
        block_term(forms, order[position], &form)
        if position and draws[position].worker != draws[position - 1].worker and same_words(
                before.body, before.end, form.body, form.end):
            draws[position].distinct -= max(draws[position].copies, draws[position - 1].copies)
        before = form
    return draws


cdef list nearest_workers(const Draw* draws, size_t count, long parts):
    """Of equal parts, each goes to the worker that has most of it already, as far as that is possible."""
    cdef double total = 0, passed = 0
    cdef size_t position
    cdef long part
    cdef dict overlaps = {}
    for position in range(count):
        total += draws[position].distinct
    for position in range(count):
        part = max(min(<long>(passed * parts / max(total, 1)), parts - 1), 0)
        pair = part, draws[position].worker
        overlaps[pair] = overlaps.get(pair, 0) + draws[position].copies
        passed += draws[position].distinct
    owners, unused = [None] * parts, dict.fromkeys(range(parts))
    for part, worker in sorted(overlaps, key=overlaps.get, reverse=True):
        if owners[part] is None and worker in unused:
            owners[part] = worker
            del unused[worker]
    others = iter(unused)
    return [next(others) if owner is None else owner for owner in owners]


cdef list even_starts(const Draw* draws, size_t count, list owners, Worker w):
    """Where the parts after the first start, if the dearest is to be as cheap as possible."""
    cdef long parts = len(owners), part
    cdef long* workers = <long*>allocate(w, parts * sizeof(long))
    cdef size_t* starts = <size_t*>allocate(w, (parts + 1) * sizeof(size_t))
    cdef double low = 0, high = 0
    cdef size_t position
    for part in range(parts):
        workers[part] = owners[part]
    for position in range(count):
        high += (1 + RECEIVING) * draws[position].copies
    for _ in range(BISECTIONS):
        fill_parts(draws, count, workers, parts, (low + high) / 2, starts)
        if starts[parts] == count:
            high = (low + high) / 2
        else:
            low = (low + high) / 2
    fill_parts(draws, count, workers, parts, high, starts)
    return [starts[part] for part in range(1, parts) if starts[part] < count]


cdef void fill_parts(const Draw* draws, size_t count, const long* workers, long parts, double limit, size_t* starts
                     ) noexcept:
    cdef size_t position = 0
    cdef long part
    cdef double cost
    for part in range(parts):
        starts[part], cost = position, 0
        while position < count:
            cost += draws[position].distinct
            cost += RECEIVING * draws[position].copies if draws[position].worker != workers[part] else 0
            if cost > limit:
                break
            position += 1
    starts[parts] = position
