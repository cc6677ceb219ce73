"""What happens when FLINT or GMP cannot get memory. Neither can report that to its caller, and both would abort."""

from libc.signal cimport SIGALRM, SIGINT
from libc.stdlib cimport abort, calloc, free, malloc, realloc
from libc.string cimport memset

from formc.runtime.flint.library cimport bind

cdef extern from "Python.h":
    int signal_again "PyErr_SetInterruptEx"(int)

ctypedef void (*Ending)() noexcept nogil
ctypedef void* (*Allocate)(size_t) noexcept nogil
ctypedef void* (*Reallocate)(void*, size_t, size_t) noexcept nogil
ctypedef void (*Release)(void*, size_t) noexcept nogil
ctypedef void* (*AllocateZeros)(size_t, size_t) noexcept nogil
ctypedef void* (*Resize)(void*, size_t) noexcept nogil

cdef enum:
    SMALL = 1000
    LARGE = 1 << 20  # bytes; whatever grows without bounds soon asks for this much at once

cdef object last_words = None
cdef object is_overdrawn = None


cdef void give_up() noexcept nogil:
    with gil:
        last_words()
    abort()


cdef void* checked(void* memory) noexcept nogil:
    if memory == NULL:
        give_up()
    return memory


cdef void ask_budget(size_t size) noexcept with gil:
    try:
        if is_overdrawn is not None and is_overdrawn(size):
            give_up()
    except BaseException as error:  # from the handler of a signal, which has to wait for the next pause
        signal_again(SIGINT if isinstance(error, KeyboardInterrupt) else SIGALRM)


cdef inline size_t granted(size_t size) noexcept nogil:
    if size >= LARGE:
        ask_budget(size)
    return size


cdef void* allocate(size_t size) noexcept nogil:
    return checked(malloc(granted(size)))


cdef void* allocate_zeros(size_t count, size_t size) noexcept nogil:
    """glibc's calloc passes its quick lists of small blocks by, and FLINT asks it for each new polynomial."""
    if granted(count * size) <= SMALL:
        return memset(checked(malloc(count * size + 1)), 0, count * size)
    return checked(calloc(count, size))


cdef void* resize(void* memory, size_t size) noexcept nogil:
    granted(size // 2)  # arrays grow by doubling
    return checked(realloc(memory, size))


cdef void* reallocate(void* memory, size_t old_size, size_t size) noexcept nogil:
    return resize(memory, size)


cdef void release(void* memory, size_t size) noexcept nogil:
    free(memory)


def on_exhaustion(end_process, refuses=None):
    """Have `end_process` called instead, also if `refuses(bytes)`; it must not return. That holds for the process."""
    global last_words, is_overdrawn
    cdef void (*get_flint_functions)(void**, void**, void**, void**, void**, void**) noexcept nogil
    cdef void (*set_flint_functions)(Allocate, AllocateZeros, Resize, void*, void*, void*) noexcept nogil
    cdef void* own[6]
    cdef void (*set_abort)(Ending) noexcept nogil
    cdef void (*set_memory_functions)(Allocate, Reallocate, Release) noexcept nogil
    last_words, is_overdrawn = end_process, refuses
    bind(&get_flint_functions, "__flint_get_all_memory_functions")
    bind(&set_flint_functions, "__flint_set_all_memory_functions")
    bind(&set_abort, "flint_set_abort")
    bind(&set_memory_functions, "__gmp_set_memory_functions")
    set_abort(give_up)
    get_flint_functions(&own[0], &own[1], &own[2], &own[3], &own[4], &own[5])
    set_flint_functions(allocate, allocate_zeros, resize, own[3], own[4], own[5])
    set_memory_functions(allocate, reallocate, release)
