from formc.transpiler.syntax.builder cimport Builder


# The Node of a tidied formula.
cdef object parse(str text, Builder builder)
