* The signs and the order of factors, for arguments, $-variables and expressions.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
#define SUMS "0,-5/2,-x,x^2*y/3,-2*x/y^2,x-y,2*x+2*y,1-x,x^2-y^2,(1+x)^2*(x-3)*(1+y)/2,6*(x+y)*(y-z)*(x^2+1)*x"
#$n = 0;
#do s = {`SUMS'}
    #$n = $n + 1;
    Local F`$n' = `s';
    Local G`$n' = f(`s');
    #$s = `s';
    #factdollar $s
    #do k = 1,`$s[0]'
        #write "%$; %",$s[`k']
    #enddo
    #write ""
#enddo
Local G = f(1/x-x) + f((g(1)+g(2))*(x-g(1))) + f(3*g(x)*x*p.q^2*q) + f(2*p-2*q);
FactArg f;
Factorize F1,...,F`$n';
Print;
.sort
Drop;
Local H = (f(-2*x-4*y,x,-3,-p,1/2) + g(-2*x-4*y,x,-3,-p,1/2) + h(-2*x-4*y,x,-3,-p,1/2))*acc(x/2-y/3,3)*rat(-2*x,3*x);
FactArg,(0),f;
FactArg,(1),g;
FactArg,(-1),h;
MakeInteger acc;
MakeInteger,^-2,rat,1;
Print +s;
.sort
On oldfactarg;
Drop;
Local K = f(-x) + f(-2*x/y^2) + f(-x/2-y/3) + f(x^2/y+x^3/y^2) + f(2*g(1)*x*(1+p.q));
FactArg f;
Print +s;
.end
