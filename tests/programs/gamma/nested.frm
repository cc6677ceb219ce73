* A trace that is entered again while it gives its terms, one in an argument, and one with a huge coefficient.
Off Statistics;
Symbols n,x;
Vectors p,q,r;
Indices a,i1,...,i70;
CFunction f;
Local Loop = f(3);
Local Inside = f(x,g_(1,p,q) + g_(1,a,p,a,q));
Local Long = g_(1,<i1,p,i1>,...,<i70,p,i70>);
Local Cancels = f(0)*x*g_(2,p,q,r,a) - f(0)*g_(2,p,q,r,a);
id x = 1;
repeat;
  id f(n?pos_) = f(n-1)*g_(1,p,q,r,q);
  Trace4,1;
endrepeat;
Argument f;
  Tracen,1;
EndArgument;
Tracen,2;
Print;
.end
