# Replace the terms from `first` on by as few coded Nodes as can hold them.
cdef int code_terms(list terms, Py_ssize_t first) except -1

# A coded Node for the whole formula, or the formula itself if it is a leaf or cannot be coded.
cpdef object coded(object formula)
