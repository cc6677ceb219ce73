* Statements that give symbols numbers, one after the other.
Off Statistics;
S a,b,c,d,e,u(:3); CF f; V p;
L A = (1+a+1/a+b*f(a)+c/3+d*p.p+e+u)^3;
L B = a^70*b + a*b^63 + 2^62*c^40*d + sign_(a)*a*b + i_*a*e;
L C = u + f(b);
.sort
id a = 2; id b = -3/7; id a = 5; id c = 123456789012;
id d = 0; id e = u; id u = -1/2; id i_ = 4;
Print;
.sort
L D = (a+b+c)^2;
id once a = 3; id b = 1/2; id c = 2/6;
if (count(a,1)); id a = 5; id b = 2; endif;
Print D;
.end
