"""A text that grows at its end."""

from cpython.mem cimport PyMem_Free, PyMem_Realloc


cdef class Buffer:
    def __cinit__(self):
        self.data, self.capacity = self.small, sizeof(self.small)

    def __dealloc__(self):
        if self.data != self.small:
            PyMem_Free(self.data)

    cdef int grow(self, Py_ssize_t more) except -1:
        cdef Py_ssize_t capacity = max(2 * self.capacity, self.size + more)
        cdef bint was_small = self.data == self.small
        cdef void* data = PyMem_Realloc(NULL if was_small else self.data, capacity)
        if data == NULL:
            raise MemoryError
        if was_small:
            memcpy(data, self.small, self.size)
        self.data, self.capacity = <unsigned char*>data, capacity
        return 0

    cdef void clear(self) noexcept:
        """The room of a long text is given back."""
        self.size = 0
        if self.capacity > 1 << 16:
            PyMem_Free(self.data)
            self.data, self.capacity = self.small, sizeof(self.small)
