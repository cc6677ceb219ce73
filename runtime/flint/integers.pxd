# FLINT's integers and rationals: `flint.fmpz_add(&a, &a, &b)`.

# A value of at most 62 bits, or else a tagged pointer to GMP's integer, which its holder must clear.
ctypedef long fmpz

# In lowest terms, with a positive denominator.
cdef struct fmpq:
    fmpz num
    fmpz den

# GMP's integer. Its size is in limbs, and has its sign.
cdef struct mpz:
    int capacity
    int size
    unsigned long* limbs

cdef struct Integers:
    void (*_fmpz_clear_mpz)(fmpz) noexcept nogil
    void (*fmpz_set)(fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_set_si)(fmpz*, long) noexcept nogil
    void (*fmpz_neg)(fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_abs)(fmpz*, const fmpz*) noexcept nogil
    int (*fmpz_sgn)(const fmpz*) noexcept nogil
    int (*fmpz_cmp)(const fmpz*, const fmpz*) noexcept nogil
    int (*fmpz_cmpabs)(const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_add)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_sub)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_mul)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_mul_si)(fmpz*, const fmpz*, long) noexcept nogil
    void (*fmpz_addmul)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_pow_ui)(fmpz*, const fmpz*, unsigned long) noexcept nogil
    void (*fmpz_divexact)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_fdiv_q)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_cdiv_q)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_tdiv_q)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_tdiv_qr)(fmpz*, fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_mod)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    int (*fmpz_invmod)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    int (*fmpz_divisible)(const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_gcd)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    void (*fmpz_lcm)(fmpz*, const fmpz*, const fmpz*) noexcept nogil
    int (*fmpz_root)(fmpz*, const fmpz*, long) noexcept nogil
    void (*fmpz_fac_ui)(fmpz*, unsigned long) noexcept nogil
    void (*fmpz_bin_uiui)(fmpz*, unsigned long, unsigned long) noexcept nogil
    int (*fmpz_moebius_mu)(const fmpz*) noexcept nogil
    int (*fmpz_is_even)(const fmpz*) noexcept nogil
    unsigned long (*fmpz_bits)(const fmpz*) noexcept nogil
    long (*fmpz_size)(const fmpz*) noexcept nogil
    double (*fmpz_get_d)(const fmpz*) noexcept nogil
    size_t (*fmpz_sizeinbase)(const fmpz*, int) noexcept nogil
    char* (*fmpz_get_str)(char*, int, const fmpz*) noexcept nogil
    int (*fmpz_set_str)(fmpz*, const char*, int) noexcept nogil
    void (*fmpz_set_ui_array)(fmpz*, const unsigned long*, long) noexcept nogil
    void (*fmpq_add)(fmpq*, const fmpq*, const fmpq*) noexcept nogil
    void (*fmpq_sub)(fmpq*, const fmpq*, const fmpq*) noexcept nogil
    void (*fmpq_mul)(fmpq*, const fmpq*, const fmpq*) noexcept nogil
    void (*fmpq_div)(fmpq*, const fmpq*, const fmpq*) noexcept nogil
    void (*fmpq_inv)(fmpq*, const fmpq*) noexcept nogil
    void (*fmpq_gcd)(fmpq*, const fmpq*, const fmpq*) noexcept nogil
    int (*fmpq_pow_si)(fmpq*, const fmpq*, long) noexcept nogil
    int (*fmpq_cmp)(const fmpq*, const fmpq*) noexcept nogil
    void (*fmpq_canonicalise)(fmpq*) noexcept nogil
    void (*bernoulli_fmpq_ui)(fmpq*, unsigned long) noexcept nogil

cdef Integers flint
