from formc.transpiler.preprocessor.text cimport Text

# The kinds of blocks.
cpdef enum:
    IF_BLOCK
    DO_BLOCK
    SWITCH_BLOCK
    PROCEDURE_BLOCK


cdef struct Marker:
    Py_ssize_t position  # of the #, which is the first character on its line
    Py_ssize_t closer  # the index of the next end of a block that encloses what follows, or else the count
    int nesting  # 1 opens a block, -1 ends it, 0 lies between


cdef struct Family:
    # The markers of one kind of block. Kinds nest independently, so a stray marker upsets only its own.
    Marker* markers
    Py_ssize_t count, capacity


cdef class Outline:
    cdef Family families[3]
    cdef dict case_tables  # what `branches` has learnt about the cases that follow a position


cdef Outline outline_of(Text text)
# The position of the next marker of the block that is open here, or with `closing` of its last; else the text's length.
cdef Py_ssize_t next_marker(Text text, int kind, Py_ssize_t position, bint closing) except -1
# Where the line of the #endprocedure begins that closes the procedure which is open here, or -1.
cdef Py_ssize_t procedure_end(Text text, Py_ssize_t position) noexcept
