* Expressions that are written in factors, changed, factorised again and multiplied out.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
On Statistics;
LocalFactorized F = -(x+1)^2/y*((x-1)*(x+2))*3;
LocalFactorized Z = (x+1)*0*(x^2-4);
Print;
.sort
LocalFactorized G = 2*F*(y-x);
Local N = f(numfactors_(F),F[factor_^2]);
id y = 2;
Factorize(keepzero) Z;
Factorize G;
Print;
.sort
Bracket y;
UnFactorize;
NUnFactorize G;
Print;
.end
