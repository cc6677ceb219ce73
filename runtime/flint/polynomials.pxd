# FLINT's sparse polynomials in several variables over the integers: `mpoly.fmpz_mpoly_add(&a, &a, &b, &context)`.

from formc.runtime.flint.integers cimport fmpz

cdef enum:
    ORD_LEX = 0         # variable 0 is the most significant
    ORD_DEGLEX = 1
    ORD_DEGREVLEX = 2

# The number of variables and their order. It owns no memory, so it may be copied and needs no clearing.
cdef struct fmpz_mpoly_ctx:
    long nvars
    long nfields
    int ord
    int deg
    int rev
    long lut_words_per_exp[64]      # words in one exponent vector, by `bits - 1`
    unsigned char lut_fix_bits[64]  # the widest field that takes no more words, by `bits - 1`

# Terms descend. An exponent vector has a field of `bits` bits for each variable, whose top bit stays clear; the last
# variable is in the lowest bits of the first word, and up to 64 bits no field straddles two words.
cdef struct fmpz_mpoly:
    fmpz* coeffs
    unsigned long* exps
    long alloc
    long length
    unsigned long bits

ctypedef fmpz_mpoly* Out
ctypedef const fmpz_mpoly* In
ctypedef const fmpz_mpoly_ctx* Context

cdef struct Polynomials:
    void (*fmpz_mpoly_ctx_init)(fmpz_mpoly_ctx*, long, int) noexcept nogil
    void (*fmpz_mpoly_init)(Out, Context) noexcept nogil
    void (*fmpz_mpoly_init3)(Out, long, unsigned long, Context) noexcept nogil
    void (*fmpz_mpoly_clear)(Out, Context) noexcept nogil
    void (*fmpz_mpoly_swap)(Out, Out, Context) noexcept nogil
    void (*fmpz_mpoly_set)(Out, In, Context) noexcept nogil
    void (*fmpz_mpoly_zero)(Out, Context) noexcept nogil
    void (*fmpz_mpoly_set_fmpz)(Out, const fmpz*, Context) noexcept nogil
    void (*fmpz_mpoly_fit_length)(Out, long, Context) noexcept nogil
    void (*fmpz_mpoly_fit_length_reset_bits)(Out, long, unsigned long, Context) noexcept nogil
    void (*fmpz_mpoly_push_term_fmpz_ui)(Out, const fmpz*, const unsigned long*, Context) noexcept nogil
    void (*fmpz_mpoly_get_term_exp_ui)(unsigned long*, In, long, Context) noexcept nogil
    void (*fmpz_mpoly_degrees_si)(long*, In, Context) noexcept nogil
    void (*fmpz_mpoly_sort_terms)(Out, Context) noexcept nogil
    void (*fmpz_mpoly_combine_like_terms)(Out, Context) noexcept nogil
    int (*fmpz_mpoly_equal)(In, In, Context) noexcept nogil
    void (*fmpz_mpoly_neg)(Out, In, Context) noexcept nogil
    void (*fmpz_mpoly_add)(Out, In, In, Context) noexcept nogil
    void (*fmpz_mpoly_sub)(Out, In, In, Context) noexcept nogil
    void (*fmpz_mpoly_mul)(Out, In, In, Context) noexcept nogil
    int (*fmpz_mpoly_mul_array)(Out, In, In, Context) noexcept nogil  # 0 if its arrays would be too large
    int (*fmpz_mpoly_pow_ui)(Out, In, unsigned long, Context) noexcept nogil  # 0 if the power is too large
    void (*fmpz_mpoly_inflate)(Out, In, const fmpz*, const fmpz*, Context) noexcept nogil  # shifts, and strides
    void (*fmpz_mpoly_scalar_mul_fmpz)(Out, In, const fmpz*, Context) noexcept nogil
    void (*fmpz_mpoly_scalar_divexact_fmpz)(Out, In, const fmpz*, Context) noexcept nogil

cdef Polynomials mpoly
