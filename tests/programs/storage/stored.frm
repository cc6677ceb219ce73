* Stored expressions keep their own names, whatever is declared later.
Symbols x,y,n; Vectors p,q; Indices mu=n,nu; CFunctions f,s(symmetric); Function A; Tensor T;
Global F = (x+2*y)^2*f(x-y,-p,mu,A)*A(s(x,y)) + p.q^2*T(p,nu)*q(mu)/(x+y) + 2^70*d_(mu,nu)*q;
Global G(x,p,f) = (x+y)*f(x)*p.q;
Global H = x*(1+y) + x^2*n;
Local Lost = 1;
Bracket x;
.store
Symbols y,x,Lost; Vectors q,p; Index nu; CFunction g;
Local F1 = F;
Local G1 = G(y,q,g);
Local H1 = H[x] + termsin_(H);
Local K = g(2)+g(x);
id g(2) = G(x,p,g);
Print +s;
.sort
Local L = d_(mu,mu)*s(x,y,n);
Print L;
.sort
Delete storage;
.store
Symbol F;
Local G = F;
Print;
.end
