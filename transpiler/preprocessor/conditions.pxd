from formc.transpiler.preprocessor.substitution cimport Substitution


# As in FORM, both sides of && and || are always evaluated.
cdef bint holds(str text, Substitution substitution) except -1
