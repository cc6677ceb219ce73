# Words of arguments in other notations, as the indices of harmonic sums and polylogarithms need them.
#
# Each call changes the row to new arguments on the scratch stack and returns True, or leaves it and returns False.

from formc.runtime.core.worker cimport Worker
from formc.runtime.functions.operands cimport Row

# 0,0,-1 and -3. An index is a whole number, perhaps times a power of one symbol. If `strict`, nothing is
# done unless every argument is an index; if not, `implode` joins zeros only to 1 and -1, as ArgImplode does.
cdef bint implode(Row* row, bint strict, Worker w) except -1 nogil
cdef bint explode(Row* row, bint strict, Worker w) except -1 nogil

# Digits, the highest first, and their number. `decode` reads the row's first argument and gives `count` digits.
cdef bint encode(Row* row, long base, Worker w) except -1 nogil
cdef bint decode(Row* row, long base, long count, Worker w) except -1 nogil

# The signs of a nested sum's indices, and those of the polylogarithm that it equals up to the `sign` it multiplies.
cdef bint convert_signs(Row* row, bint to_polylogarithm, int* sign, Worker w) except -1 nogil
