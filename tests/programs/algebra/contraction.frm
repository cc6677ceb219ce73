Off Statistics;
S x,y,D,r#=3; V p,q; I mu,nu,k=0,j=D; CF f,g; CT T;
L F1 = p(mu)*q(mu)*f(mu) + d_(mu,nu)*f(nu)*p(nu) + d_(mu,nu)*f(mu)*g(nu) + p(mu)*f(mu,mu);
L F2 = p(mu)*f(g(mu)) + p(1)*q(1) + p(k)*q(k) + d_(k,k) + d_(k,mu)*f(mu) + d_(k,mu)*g(k);
L F3 = d_(j,mu)*d_(j,mu)*x + d_(mu,j)*d_(mu,j)*y + d_(1,1) + d_(1,2)*x^2 + d_(p,mu) + p(q);
L F4 = T(-p) + f(-p) + f(p-p) + T(p,0) + i_^3 + x/i_ + r^4 + y/r;
L F5 = f(2*p+x*q);
id f(p?) = T(p,p)*p.q;
Print;
.end
