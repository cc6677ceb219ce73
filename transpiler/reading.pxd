cdef class Reading:
    cdef readonly object names
    cdef readonly dict uses
    cdef public bint reusable
    cdef dict variables, leaves  # the names'
    cdef set tensors

    cpdef object formula(self, str text, object pattern=*, bint in_assignment=*)
    cpdef object compact_formula(self, str text, object pattern)
    cpdef object find(self, str name)
