from formc.transpiler.preprocessor.reader cimport Reader
from formc.transpiler.preprocessor.variables cimport Variable, Variables


cdef class Substitution:
    # Where `delay` is set, as in #define and #call, `~name' stays as it is until the text is used.
    # Where `optional` is set, a missing variable stands for nothing.
    cdef readonly object host
    cdef readonly object built_in
    cdef Variables variables
    cdef Reader reader

    cpdef str expand(self, str text, bint delay=*, bint optional=*)
    cdef str name_in(self, str reference)
    cdef str value(self, str name)
    cpdef str read(self, Variable variable)
    cpdef str missing(self, error, bint optional)
    cpdef str dollar(self, str reference)
