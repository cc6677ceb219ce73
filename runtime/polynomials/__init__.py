"""PolyFun and PolyRatFun, factorisation, the polynomial functions, extra symbols and Modulus."""
