"""What happens when FLINT or GMP cannot get memory. Neither can report that to its caller, and both would abort."""

from libc.stdlib cimport abort, free, malloc, realloc

from formc.runtime.flint.library cimport bind

ctypedef void (*Ending)() noexcept nogil
ctypedef void* (*Allocate)(size_t) noexcept nogil
ctypedef void* (*Reallocate)(void*, size_t, size_t) noexcept nogil
ctypedef void (*Release)(void*, size_t) noexcept nogil

cdef object last_words = None


cdef void give_up() noexcept nogil:
    with gil:
        last_words()
    abort()


cdef void* checked(void* memory) noexcept nogil:
    if memory == NULL:
        give_up()
    return memory


cdef void* allocate(size_t size) noexcept nogil:
    return checked(malloc(size))


cdef void* reallocate(void* memory, size_t old_size, size_t size) noexcept nogil:
    return checked(realloc(memory, size))


cdef void release(void* memory, size_t size) noexcept nogil:
    free(memory)


def on_exhaustion(end_process):
    """Have this function called instead; it must not return. That holds for the whole process."""
    global last_words
    cdef void (*set_abort)(Ending) noexcept nogil
    cdef void (*set_memory_functions)(Allocate, Reallocate, Release) noexcept nogil
    last_words = end_process
    bind(&set_abort, "flint_set_abort")
    bind(&set_memory_functions, "__gmp_set_memory_functions")
    set_abort(give_up)
    set_memory_functions(allocate, reallocate, release)
