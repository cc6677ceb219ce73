"""Bind FLINT's polynomials in one variable, and its division, GCDs and factorisation."""

from libc.string cimport memset

from formc.runtime.flint.library cimport bind

bind(&poly.fmpz_poly_clear, "fmpz_poly_clear")
bind(&poly.fmpz_poly_fit_length, "fmpz_poly_fit_length")
bind(&poly._fmpz_poly_normalise, "_fmpz_poly_normalise")
bind(&poly.fmpz_poly_set, "fmpz_poly_set")
bind(&poly.fmpz_poly_set_fmpz, "fmpz_poly_set_fmpz")
bind(&poly.fmpz_poly_set_coeff_fmpz, "fmpz_poly_set_coeff_fmpz")
bind(&poly.fmpz_poly_truncate, "fmpz_poly_truncate")
bind(&poly.fmpz_poly_shift_left, "fmpz_poly_shift_left")
bind(&poly.fmpz_poly_shift_right, "fmpz_poly_shift_right")
bind(&poly.fmpz_poly_scalar_mul_fmpz, "fmpz_poly_scalar_mul_fmpz")
bind(&poly.fmpz_poly_scalar_addmul_fmpz, "fmpz_poly_scalar_addmul_fmpz")
bind(&poly.fmpz_poly_mul, "fmpz_poly_mul")
bind(&poly.fmpz_poly_mullow, "fmpz_poly_mullow")
bind(&poly.fmpz_poly_pow, "fmpz_poly_pow")
bind(&poly.fmpz_poly_divides, "fmpz_poly_divides")
bind(&poly.fmpz_poly_gcd, "fmpz_poly_gcd")
bind(&poly.fmpz_poly_xgcd_modular, "fmpz_poly_xgcd_modular")
bind(&poly.fmpz_poly_evaluate_fmpz, "fmpz_poly_evaluate_fmpz")
bind(&poly._fmpq_poly_inv_series, "_fmpq_poly_inv_series")
bind(&poly._fmpz_vec_content, "_fmpz_vec_content")
bind(&poly._fmpz_vec_scalar_divexact_fmpz, "_fmpz_vec_scalar_divexact_fmpz")
bind(&poly.fmpz_mpoly_scalar_fmma, "fmpz_mpoly_scalar_fmma")
bind(&poly.fmpz_mpoly_divides, "fmpz_mpoly_divides")
bind(&poly.fmpz_mpoly_quasidivrem, "fmpz_mpoly_quasidivrem")
bind(&poly.fmpz_mpoly_gcd, "fmpz_mpoly_gcd")
bind(&poly.fmpz_mpoly_is_fmpz, "fmpz_mpoly_is_fmpz")
bind(&poly.fmpz_mpoly_degrees_fit_si, "fmpz_mpoly_degrees_fit_si")
bind(&poly.fmpz_mpoly_evaluate_all_fmpz, "fmpz_mpoly_evaluate_all_fmpz")
bind(&poly.fmpz_mpoly_factor_init, "fmpz_mpoly_factor_init")
bind(&poly.fmpz_mpoly_factor_clear, "fmpz_mpoly_factor_clear")
bind(&poly.fmpz_mpoly_factor, "fmpz_mpoly_factor")
bind(&poly.fmpq_mul_fmpz, "fmpq_mul_fmpz")
bind(&poly.fmpq_div_fmpz, "fmpq_div_fmpz")
bind(&poly.fmpq_gcd_cofactors, "fmpq_gcd_cofactors")
bind(&poly.fmpz_xgcd_canonical_bezout, "fmpz_xgcd_canonical_bezout")
bind(&poly.n_is_prime, "n_is_prime")
bind(&poly.fmpz_poly_add, "fmpz_poly_add")
bind(&poly.fmpz_poly_sub, "fmpz_poly_sub")
bind(&poly.fmpz_mpoly_total_degree_si, "fmpz_mpoly_total_degree_si")
bind(&poly.fmpz_mpoly_factor_fit_length, "fmpz_mpoly_factor_fit_length")

cdef void* (*usual_malloc)(size_t) noexcept nogil
cdef void* (*usual_calloc)(size_t, size_t) noexcept nogil


cdef void* zeroed(size_t count, size_t size) noexcept nogil:
    """glibc's calloc passes its quick lists of small blocks by, and FLINT asks it for each new polynomial."""
    cdef void* memory
    if count > 1024 or size > 1024 or count * size > 1024:
        return usual_calloc(count, size)
    memory = usual_malloc(count * size)
    return memory if memory == NULL else memset(memory, 0, count * size)


cdef hasten_small_allocations():
    cdef void (*get_functions)(void**, void**, void**, void**, void**, void**) noexcept nogil
    cdef void (*set_functions)(void*, void*, void*, void*, void*, void*) noexcept nogil
    cdef void* known[6]
    bind(&get_functions, "__flint_get_all_memory_functions")
    bind(&set_functions, "__flint_set_all_memory_functions")
    get_functions(&known[0], &known[1], &known[2], &known[3], &known[4], &known[5])
    (<void**>&usual_malloc)[0], (<void**>&usual_calloc)[0] = known[0], known[1]
    set_functions(known[0], <void*>zeroed, known[2], known[3], known[4], known[5])


hasten_small_allocations()
