* Contract, ToTensor, ToVector, dd_ and FixIndex.
Off Statistics;
Symbols d,x;
Vectors p,q,r,s;
Indices a,b,c,e,mu=d,nu=d;
CFunction f;
Tensors T,U;
Set others:q,r;
FixIndex 1:-1,2:3;
Local One = e_(a,b,c,e)*e_(a,b,p,q) + e_(mu,nu,p)*e_(mu,nu,q) + e_(a,b)*e_(c,e)*e_(p,q) + e_(1,2,p)*e_(1,2,q);
Local Chains = d_(a,mu)*d_(mu,a) + x*d_(mu,a)*d_(a,mu) + x^2*d_(a,b)*d_(b,mu)*d_(mu,a)
  + x^3*d_(mu,nu)*d_(c,e)*d_(a,nu)*d_(c,e)*d_(a,mu);
Local Pairs = dd_(p,p,q,q,a,b) + dd_(a,a,r,s) + dd_(a,b,c) + dd_;
Contract;
Print;
.sort
Drop;
Local All = e_(a,b)*e_(a,c)*e_(p,q)*e_(r,s)*e_(a,p,q)*e_(b,r,s);
Contract:2,0;
Print;
.sort
#do options = {|functions|nosquare !q|!others}
  Drop;
  Local F = p.p*p.q^2*p.r/p.s*p(a)*T(p,b)*f(p,2*p) + U(a)*p.q + U(b)*U(a) + x;
  ToTensor `options',p,U;
  Print;
  .sort
#enddo
$vector = s;
ToVector U,$vector;
Print;
.end
