Off Statistics;
S a,b,x,y,z; F A,B; CF f;
L F = (a+b)*(x+y) + (a+b)*z*(x+y) + (x+y+z)^2 + (A+x+y)^2 + (A+B+x)^2 + (a+b)*(a+b) + b+a+b;
Print "%t";
.sort
Drop;
L G = x^2*f(1);
id f(a?) = (a+y)*(b+z) - (a+1)*f(a+1);
id x = a+b;
Print "%t";
.end
