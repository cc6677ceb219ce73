* Extra symbols come and go.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
Local F = y/x^2*g(1)^2*p.q^2/p.p*q + 1/(x+y) + h(1)*f(x+1,2);
ToPolynomial,OnlyFunctions,g,h;
ArgToExtraSymbol,f,1;
Print;
.sort
ToPolynomial;
Print;
.sort
#write "%X"
#message `EXTRASYMBOLS_'
ExtraSymbols,array,Y;
Local G = f(extrasymbol_(1),x+1);
ArgToExtraSymbol,ToNumber,f;
Print;
.sort
FromPolynomial;
Print;
.end
