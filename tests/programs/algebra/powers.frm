* Denominators and powers that cannot be worked out, limits on powers, and sums with a variable.
Off Statistics;
S x,y,n,z(:3),w(-2:); CF f; F A,B;
L F1 = (x+y)/(x+y) + (x+y)^-2 + 1/(2*x*f(y)) + f(x)/f(x) + (x^(1/2))^2 + x^-y + 1^x + 0^x + x^(4/2) + (f(x)*x)^-2;
L F2 = z^4 + w^-3 + f(z^4) + z^-3*(z^5+z^7) + 1/z^5 + (2/3)^40 + (x-x)^0;
L F3 = sum_(n,1,4,x^n/n) + sum_(n,6,1,-2,f(n)) + sump_(n,0,4,y/n) + sum_(n,1,x,n^2) + (A+B+x)^2;
Print;
.sort
Argument;
  id x = 3;
EndArgument;
Print;
.end
