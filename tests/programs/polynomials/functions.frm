* gcd_, div_ and their kind.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
#$s = -2*x*g(1)/y - 4*x^2*g(1)^2*p.q;
Local Gcd = f(gcd_(2*x,4*x^2),gcd_(x/2,x/3),gcd_(-x,-x),gcd_(1-x,1-x^2),gcd_(x-y,x^2-y^2),gcd_(y-x^2,(y-x^2)*z))
    + g(gcd_(1/x+1,1/x^2+1/x),gcd_(0,1-x),gcd_(2/3,4/3),gcd_(1+x,2+2*x,y+x*y));
Local Div = f(div_(x^3+y^2,x+y),rem_(x^3+y^2,x+y),div_(7,2),rem_(1/x+x,x),rem_(x^2/2+1,x/3+1))
    + g(rem_(g(1)^2+g(2),g(1)+g(2)),mul_(1/x+1,x-g(1)),mul_(0,x));
Local Inverse = f(inverse_(x,x^2+1),inverse_(x/2+1,3*x^2+1/2),inverse_(2,x),inverse_(x^3,x^2+2));
Local Content = f(content_($s),factorin_($s));
Local Numbers = f(prime_(1),prime_(100),exteuclidean_(54,84),makerational_(30,101),makerational_(-3,101));
Print;
.sort
Drop;
Local Ratio = 1/x^2/y + x^2/y + y^3/x^2 + y/x^2 + x*y + x/y^2 + x^3/y^2;
Ratio x,y,z;
Print "%t";
.end
