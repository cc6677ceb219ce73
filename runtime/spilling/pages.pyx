"""The temporary file. Released pages are used again, and the file shrinks to nothing when none is in use."""

from cpython.pythread cimport (
    WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock, PyThread_release_lock,
)
from libc.errno cimport EFBIG, EINTR, EIO, ENOMEM, errno
from libc.stdlib cimport free, realloc
from posix.unistd cimport close, ftruncate, pread, pwrite

import os

from formc.runtime.errors import RunError


def open_nameless(folder):
    try:
        return os.open(folder, os.O_TMPFILE | os.O_RDWR | os.O_EXCL, 0o600)
    except (AttributeError, OSError):  # not every system and file system can
        from tempfile import mkstemp

        descriptor, path = mkstemp(prefix="formc", dir=folder)
        os.unlink(path)
        return descriptor


cdef int report(PageFile file, const char* verb, int number) except -1 with gil:
    raise RunError(f"Cannot {verb.decode()} a temporary file in {os.fsencode(file.folder).decode('latin-1')}: "
                   f"{os.strerror(number)}. Choose the folder with -t or FORMTMP, or allow more with --memory")


cdef int create(PageFile file) except -1 with gil:
    try:
        descriptor = open_nameless(file.folder)
    except OSError as error:
        return report(file, "make", error.errno)
    if file.descriptor < 0:
        file.descriptor = descriptor
    else:  # another thread was sooner
        close(descriptor)
    return 0


cdef int claim(PageFile file, uint32_t* pages, size_t count) noexcept nogil:
    """Under the lock. Returns 0 or the number of an error."""
    cdef size_t number, longest = file.length + count
    cdef void* moved
    if longest >> 32:
        return EFBIG
    if file.vacant_capacity < longest:  # so that releasing cannot fail
        moved = realloc(file.vacant, 2 * longest * sizeof(uint32_t))
        if moved == NULL:
            return ENOMEM
        file.vacant, file.vacant_capacity = <uint32_t*>moved, 2 * longest
    for number in range(count):
        if file.vacant_count:
            file.vacant_count -= 1
            pages[number] = file.vacant[file.vacant_count]
        else:
            pages[number] = <uint32_t>file.length
            file.length += 1
    file.written += count
    return 0


cdef int transfer(int descriptor, char* data, const uint32_t* pages, size_t count, bint writes) noexcept nogil:
    """One call for each row of adjacent pages. Returns 0 or the number of an error."""
    cdef size_t done = 0, stop = 0, offset
    cdef long moved
    while done < count * PAGE:
        stop = done // PAGE + 1
        while stop < count and pages[stop] == pages[stop - 1] + 1:
            stop += 1
        offset = <size_t>pages[done // PAGE] * PAGE + done % PAGE
        if writes:
            moved = pwrite(descriptor, data + done, stop * PAGE - done, offset)
        else:
            moved = pread(descriptor, data + done, stop * PAGE - done, offset)
        if moved > 0:
            done += moved
        elif moved == 0 or errno != EINTR:
            return errno if moved else EIO
    return 0


cdef class PageFile:
    def __cinit__(self, folder):
        self.folder, self.descriptor = folder, -1
        self.lock = PyThread_allocate_lock()
        if self.lock == NULL:
            raise MemoryError

    def __dealloc__(self):
        if self.lock != NULL:
            PyThread_free_lock(self.lock)
            if self.descriptor >= 0:
                close(self.descriptor)
        free(self.vacant)

    cdef int write(self, const void* data, uint32_t* pages, size_t count) except -1 nogil:
        cdef int fault
        if self.descriptor < 0:
            create(self)
        PyThread_acquire_lock(self.lock, WAIT_LOCK)
        fault = claim(self, pages, count)
        PyThread_release_lock(self.lock)
        if not fault:
            fault = transfer(self.descriptor, <char*>data, pages, count, True)
            if fault:
                self.release(pages, count)
        return report(self, "write", fault) if fault else 0

    cdef int read(self, void* data, const uint32_t* pages, size_t count) except -1 nogil:
        cdef int fault = transfer(self.descriptor, <char*>data, pages, count, False)
        return report(self, "read", fault) if fault else 0

    cdef void release(self, const uint32_t* pages, size_t count) noexcept nogil:
        PyThread_acquire_lock(self.lock, WAIT_LOCK)
        while count:  # backwards, so that they are handed out in a row again
            count -= 1
            self.vacant[self.vacant_count] = pages[count]
            self.vacant_count += 1
        if self.vacant_count == self.length:
            self.vacant_count = self.length = 0
            ftruncate(self.descriptor, 0)
        PyThread_release_lock(self.lock)
