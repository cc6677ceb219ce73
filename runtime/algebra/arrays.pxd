# Long dense products. FLINT would take one FFT for many that arrays do sooner, and in a tenth of the memory.

from formc.runtime.algebra.packed cimport Ring
from formc.runtime.flint.polynomials cimport fmpz_mpoly

# At most one of these holds. If the FFT is best, each part of the product would take as long as the whole.
cdef bint suits_fft(const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring) noexcept nogil
cdef bint suits_arrays(const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring) noexcept nogil

cdef void multiply_in_arrays(fmpz_mpoly* product, const fmpz_mpoly* left, const fmpz_mpoly* right, const Ring* ring
                             ) noexcept nogil

cdef void add_and_clear(fmpz_mpoly* total, fmpz_mpoly* addend, const Ring* ring) noexcept nogil
cdef void inflate(fmpz_mpoly* polynomial, long field, long shift, long stride, const Ring* ring) noexcept nogil
