* What a kernel's products must still get from the normaliser, and what they may skip.
Off Statistics;
S x,y,n,m,e(:2),w#=3; V p,q,r; I mu,nu,al; CF f,g,h,k,rat; F A,B; T T;
Table,sparse,t(1);
Fill t(2) = y;
L F1 = f(1)*f(2)*g(3)*e_(p,q,mu,nu)*q.r*x+f(3)*A(1)*k(0)*p.p*r.r+f(2)*d_(mu,nu)*p(al)+f(1)*g_(1,mu)*p.q;
L F2 = <g(1)>*...*<g(12)>*p.q^-12*x+g(1)^3*g(2)^2+g(1)*g(2)*t(1)*e;
L F3 = k(1)*k(2)*T(N1_?)*T(N1_?)+k(3)*k(3)*k(4)*k(5)*k(6);
id f(n?) = k(9-n,n)*B(n)*h(-n)*p.q^n/q.r*q.q*i_;
id g(n?) = f(13-n)*p.q*x^n*y*r.r*w;
id f(n?{11,12}) = t(13-n)*e+h(n)*e^2;
id k(n?{1,2}) = h(n,N1_?)*T(N1_?);
id k(n?pos_) = h(n)+n*x;
Print +s;
.sort
PolyRatFun rat;
Drop;
L G = f(1)*f(2)*f(3)*f(4)*f(5)*rat(1,x+1)+g(1)*h(2)*rat(x,2);
id f(n?) = rat(1,x+n)*k(-n);
id h(n?) = n*f(n)/3;
Print +s;
.end
