* theta_ and delta_ on numbers, and on two arguments of any kind.
Off statistics;
Symbols x,y;
Vectors p,q;
CFunction f;
#do F = {theta,thetap,delta,deltap}
Local `F'1 = f(`F'_(0),`F'_(-1/2),`F'_(2^70),`F'_(x),`F'_(1,2),`F'_(2,1),`F'_(1/2,1/2),`F'_(1/3,1/2),`F'_(1,2,3));
Local `F'2 = f(`F'_(x,x),`F'_(x,y),`F'_(y,x),`F'_(1,x),`F'_(x+y,x),`F'_(p,x),`F'_(p,q),`F'_(2*x,3*x),`F'_(1+x,1));
#enddo
Print;
.end
