"""Heap memory and failure, for code that runs without the GIL."""

from libc.stdlib cimport realloc

from formc.runtime.errors import RunError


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
    (<void**>array)[0] = moved
    capacity[0] = wanted
    return 0
