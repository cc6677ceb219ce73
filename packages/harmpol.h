#ifndef `HARMPOLH'
#define HARMPOLH "1"
*
* harmpol: harmonic polylogarithms H(R(m1,...,mw),x), and meltran: their Mellin transforms.
*
* H(R(a,?w),x) is the integral from 0 to x of f(a,t)*H(R(?w),t), where f(0,t) = 1/t, f(1,t) = 1/(1-t)
* and f(-1,t) = 1/(1+t); w zeros alone give ln(x)^w/w!. A "word" is a list of these "letters" 0, 1 and -1.
* Names that start with hpl are private.
*
#include- summer6.h

Symbols hpla,hplb,hplk,hpln,hplLog,[1-x],[1+x];
CFunctions hplWord,hplShuffle,hplState,hplOne,hplReg,hplWeight,hplKernel,hplMellin,hplSum,hplShift;

#include- harmpol/refuse.prc
#include- harmpol/notation.prc
#include- harmpol/hbasis.prc
#include- harmpol/logarithms.prc
#include- harmpol/values.prc
#include- harmpol/series.prc
#include- harmpol/transformations.prc
#include- meltran/moments.prc
#include- meltran/hmellin.prc
#include- meltran/invmel.prc
#endif
