* Wildcard powers, positions in sets, jumps and many matches; then statements whose kernels only keep terms away.
Off Statistics;
S x,y,z,a,b,n,m,k; V p,q; I mu,nu,rho; CF f,g,h,u,s(s),c(c); F A,B; CT T,E(a);
Set one: a,b,x;
Set two: y,z,k;
L F1 = f(1)*x^3/p.q^2+f(2)/x+f(3)*f(4)*x*p.q+f(5)*k^300000000+y^2*z+y^3*p.p+1/y+q.q^2*z^2;
L F2 = g(a,y)+g(b,y)+g(x,k,1)+g(1,b,z,a,y)+h(2,b)+h(3,b)+h(x,x)+g(b)*A(1)*h(1)*h(0);
L F3 = <u(1)>*...*<u(7)>*p.q+<u(1)>*...*<u(17)>+u(a+b)^6+u(1)*u(2)*h(7)*B(1)+u(2)^2*u(x);
id f(a?)*x^n?/p.q^m?pos0_ = f(a,n,m)*p.p^n/q.q^m/y^a;
id y^n?!{0,3}*z^m? = h(n,m)/p.p^2*q.q;
id only q.q^2 = 2*p.q*x;
id f(5,0,0)*k^n? = f(n);
id p.p = q.q*y*3;
id g(?a,a?one[n],b?two[n],?b) = g(?b,n,?a)*two[n];
id h(n?,a?one[n]) = h(a)*g(n)*A(n)*f(0);
id h(a?)*h(b?)*A(n?) = B(b)*h(a+1)*A(n)*f(b);
id u(n?{1,2})^2 = h(n,n)+z*p.q;
id u(n?) = n*g(n,0)*x*y^n/p.q*z;
id ifmatch->done g(n?,0)*g(m?{>5},0) = f(9-n)*f(m);
id ifnomatch->done z^2 = z;
Multiply k;
Label done;
if ( match(f(a?,n?,m?)*y^k?neg_) ) Multiply 5;
Print +s;
.sort
Drop;
L G = s(1,2,x)*f(2)+s(1,2)*f(2)+s(3,4,x)*f(2)+c(1,2,3)*f(3)+c(1)*f(1)+f(1)*g(1)+f(1)*g(2)*y+g(a)*x+g(b)*z
    +T(mu,nu)*E(mu,nu,rho)+T(mu,rho)*E(mu,nu,p)+h(1,2)+h(2,2)+u(1)*u(2);
#$last = 0;
id f(n?)*s(n?,x,m?) = f(n,m);
id f(n?)*c(n?,m?,?a) = f(?a,m,0);
id T(mu?,nu?)*E(mu?,nu?,rho?) = T(rho);
id f(n?)*g(n?) = u(n);
also g(n?int_)*y = u(n,n);
id select two g(a?one) = g(a,a);
id g(a?one?two) = g(a,0);
id h(a?,b?!{a?}$last) = h(b);
id all u(n?) = u(n,0);
id ifnomatch->end h(n?,n?) = <h(n,1)>+...+<h(n,300)>;
id h(n?,m?) = m;
Label end;
Print +s;
.end
