* replace_ reaches every kind of factor, at any depth; id_ only the top level.
Off statistics;
Symbols x,y,z,n;
Vectors p,q,r;
Indices mu,nu;
CFunctions f,g,odd(antisymmetric);
Functions A,B;
CTensors T,U;
Local Swap = f(x,g(y+x^2,f(x)))*x*y^-2*replace_(x,y,y,x);
Local Sum = f(x)*x^2/x^3*replace_(x,1+z);
Local Values = x^n/(x+y)*fac_(n)*replace_(x,2,n,3);
Local Minus = f(p,-p)*T(p)*p(mu)*p.q^-3*replace_(p,-r);
Local Vectors = f(p,-p)*T(p)*p.q^2*replace_(p,x*q+2*r);
Local Inverse = 1/p.q*replace_(p,q+r);
Local Named = f(p)*replace_(-p,q);
Local Indices = p(mu)*q(nu)*replace_(mu,nu) + T(mu)*f(mu)*replace_(mu,p) + T(mu)*replace_(mu,2);
Local Functions = f(2,1,f)*T(mu)*replace_(f,odd,T,U) + B*f(x)*replace_(f,A);
Local Nested = x*f(x*replace_(x,y));
Local Twice = f(x)*replace_(x,y)*replace_(y,z);
Local Squared = f(x,y)*x*(1+replace_(x,y,y,x))^2;
Local Stuck = f(x)*(replace_(x)+replace_(x,p)+replace_(p,0)+replace_(2*x,y));
Local Powers = x^5*y*p.q^3*id_(x^2,n+z,y,x,p.q^2,2);
Local Places = A(x)*B*f(x)^2*id_(A(x),B(y)) + f(x)^2*id_(f(x),z);
Print;
.end
