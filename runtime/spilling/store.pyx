"""Keeping blocks within a limit. The ticket of a block without a keeper is the number of bytes charged for it."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from formc.runtime.core.blocks cimport Record, block_append, block_reset, block_term
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport number_clear
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport allocate
from formc.runtime.spilling.packing cimport (
    as_packed_bytes, block_bytes, byte, pack_block, packed_bound, packed_count, packed_words, unpack_block,
)
from formc.runtime.spilling.pages cimport PAGE, PageFile, pages_for

cdef extern from *:
    """
    #ifdef __GLIBC__
    #include <malloc.h>
    #else
    #define malloc_trim(padding)
    #endif
    """
    void malloc_trim(size_t) noexcept nogil
    void increase "__sync_fetch_and_add"(size_t*, size_t) noexcept nogil
    void decrease "__sync_fetch_and_sub"(size_t*, size_t) noexcept nogil

cdef enum:
    BLOCK_TERMS = 1 << 12
    MOST_UNPACKED = 48 << 20  # bytes; beyond this, fresh pages of memory cost as much time as packing does

# What a ticket points to. The packed block follows, or the numbers of its pages in the file.
cdef struct Parcel:
    size_t size
    size_t is_filed


cdef class Shelf(Keeper):
    cdef const Block* fetch(self, const Block* block, Block* spare) except NULL nogil:
        self.read(block, 0, block.count, spare)
        return spare

    cdef int read(self, const Block* block, size_t start, size_t stop, Block* target) except -1 nogil:
        return fail("A block has lost its terms")


cdef int read_block(const Block* block, size_t start, size_t stop, Block* target) except -1 nogil:
    cdef size_t position
    cdef Term term
    if stop > block.count:
        return fail("A block has lost its terms")
    if block.keeper != NULL:
        return (<Shelf>block.keeper).read(block, start, stop, target)
    for position in range(start, stop):
        block_term(block, position, &term)
        block_append(target, &term)
    return 0


cdef void* claim(size_t size) except NULL nogil:
    cdef void* memory = malloc(size)
    if memory == NULL:
        fail("Out of memory")
    return memory


cdef int move_tightly(Block* terms, Block* kept) except -1 nogil:
    kept.records = <Record*>claim(terms.count * sizeof(Record))
    kept.words = <word*>claim((terms.used + 1) * sizeof(word))
    memcpy(kept.records, terms.records, terms.count * sizeof(Record))
    memcpy(kept.words, terms.words, terms.used * sizeof(word))
    kept.count = kept.record_capacity = terms.count
    kept.used, kept.word_capacity = terms.used, terms.used + 1
    terms.count = terms.used = 0
    return 0


cdef Parcel* filed(PageFile file, byte* packed, size_t size) except NULL nogil:
    cdef size_t count = pages_for(size)
    cdef Parcel* parcel = <Parcel*>claim(sizeof(Parcel) + count * sizeof(uint32_t))
    parcel[0] = Parcel(size, False)
    memset(packed + size, 0, count * PAGE - size)
    try:
        file.write(packed, <uint32_t*>(parcel + 1), count)
        parcel.is_filed = True
    finally:
        if not parcel.is_filed:
            free(parcel)
    return parcel


cdef int wrap(Store store, byte* packed, size_t size, Block* kept) except -1 nogil:
    """A page of room follows the packed block."""
    cdef Parcel* parcel
    if store.resident + size > store.limit:
        parcel = filed(<PageFile>store.file, packed, size)
    else:
        parcel = <Parcel*>claim(sizeof(Parcel) + size)
        parcel[0] = Parcel(size, False)
        memcpy(parcel + 1, packed, size)
        increase(&store.resident, size)
    kept.keeper, kept.ticket = <void*>store, <size_t>parcel
    kept.count, kept.used = packed_count(packed), packed_words(packed)
    return 0


cdef byte* borrow_scratch(size_t size, Worker w) except NULL nogil:
    cdef word* mark = w.top
    cdef byte* room = <byte*>allocate(w, size + PAGE)
    w.top = mark
    return room


cdef inline bint stays_unpacked(Store store, size_t size, bint is_whole) noexcept nogil:
    """Short expressions are read most often, so they may pass the limit a little."""
    if is_whole:
        return store.resident + size <= store.limit + store.limit // 4
    return store.resident + size <= store.limit and store.unpacked + size <= min(store.limit // 4, MOST_UNPACKED)


@cython.no_gc
cdef class Store(Shelf):
    def __init__(self, size_t limit, folder, size_t block_terms=0):
        self.limit, self.block_terms, self.file = limit, block_terms or BLOCK_TERMS, PageFile(folder)

    cdef int keep(self, Block* terms, Block* kept, bint is_whole, Worker w) except -1 nogil:
        cdef size_t size = block_bytes(terms)
        cdef byte* packed
        if stays_unpacked(self, size, is_whole):
            move_tightly(terms, kept)
            kept.ticket = size
            increase(&self.resident, size)
            increase(&self.unpacked, size)
        else:
            packed = borrow_scratch(packed_bound(terms), w)
            wrap(self, packed, pack_block(packed, terms), kept)
            block_reset(terms)
        return 0

    cdef int keep_packed(self, const unsigned char* packed, size_t size, Block* kept, Worker w) except -1 nogil:
        return wrap(self, <byte*>memcpy(borrow_scratch(size, w), packed, size), size, kept)

    cdef bytes packed_bytes(self, const Block* kept):
        if kept.keeper == NULL:
            return as_packed_bytes(kept)
        cdef const Parcel* parcel = <const Parcel*>kept.ticket
        if not parcel.is_filed:
            return (<const char*>(parcel + 1))[:parcel.size]
        pages = bytearray(pages_for(parcel.size) * PAGE)
        (<PageFile>self.file).read(<char*>pages, <const uint32_t*>(parcel + 1), pages_for(parcel.size))
        return (<char*>pages)[:parcel.size]

    cdef int read(self, const Block* block, size_t start, size_t stop, Block* target) except -1 nogil:
        cdef const Parcel* parcel = <const Parcel*>block.ticket
        if not parcel.is_filed:
            return unpack_block(<const byte*>(parcel + 1), start, stop, target)
        cdef byte* packed = <byte*>claim(pages_for(parcel.size) * PAGE)
        try:
            (<PageFile>self.file).read(packed, <const uint32_t*>(parcel + 1), pages_for(parcel.size))
            return unpack_block(packed, start, stop, target)
        finally:
            free(packed)

    cdef void discard(self, Block* kept) noexcept nogil:
        cdef Parcel* parcel = <Parcel*>kept.ticket
        cdef size_t position
        if kept.keeper == NULL:
            decrease(&self.resident, kept.ticket)
            decrease(&self.unpacked, kept.ticket)
            for position in range(kept.count):
                number_clear(&kept.records[position].coefficient)
            free(kept.records)
            free(kept.words)
        else:
            if parcel.is_filed:
                (<PageFile>self.file).release(<const uint32_t*>(parcel + 1), pages_for(parcel.size))
            else:
                decrease(&self.resident, parcel.size)
            free(parcel)
        kept[0] = Block(NULL, NULL, 0, 0, 0, 0, kept.next, NULL, 0)


cdef Store store_of(Worker w):
    if w.budget is None:
        w.budget = Store(<size_t>-1 // 4, ".")
    return w.budget


def return_free_memory():
    """The C library keeps what was freed, for each thread apart; this gives it back to the system."""
    with nogil:
        malloc_trim(0)
