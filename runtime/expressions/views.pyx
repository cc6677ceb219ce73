"""One expression out of the shares that several workers hold, in order. A bracket may span shares."""

from libc.stdlib cimport calloc

from formc.runtime.core.blocks cimport Block, Terms, block_adopt, block_term
from formc.runtime.core.numbers cimport small_number
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport BracketIndex, Expression, index_add
from formc.runtime.spilling.store cimport Shelf, read_block

from formc.runtime.expressions.freight import decode, encode

cdef enum:
    KEPT_PIECES = 8
    WORDS_PER_TERM = 16  # a guess, for the `used` of blocks that are elsewhere


def outline(Expression share, Worker w):
    """Plain data: the lengths of its pieces, its mask, its state, and its brackets with their sizes."""
    cdef const BracketIndex* index
    cdef Terms brackets = Terms()
    cdef size_t position
    cdef Term outside
    with nogil:
        index = share.brackets(w)
        for position in range(index.outsides.block.count):
            block_term(&index.outsides.block, position, &outside)
            outside.coefficient = small_number(index.starts[position + 1] - index.starts[position])
            block_adopt(&brackets.block, &outside)
    length = share.piece_length(w)
    lengths = [min(length, share.count - start) for start in range(0, share.count, length)]
    return lengths, share.mask, (share.sort_mode, share.polyfun, share.revision), encode(brackets)


cdef class Remote(Shelf):
    """The ticket of a block is its place in `names`."""
    cdef object fetch_piece
    cdef list names  # (share, number)
    cdef dict recent  # the latest last

    def __init__(self, fetch_piece):
        self.fetch_piece, self.names, self.recent = fetch_piece, [], {}

    cdef int read(self, const Block* block, size_t start, size_t stop, Block* target) except -1 nogil:
        return read_remote(self, block.ticket, start, stop, target)


cdef int read_remote(Remote remote, size_t ticket, size_t start, size_t stop, Block* target) except -1 with gil:
    cdef Terms piece = remote.recent.pop(ticket, None)
    if piece is None:
        piece = <Terms?>remote.fetch_piece(*remote.names[ticket])
    remote.recent[ticket] = piece
    if len(remote.recent) > KEPT_PIECES:
        del remote.recent[next(iter(remote.recent))]
    with nogil:
        return read_block(&piece.block, start, stop, target)


cdef int add_brackets(BracketIndex* index, Terms brackets) except -1:
    cdef size_t position
    cdef Term outside
    with nogil:
        for position in range(brackets.block.count):
            block_term(&brackets.block, position, &outside)
            index_add(index, outside.body, outside.end, outside.coefficient.num)
    return 0


def adopt_view(Expression view, outlines, fetch):
    """`fetch(share, number)` gives what `piece(number)` of that share does."""
    cdef Remote remote = Remote(fetch)
    cdef Block* block
    if view.count == 0 and outlines:
        view.sort_mode, view.polyfun, view.revision = outlines[0][2]
    view.owner, view.index = remote, <BracketIndex*>calloc(1, sizeof(BracketIndex))
    if view.index == NULL:
        raise MemoryError
    for share, (lengths, mask, _, brackets) in enumerate(outlines):
        view.mask |= mask
        add_brackets(view.index, decode(brackets))
        for number, length in enumerate(lengths):
            block = view.add_block()
            block.count, block.used = length, length * WORDS_PER_TERM
            block.keeper, block.ticket = <void*>remote, len(remote.names)
            remote.names.append((share, number))
    view.link_blocks()


def adopt_shares(Expression view, shares, Worker w):
    """The view borrows their blocks, so it must not be read once they have been consumed."""
    cdef Expression share
    cdef const Block* block
    view.owner = shares = tuple(shares)
    if view.count == 0 and shares:
        share = shares[0]
        view.sort_mode, view.polyfun, view.revision = share.sort_mode, share.polyfun, share.revision
        view.bracketing = share.bracketing
    for share in shares:
        view.mask |= share.mask
        block = share.terms(w)
        while block != NULL:
            if block.count:
                view.add_block()[0] = block[0]
            block = block.next
    view.link_blocks()
