* summer: harmonic sums S(R(m1,...,mk),n). See docs/packages.md.
#ifndef `hsLOADED'
#define hsLOADED "1"
#include- summer/declarations.h
#include- summer/basis.prc
#include- summer/notation.prc
#include- summer/values.prc
#include- summer/tables.prc
#include- summer/shifts.prc
#include- summer/summer.prc
#include- summer/summand.prc
#include- summer/reduce.prc
#include- summer/convolution.prc
#include- summer/binomial.prc
#endif
