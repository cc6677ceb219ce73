* summer: harmonic sums S(R(m1,...,mk),n). See docs/packages.md.
#ifndef `hsLOADED'
#define hsLOADED "1"
#include- summer/declarations.h
#include- summer/basis.prc
#include- summer/notation.prc
#include- summer/tables.prc
#endif
