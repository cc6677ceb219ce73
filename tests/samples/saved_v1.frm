* This wrote saved_v1.sav.
Symbols x,y,n; Vectors p,q; Indices mu=n,nu; CFunction f; Function A; Tensor T;
Global F = 2^70/3*f(x-y,-p,mu,A,2)*A(1/2) + p.q^2*T(p,nu)*q(mu)/(x+y) + i_*d_(mu,nu)*q + g_(1,5_,mu,p)*e_(p,q,1,nu);
Global G(x,p) = (x+y)^2*p.q;
Global H = x*(1+y) + n;
Bracket x;
.store
Save saved_v1.sav;
.end
