* Rational functions, polynomials and residues as coefficients, with a loop that redefine keeps going.
Symbols ep,m,x,y,n1,n2;
CFunctions T,rat,acc;
PolyRatFun rat;
Local F = T(6,6)*(1+x+y)^3;
#do again = 1,1
id T(n1?pos_,n2?pos_) = rat(m,n1+n2-2*ep)*T(n1-1,n2) + rat(ep+n1,m+n2)*T(n1,n2-1);
if ( match(T(n1?pos_,n2?pos_)) ) redefine again "0";
.sort
#enddo
id T(n1?,n2?) = n1-n2;
id y = x;
id rat(x?,y?) = rat(x,y)*replace_(m,1);
Bracket x;
.sort
Local G = F[x^3]*rat(1,ep);
Print G;
.sort
PolyFun acc;
Drop;
Local P = (x*acc(1+ep)+y*acc(m-ep)+2)^6;
.sort
id y = x+1;
Print;
.sort
PolyFun;
Modulus 23;
Drop;
Local M = (1+x+3*y)^16;
.sort
id y = x-2;
Print;
.end
