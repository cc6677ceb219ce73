# Heap memory and failure, for code that runs without the GIL.

from libc.stdint cimport int32_t

ctypedef int32_t word

cdef extern from *:
    bint likely(bint) noexcept nogil
    bint unlikely(bint) noexcept nogil
    bint add_overflows "__builtin_saddl_overflow"(long, long, long*) noexcept nogil
    bint multiply_overflows "__builtin_smull_overflow"(long, long, long*) noexcept nogil
    bint word_add_overflows "__builtin_sadd_overflow"(word, word, word*) noexcept nogil
    bint word_multiply_overflows "__builtin_smul_overflow"(word, word, word*) noexcept nogil
    void prefetch "__builtin_prefetch"(const void*) noexcept nogil

# Raise RunError. Write `return fail("...")`.
cdef int fail(const char* message) except -1 nogil

# Make the array whose pointer is at `array` hold `needed` items; it may move. Free it with libc's `free`.
cdef int grow(void* array, size_t* capacity, size_t needed, size_t item_size) except -1 nogil

cdef inline int reserve(void* array, size_t* capacity, size_t needed, size_t item_size) except -1 nogil:
    return 0 if needed <= capacity[0] else grow(array, capacity, needed, item_size)
