# What other Cython modules call without going through Python; see text.pyx.

cpdef Py_ssize_t deepest(str source) except -1
cpdef str tidy(str statement)
cpdef Py_ssize_t closing(str source, Py_ssize_t at) except -1
cpdef Py_ssize_t name_end(str source, Py_ssize_t at) except? -1
cpdef bint is_name(str source) except -1
cpdef Py_ssize_t integer_end(str source, Py_ssize_t start) except -1
cpdef bint is_integer(str source) except -1
cpdef long integer(str source) except? -1
cpdef Py_ssize_t find_outside(str source, str character) except -2
cpdef list split(str source)
