* The order of factors in a term, of terms in a sum, and of symmetrised arguments.
Off Statistics;
S x,y,z,a; V p,q,r,s; I mu,nu,ro,si; CF f,g,h,fs(s),fa(a),fc(c),fr(r); F A,B; CT T,Ts(s);
L Layout = x*pi_*i_*p.q*q(mu)*si*r*d_(nu,ro)*e_(p,q,r,s)*T(p)*f(x)*fac_(x)*B*A/(x+y);
L Factors = f(1+x)*f(x*y)*f(p.q)*f(2*x)*f(1/2)*f(x)*f(2)*f(-p)*f(mu)*f(p)*f(g)*f(h)*f*f(x,x)*f(-2)
    *f(2147483648)*f(2147483647)*f(300000000)*f(-1/2)*f(1/3)*f(2*p)*f(-x)*f(x^2)*f(2^70)*f(-2^70)*f(1/2^70);
L Terms = f(1+x)+f(x*y)+f(p.q)+f(2*x)+f(1/2)+f(x)+f(2)+f(-p)+f(mu)+f(p)+f(g)+f(h)+f+f(x,x)+f(-2)+f(1-x)+f(2+x)
    +f(300000000)+f(-300000000)+f(2/3)+f(3/5)+f(-2/3)+f(5/8)+1+x+1/x+y+x/y+x*y+p.q+p.p*q.q+p.p+1/p.p+p(mu)+p
    +d_(mu,nu)+e_(mu,nu)+T(p,q)+T(p)+T+A*f+A+f*x+f*g;
L Large = Terms+f(2^70)+f(-2^70)+f(1/2^70);
L Symmetric = fs(p.q,x*y,2*x,1/2,1+x,x,2)+fs(f(x),150/7,149/2,3/2,p.q,2/3,1/7,x*y,1/5,2*x,1/3)+fa(y,x,1)+fa(x,x)
    +fc(y,x,1,x)+fr(x,y,1,2)+Ts(mu,1,p);
Print;
.sort
On HighFirst;
Drop;
L High = 1+x+1/x+y+x/y+x*y+y^2+p.q+p.q^2+p.p*q.q+p.p+f+f*x+f(x+y+1)+A;
Print;
.sort
On PowerFirst;
Print;
.end
