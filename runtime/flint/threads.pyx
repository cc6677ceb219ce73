"""FLINT keeps some hundred kB of spare numbers for each thread, which are lost unless that thread gives them back."""

from formc.runtime.flint.library cimport bind

cdef extern from "<pthread.h>" nogil:
    ctypedef unsigned long pthread_key_t
    int pthread_key_create(pthread_key_t* key, void (*destructor)(void*) noexcept nogil)
    int pthread_setspecific(pthread_key_t key, const void* value)

cdef void (*flint_cleanup)() noexcept nogil
cdef pthread_key_t key


cdef void clean_up(void* unused) noexcept nogil:
    flint_cleanup()


cdef void clean_up_after_thread() noexcept nogil:
    pthread_setspecific(key, &key)  # any value but NULL has the destructor called


bind(&flint_cleanup, "flint_cleanup")
if pthread_key_create(&key, clean_up):
    raise MemoryError
