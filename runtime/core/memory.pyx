"""Heap memory and failure, for code that runs without the GIL."""

from libc.stdlib cimport realloc

from formc.runtime.errors import RunError

cdef extern from *:
    """
    #include <sys/mman.h>
    static void formc_prefer_huge_pages(void *start, size_t size) {
    #ifdef MADV_HUGEPAGE
        madvise((void *)((size_t)start & ~(size_t)4095), size + ((size_t)start & 4095), MADV_HUGEPAGE);
    #endif
    }
    """
    void prefer_huge_pages "formc_prefer_huge_pages"(void* start, size_t size) noexcept nogil

cdef enum:
    LARGE = 4 << 20  # bytes; from here on, page faults and TLB misses would take much of a sort's time


cdef int fail(const char* message) except -1 nogil:
    with gil:
        raise RunError(message.decode("latin-1"))


cdef int grow(void* array, size_t* capacity, size_t needed, size_t item_size) except -1 nogil:
    cdef size_t wanted = max(needed, 2 * capacity[0], <size_t>16)
    cdef long size
    cdef void* moved = NULL
    if <long>wanted > 0 and not multiply_overflows(wanted, item_size, &size):
        moved = realloc((<void**>array)[0], size)
    if moved == NULL:
        return fail("Out of memory")
    if size >= LARGE:
        prefer_huge_pages(moved, size)
    (<void**>array)[0] = moved
    capacity[0] = wanted
    return 0
