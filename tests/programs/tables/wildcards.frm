* Tables with arguments after their indices.
Off Statistics;
Symbols x,y,n;
Vectors p,q;
Index mu;
CFunctions f,g;
Table cheb(0:4,x?);
Fill cheb(0) = 1,x;
#do i = 2,4
Fill cheb(`i') = 2*x*cheb({`i'-1},x)-cheb({`i'-2},x);
#enddo
Table mixed(1:1,p?,mu?,3);
Fill mixed(1) = p(mu);
Table factorial(n?pos0_);
Fill factorial() = delta_(n)+thetap_(n)*n*factorial(n-1);
Table flip(f?(x?,?a));
Fill flip = f(?a,x);
Table onefill,unit(1:2,x?);
Local A = cheb(4,1+y)+cheb(2,p)+cheb(2);
Local B = mixed(1,-q,2,3)+mixed(1,q,2,4);
Local C = factorial(20)+factorial(-1);
Local D = flip(g(1,2,y))+flip(g)+f(flip(flip(g(1,2,3))));
Local E = unit(1,y)+unit(1,p);
Local F = table_(cheb,n,y);
Print;
.end
