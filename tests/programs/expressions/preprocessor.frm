* What the preprocessor can learn about expressions and $-variables.
Off statistics;
Symbols x,y(-2:5); CFunction f;
Local A = (x+1)^2; Local B = y; Local C = 3/2;
#$early = A;
.sort
id y = 0;
.sort
#do e = {`ACTIVEEXPRNAMES_'}
#message `e': `ZERO_`e'' `UNCHANGED_`e''
#if isnumerical(`e')
#message `e' is a number
#endif
#enddo
#message `ZERO_' `UNCHANGED_' `$early'
#$a = x+2*y;
#$b = termsin_(A);
#exchange $a,$b
#inside $b
id x = y^2;
#endinside
#if (termsin(A) == 3) && (termsin($b) == 2) && (exists(A)) && (exists(Z) == 0)
#message `$a' `$b'
#endif
#if (maxpowerof(y) == 5) && (minpowerof(y) == -2)
#message limits
#endif
#define again "0"
Local D = f(termsin_($b),firstterm_($b),termsin_(x));
if (expression(D)) redefine again "1";
Print D;
.sort
#message `again'
.end
