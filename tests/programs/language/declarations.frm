* Every kind of declaration, with its options and abbreviations.
Off statistics;
Sym x, y(:2) z(-1:1), [x+1], c#c, w#=3, n;
V p,q;
I mu, nu=n, ro=0, si=3;
Co sy(symmetric), an(a), cy(cyclic), rc(reversecyclic), few>=1<3;
N A,B;
CT T(antisymmetric);
NT U;
Dimension 5;
Indexes ka;
Local Limits = (1+y)^4 + z^-2 + z^-1 + z + z^2 + w^4 + 1/w + c/[x+1];
Local Dimensions = d_(mu,mu) + x*d_(nu,nu) + d_(ro,ro) + x^2*d_(si,si) + x^3*d_(ka,ka);
Local Symmetries = sy(y,x,1) + an(y,x) + cy(y,z,x) + rc(x,z,y,n) + T(q,p);
Local Counts = few + few(1) + few(1,2) + few(1,2,3);
Local Order = B*U(mu)*sy*A;
Print;
.sort
* A second declaration replaces the properties and keeps the rank.
Symbol y, x(:1);
CFunction sy;
Drop;
Local Again = y^3 + x + x^2 + sy(y,x);
Print;
.end
