# Store the address of FLINT's function `name` in the function pointer at `slot`.
cdef int bind(void* slot, str name) except -1
