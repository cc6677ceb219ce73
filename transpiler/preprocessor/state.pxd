cimport cython

from formc.transpiler.location cimport Location
from formc.transpiler.preprocessor.reader cimport Reader
from formc.transpiler.preprocessor.substitution cimport Substitution
from formc.transpiler.preprocessor.variables cimport Variables


cdef class Block:
    # An open #if, #switch, #do or procedure.
    cdef readonly int kind  # see outline.pxd
    cdef public bint surveyed  # a survey passes through all of its branches

    cdef int abandon(self, State state) except -1


@cython.final
cdef class State:
    cdef readonly object sources, host, built_in
    cdef readonly Reader reader
    cdef readonly Variables variables
    cdef public Substitution substitution
    cdef readonly list blocks
    cdef readonly dict procedures
    cdef readonly dict filed_procedures  # by path, with the text that each came from
    cdef readonly dict included  # the Text of each name, path and fold, with the file's text that it came from
    cdef public str procedure_extension, separators
    cdef readonly dict settings
    cdef public Py_ssize_t settings_end  # in the program, the position after its #: lines
    cdef public bint shows_output  # #preout
    cdef public bint no_shell
    cdef public bint ends_in_block  # the text ended in a branch that was being skipped
    cdef public Py_ssize_t open_namespaces, faults
    cdef public Location instruction_location
    cdef public object files, channels  # of `writing` and `external`, once they are needed

    cpdef str expand(self, str text, bint delay=*)
    cdef Block innermost(self, int kind, str complaint, str name)
    cdef list split(self, str text)


cdef inline Block new_block(int kind):
    cdef Block block = Block.__new__(Block)
    block.kind = kind
    return block
