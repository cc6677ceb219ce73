* Signs, powers, blanks and other corners of the notation.
Off statistics;
Symbols x,y,z,n,[a b];
Vectors p,q;
Indices mu,nu;
CFunctions f,g;
Tensor T;
Set xyz: x,y,z;
Set ordered(ordered): 3,z,1,x;
Set fg: f,g;
Local Signs = -x^2 + - + y*-z - -2*x + x/-y*z - 2^2 + (-2)^2*y;
Local Powers = x**3 + y^-2 + 1/z^2 + 2^-1*x + x^(1+1)*y + x^-y + (0)^0;
Local Blanks = f (x y) * [a b] + [a,b];
Local Empty = ;
Local Arguments = f() + f(,x) + g(f,-p,mu) + T((p),+q) + p(-q) + p(1);
Local Builtins = I_*D_(mu,nu)*FAC_(3) + G5_(1) + gi_(2) + g6_(3) + exp_(x,2) + denom_(y);
Local Elements = fg[2](xyz[3]) + {p,q}[1].q + f(ordered[1],ordered[2],ordered[3]) + sum_(n,1,3,n*xyz[n]);
Local Long = 123456789012345678901234567890/10 + 18446744073709551616*x + 999999999999999999*y;
Print;
.end
