Off Statistics;
S x,y,n; CF f,g; CT T; V p,q;
L F = f(x+1,g(x^2),x)*g(x)*T(p) + 1/(x+y);
Argument f,1,2;
  id x = y+1;
  Argument g; id x = 2; EndArgument;
EndArgument;
$a = (x+1)^2;
Inside $a; id x = y-1; EndInside;
Multiply $a;
Term;
  id y = n+1;
  sort;
  if ( coefficient == 2 ) Discard;
EndTerm;
Print;
.end
