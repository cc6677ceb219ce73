* Statements that all have kernels, on terms that take their quick and their slow ways.
Off Statistics;
S x,y,z(:2),a,b,n,h; V p,q; I mu,nu; CF f,g,R,fa(a); F A,B; CT T;
Set small: 1,2,x;
L F1 = f(1,2)+f(x,2)+f(1/2,x+y)+f(268435455,268435455)+f(1,2)*f(3,4)+f(1,1)^6+f(p,1)+f(0,5)*x*z^2;
L F2 = g(R(1,2),R)+g(R(x),R(3),4)+g(2*R(1),R)+g(1,2,3,2,1)+g(1,1,1)*p.q^3*x^5/y^3;
L F3 = A(2)*A(1)*B(1)*A(3)*B(2)*B(1)+T(mu,p)*T(nu,mu)*p(nu)+T(p,q);
id f(a?,b?) = (a+b)*g(a*b+1,sig_(a)-abs_(b))*z - x^delta_(a,b)*fa(b,a)/b + a^2*R(f(a),a+x);
id g(R(a?,?a),R(?b),?c) = g(R(?a),R(?b,a),?c)*nargs_(?a,?c);
id once g(?a,n?small,?b,n?,?c) = g(?b)*R(?a,?c)*y;
id g(?a,1)*p.q*x^2 = R(?a)*(1+y);
id x^2*y^-1 = 2*h;
id p.q = x+R(1);
id T(mu?,p?)*T(nu?,mu?) = T(nu,p);
repeat;
  id A(a?)*B(b?) = B(b)*A(a) + h*delta_(a,b);
  id disorder A(a?)*A(b?) = A(b)*A(a);
  if ( count(h,1) > 1 ) Discard;
endrepeat;
Multiply left, B(0)+R(7)*z;
Multiply right, 3*A(0)*i_;
while ( match(R(n?pos_)) && count(z,1,R,1) != 0 );
  id R(n?pos_) = n*R(n-3);
endwhile;
Print +s;
.end
