* A PolyFun with polynomials, with other sums, and with limited powers.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
Symbol t(:2);
PolyFun acc;
Local F = 3*f(1)*acc(x+y)*acc(1+x) + 2/3*f(2) + f(3)*acc(1+x) - f(3)*acc(1+x) + f(4)*acc(0) + f(5)*acc(1-x)^7;
Local G = f(1)*(acc(y)+acc(x)) + f(2)*acc(p.p+g(1))*acc(1+x)*2 + f(3)*acc(1,2)*3 + f(4,3*acc(x)*acc(y)) + f(5)*acc;
Print "%t";
Print +s;
.sort
Drop G;
Multiply acc(1+x) + x;
id f(5) = 0;
Print +s;
.sort
Multiply acc(1+t)^3;
id x = replace_(y,2);
Print +s;
.sort
Multiply acc(1/x+t);
id f(1)*acc(a?) = a;
Print +s;
.end
