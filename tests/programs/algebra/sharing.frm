* Terms with the same functions share the work of an id, unless its result depends on their symbols.
Off Statistics;
S x,y,n; V p,q; I mu; CF f,g,h; F A,B;
Table t(1:2);
Fill t(1) = x+1/x;
Fill t(2) = replace_(y,x);
L F = (f(1)+f(2)*A*B+f(3)*p(mu))*(1+x+y+p.q+i_)^2;
.sort
id f(n?) = g(n+1)*(x-y*i_)+q(mu)/x;
id g(2) = t(1)*h(mu);
id A*B = B*A+x;
Print;
.sort
id g(3) = t(2);
Print;
.sort
id g(n?) = h(count_(x,1));
Print;
.end
