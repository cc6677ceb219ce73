* Wildcards and the counters of sums reach into expressions.
Off statistics;
Symbols x,y,n;
Vectors p,q,r;
Indices a,b;
CFunctions f,g,h;
Table t(1:2,n?);
Local F = g(n) + n*y + p.p*g(p) + y*h(a)/n;
Bracket y;
.sort
Fill t(1) = F;
Fill t(2) = n*F[y];
Local New = g(n)*n;
Local Symbol = f(2) + f(x+1);
Local Vector = f(q) + f(q-r);
Local Index = f(1,b);
Local Function = f(2,h);
Local Nested = f(3,3);
Local Outside = f(4,1);
Local Early = f(5,5);
Local Sums = sum_(n,1,2,F*x^n + sum_(a,0,1,F[y])) + sump_(n,1,2,F[y]) + sum_(n,1,2,New);
Local Elements = t(1,x) + t(2,3);
Local Counted = f(6,6);
id f(n?) = F;
id f(p?) = F^2;
id f(1,a?) = F[y];
id f(2,g?) = F;
id f(3,n?) = g(F);
id f(4,n?) = F[y^n];
id f(5,n?) = New*n;
id f(6,n?) = termsin_(F)*n;
Print;
.store
Off statistics;
Symbols n;
CFunctions g;
Global Stored = g(n)*n;
.store
Off statistics;
Symbols n;
CFunctions f,g;
Local A = f(2) + sum_(n,3,4,Stored);
id f(n?) = Stored*n;
Print;
.end
