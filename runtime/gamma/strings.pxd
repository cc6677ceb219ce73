# Strings of gamma matrices. In a normal g_, a chirality (5_, 6_ or 7_) can only follow the spin line.

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport GAMMA, GAMMA5, GAMMA6, GAMMA7, Term
from formc.runtime.core.worker cimport Worker

cdef enum:
    NO_CHIRALITY = -1

# sign * 2^twos * chirality * matrices
cdef struct String:
    word* matrices  # slots
    long count
    word chirality
    int sign  # 0 if the string vanishes
    long twos


cdef inline bint is_on_line(const word* factor, word line) noexcept nogil:
    return factor[0] == GAMMA and factor[2] == line


# Take a chirality past one matrix, and return the sign that this gives.
cdef inline int pass_matrix(word* chirality) noexcept nogil:
    if chirality[0] == GAMMA6 or chirality[0] == GAMMA7:
        chirality[0] = GAMMA6 + GAMMA7 - chirality[0]
    return -1 if chirality[0] == GAMMA5 else 1


# Multiply all the matrices of a spin line, given as a simple argument. They stay on the scratch stack.
cdef void read_line(const Term* term, word line, String* string, Worker w) noexcept nogil

# Append the string's number as raw factors.
cdef void put_prefactor(const String* string, Worker w) noexcept nogil
