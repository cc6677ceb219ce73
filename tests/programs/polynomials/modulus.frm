* Numbers modulo a prime.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
Modulus 7;
Local F = -x + 10*y + z/2 + f(10,1/2+9*x) + 7*a + x^9 + (a+b)^7;
Print;
.sort
Modulus,plusmin,alsofunctions,alsopowers,7;
Drop;
Local G = -x + 4*y + f(10,-1,1/2+9*x) + x^9 + b^7 + b^-9 + b^6;
Print;
.sort
Modulus 7;
PolyFun acc;
Drop;
Local H = 3*acc(10+x/2)*acc(1+x) + acc(1) + 8*y + z*acc(7*x);
Print;
.end
