Off Statistics;
S x,y,n,m; CF f,g;
L F = f(5)+x*g(3,1,2);
repeat;
  id f(n?{>1}) = f(n-1)+f(n-2);
  repeat id g(?a,n?,m?,?b)*x = g(?a,n+m,?b)*x*y;
endrepeat;
while ( count(y,1) < 3 ); Multiply y+y^2; endwhile;
do $i = 1,3; Multiply g($i); enddo;
label again;
if ( count(x,1) < 2 ); Multiply x; goto again; endif;
Print;
.end
