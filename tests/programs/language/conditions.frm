* Each true condition leaves its number. Operators group to the left, whatever they are.
Off statistics;
Symbols x,y;
Vectors p,q;
Index mu;
CFunctions f,g,yes;
Tensor T;
Set linear: f;
#$two = 2;
Local F = 3/2*x^2*p.q*p(mu)*T(p)*f(p)*g(y);
Local G = x;
if (count(x,1) == 2) Multiply yes(1);
if (count(p,1) = 3) Multiply yes(2);
if (count(p+d,1,p.q,10) == 11) Multiply yes(3);
if (count(p+v?linear,1) == 2) Multiply yes(4);
if (coefficient > 4/3) Multiply yes(5);
if (coeff == 1) Multiply yes(6);
if (count(x,2) == multipleof(4)) Multiply yes(7);
if (count(x,1) != $two) Multiply yes(8);
if (occurs(y,T)) Multiply yes(9);
if (expression(G,Missing)) Multiply yes(10);
if (match(x) == 2) Multiply yes(11);
if (match(once,x) == 1) Multiply yes(12);
if (1 || 0 && 0) Multiply yes(13);
if (0 && 0 == 0) Multiply yes(14);
if ((5) == 1) Multiply yes(15);
if ((count(x,-1) <= -2) && (match(g(x?)) || 0)) Multiply yes(16);
Print;
.end
