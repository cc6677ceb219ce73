* The sign of a GCD of three does not depend on their order.
Off Statistics;
Symbols x,y,z;
Local F1 = gcd_(-y+x+x^2*y-x^3,-2+2*x,2-2*x^2);
Local F2 = gcd_(2-2*x^2,-y+x+x^2*y-x^3,-2+2*x);
Local F3 = gcd_(-3*y+3*x*y,1-x^2,x+x*y-x^2-x^2*y);
Local F4 = gcd_(-x*z+x^3,x^2*y-x^3,-2*x^2);
Local F5 = gcd_(-4+4*x,0,6-2*x-4*x^2,-8*z+4*y+8*x*z-4*x*y);
Local F6 = gcd_(0,0,0);
Print;
.end
