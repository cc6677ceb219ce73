cdef enum:
    SHALLOW = 16  # this many levels need no care


cdef class Headroom:
    cdef dict deepest  # by what is nested
    cdef long claim

    # Make room for so many levels of "Brackets", "Blocks" or "Conditions", or raise SourceError.
    cpdef int allow(self, long depth, str what) except -1
