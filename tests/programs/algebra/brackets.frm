Off Statistics;
S x,y,z,n; V p,q; CF f,g; F A,B;
L F = (1+x+y+f(z)+p.q)^2*(1+g(1)) + A*B*x + B*A;
Bracket+ x,f,p,B;
Print;
.sort
L G = F[x] + F[f(z)*x]*z + F[x^7] + F[1];
L H = g(0)+g(1)+g(2)*y;
if ( expression(H) ) id g(n?) = F[x^n];
AntiBracket y,g;
Print;
.sort
Keep Brackets;
id x = y;
id g(1) = 0;
Print;
.end
