# Having FLINT multiply two packed polynomials, or only a part of their product.

from formc.runtime.algebra.packed cimport Ring
from formc.runtime.core.worker cimport Worker
from formc.runtime.flint.polynomials cimport fmpz_mpoly

# Add the terms of the product whose leading variable has at most this degree.
cdef void add_product(fmpz_mpoly* total, const fmpz_mpoly* left, const fmpz_mpoly* right, long degree,
                      const Ring* ring) noexcept nogil

# Likewise, but one of so many parts of them. The parts have no monomial in common, and take about as long.
cdef int add_part(fmpz_mpoly* total, const fmpz_mpoly* left, const fmpz_mpoly* right, long degree, const Ring* ring,
                  long part, long parts, Worker w) except -1 nogil
