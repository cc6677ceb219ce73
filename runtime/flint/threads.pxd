# Have FLINT's spare numbers of the calling thread freed when that thread ends. It is cheap to repeat.
cdef void clean_up_after_thread() noexcept nogil
