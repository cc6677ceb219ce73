# A temporary file of pages. It has no name, so it is private and goes with the process however that ends.

from cpython.pythread cimport PyThread_type_lock
from libc.stdint cimport uint32_t

cdef enum:
    PAGE = 4096  # bytes


cdef inline size_t pages_for(size_t size) noexcept nogil:
    return (size + PAGE - 1) // PAGE


# PageFile(folder). The file is made when it is first needed. Any thread may call these.
cdef class PageFile:
    cdef public object folder
    cdef readonly size_t length  # in pages
    cdef readonly size_t written  # pages so far
    cdef int descriptor
    cdef PyThread_type_lock lock
    cdef uint32_t* vacant
    cdef size_t vacant_count, vacant_capacity

    # Write `count` whole pages, and note where they went.
    cdef int write(self, const void* data, uint32_t* pages, size_t count) except -1 nogil
    cdef int read(self, void* data, const uint32_t* pages, size_t count) except -1 nogil
    cdef void release(self, const uint32_t* pages, size_t count) noexcept nogil
