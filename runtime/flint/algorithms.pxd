# FLINT's polynomials in one variable, and its division, GCDs and factorisation: `poly.fmpz_poly_mul(&a, &a, &b)`.

from formc.runtime.flint.integers cimport fmpq, fmpz
from formc.runtime.flint.polynomials cimport Context, In, Out, fmpz_mpoly

# Coefficients by ascending power, the last of which is not zero. All zero is the zero polynomial.
cdef struct fmpz_poly:
    fmpz* coeffs
    long alloc
    long length

# The bases are primitive, with a positive leading coefficient.
cdef struct fmpz_mpoly_factors:
    fmpz constant
    fmpz constant_den
    fmpz_mpoly* bases
    fmpz* powers
    long count
    long alloc

# Those that return an int give 0 if there is no result.
cdef struct Algorithms:
    void (*fmpz_poly_clear)(fmpz_poly*) noexcept nogil
    void (*fmpz_poly_fit_length)(fmpz_poly*, long) noexcept nogil
    void (*_fmpz_poly_normalise)(fmpz_poly*) noexcept nogil
    void (*fmpz_poly_set)(fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_set_fmpz)(fmpz_poly*, const fmpz*) noexcept nogil
    void (*fmpz_poly_set_coeff_fmpz)(fmpz_poly*, long, const fmpz*) noexcept nogil
    void (*fmpz_poly_truncate)(fmpz_poly*, long) noexcept nogil
    void (*fmpz_poly_shift_left)(fmpz_poly*, const fmpz_poly*, long) noexcept nogil
    void (*fmpz_poly_shift_right)(fmpz_poly*, const fmpz_poly*, long) noexcept nogil
    void (*fmpz_poly_scalar_mul_fmpz)(fmpz_poly*, const fmpz_poly*, const fmpz*) noexcept nogil
    void (*fmpz_poly_scalar_addmul_fmpz)(fmpz_poly*, const fmpz_poly*, const fmpz*) noexcept nogil
    void (*fmpz_poly_add)(fmpz_poly*, const fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_sub)(fmpz_poly*, const fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_mul)(fmpz_poly*, const fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_mullow)(fmpz_poly*, const fmpz_poly*, const fmpz_poly*, long) noexcept nogil
    void (*fmpz_poly_pow)(fmpz_poly*, const fmpz_poly*, unsigned long) noexcept nogil
    int (*fmpz_poly_divides)(fmpz_poly*, const fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_gcd)(fmpz_poly*, const fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_xgcd_modular)(fmpz*, fmpz_poly*, fmpz_poly*, const fmpz_poly*, const fmpz_poly*) noexcept nogil
    void (*fmpz_poly_evaluate_fmpz)(fmpz*, const fmpz_poly*, const fmpz*) noexcept nogil
    void (*_fmpq_poly_inv_series)(fmpz*, fmpz*, const fmpz*, const fmpz*, long, long) noexcept nogil
    void (*_fmpz_vec_content)(fmpz*, const fmpz*, long) noexcept nogil
    void (*_fmpz_vec_scalar_divexact_fmpz)(fmpz*, const fmpz*, long, const fmpz*) noexcept nogil
    void (*fmpz_mpoly_scalar_fmma)(Out, In, const fmpz*, In, const fmpz*, Context) noexcept nogil
    void (*fmpz_mpoly_gen)(Out, long, Context) noexcept nogil
    int (*fmpz_mpoly_divides)(Out, In, In, Context) noexcept nogil
    void (*fmpz_mpoly_quasidivrem)(fmpz*, Out, Out, In, In, Context) noexcept nogil
    int (*fmpz_mpoly_gcd)(Out, In, In, Context) noexcept nogil
    int (*fmpz_mpoly_is_fmpz)(In, Context) noexcept nogil
    int (*fmpz_mpoly_degrees_fit_si)(In, Context) noexcept nogil
    long (*fmpz_mpoly_total_degree_si)(In, Context) noexcept nogil
    int (*fmpz_mpoly_evaluate_all_fmpz)(fmpz*, In, fmpz**, Context) noexcept nogil
    void (*fmpz_mpoly_factor_init)(fmpz_mpoly_factors*, Context) noexcept nogil
    void (*fmpz_mpoly_factor_clear)(fmpz_mpoly_factors*, Context) noexcept nogil
    void (*fmpz_mpoly_factor_fit_length)(fmpz_mpoly_factors*, long, Context) noexcept nogil
    int (*fmpz_mpoly_factor)(fmpz_mpoly_factors*, In, Context) noexcept nogil
    void (*fmpq_mul_fmpz)(fmpq*, const fmpq*, const fmpz*) noexcept nogil
    void (*fmpq_div_fmpz)(fmpq*, const fmpq*, const fmpz*) noexcept nogil
    void (*fmpq_gcd_cofactors)(fmpq*, fmpz*, fmpz*, const fmpq*, const fmpq*) noexcept nogil
    void (*fmpz_xgcd_canonical_bezout)(fmpz*, fmpz*, fmpz*, const fmpz*, const fmpz*) noexcept nogil
    int (*n_is_prime)(unsigned long) noexcept nogil

cdef Algorithms poly
