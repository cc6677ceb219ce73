* Products, powers and substitutions that are large enough to be packed.
Off Statistics;
S x,y,z,t(:9),a; V p,q; CF f;
L A = (1+x+y/2+1/z+p.q)^5;
L B = (1-t+x*t^2/3+y*t^3+1/t)^6;
L C = (1+x+x^2+y+x*y)^7*(f(1)+f(2)*a);
.sort
L AB = A*(B+1)*t^2*(x-y);
L BB = B*B*(f(1)+t);
.sort
id x = x-2*y/3+1/z+a;
Multiply 1+t+y/7+z^2;
.sort
id y = i_+z+a+1;
id p.q = 2;
.sort
#$terms = termsin_(AB)+termsin_(BB)+termsin_(C);
#message `$terms'
id x = 2; id z = 3; id 1/z = 1/3; id a = -1/2; id t = 5; id 1/t = 1/5;
Print;
.end
