"""Terms on their way to another worker: as Terms, or as a Run whose blocks need not be unpacked for the journey."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint64_t

from formc.runtime.core.blocks cimport Terms
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.spilling.packing cimport as_packed_bytes, byte, packed_count, unpack_block
from formc.runtime.spilling.store cimport Store, store_of

cdef uint64_t RUN_MARK = ~<uint64_t>0  # where packed terms have their number


cdef class Run:
    """Terms in order: an Expression that nobody else holds, or what `encode` makes of one."""
    cdef object contents

    def __init__(self, contents):
        self.contents = contents

    def expression(self, Worker w):
        if isinstance(self.contents, Expression):
            return self.contents
        cdef Expression run = Expression()
        cdef Store store = store_of(w)
        cdef const byte* start = <bytes>self.contents
        cdef const byte* place = start + 2 * sizeof(uint64_t)
        cdef uint64_t size
        run.owner, run.mask = store, (<const uint64_t*>start)[1]
        while place < start + len(self.contents):
            size = (<const uint64_t*>place)[0]
            store.keep_packed(place + sizeof(size), size, run.add_block(), w)
            place += sizeof(size) + size
        run.link_blocks()
        return run


cdef bytes joined(list packed_blocks, uint64_t mask):
    cdef uint64_t[2] header = [RUN_MARK, mask]
    cdef uint64_t size
    parts = [(<char*>header)[:sizeof(header)]]
    for packed in packed_blocks:
        size = len(packed)
        parts += [(<char*>&size)[:sizeof(size)], packed]
    return b"".join(parts)


def is_packed_at(Expression source not None, long position):
    """Whether `excerpt` can take the terms there at next to no cost."""
    return (type(source) is Expression and isinstance(source.owner, Store) and 0 <= position < source.count
            and source.first[source.block_at(position)].keeper != NULL)


def excerpt(Expression source not None, long start, long stop, bint consume, Worker w not None):
    """The terms [start, stop) as a Run. With `consume`, the source loses the blocks that lie within."""
    cdef Store store = <Store?>source.owner
    cdef size_t number = source.block_at(start)
    cdef long end
    packed_blocks = []
    while start < stop:
        end = min(stop, source.starts[number + 1])
        if end - start == <long>source.first[number].count:
            packed_blocks.append(store.packed_bytes(&source.first[number]))
            if consume:
                source.discard(number)
        else:
            packed_blocks.append(encode(source.terms_between(start, end, w)))
        start, number = end, number + 1
    return Run(joined(packed_blocks, source.mask))


def encode(terms):
    """Flat bytes for Terms or a Run."""
    if not isinstance(terms, Run):
        return as_packed_bytes(&(<Terms?>terms).block)
    if isinstance((<Run>terms).contents, bytes):
        return (<Run>terms).contents
    cdef Expression run = (<Run>terms).contents
    return joined([(<Store>run.owner).packed_bytes(&run.first[number]) for number in range(run.block_count)], run.mask)


def decode(buffer):
    """What `encode` made, in this version of formc; the bytes are not checked."""
    cdef Terms terms = Terms()
    cdef Py_buffer packed
    PyObject_GetBuffer(buffer, &packed, PyBUF_SIMPLE)
    try:
        if packed_count(<const byte*>packed.buf) == RUN_MARK:
            return Run(bytes(buffer))
        with nogil:
            unpack_block(<const byte*>packed.buf, 0, packed_count(<const byte*>packed.buf), &terms.block)
        return terms
    finally:
        PyBuffer_Release(&packed)
