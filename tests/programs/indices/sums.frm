* Sum, Renumber and TryReplace, also where a term turns out to be its own negative.
Off Statistics;
Symbols x,y;
Vectors p,q;
Indices a,b,c,e,i1,...,i7;
CFunctions f,g,A(antisymmetric);
Tensor S(symmetric),T;
Local Plain = f(b,a)*g(a,b) + f(g(c) + x*g(a))*T(a,c) + p(e)*T(e,b,b) + f(e,e) + x;
Sum b,c,e,1,2,a;
Print;
.sort
#do exhaustive = 0,1
  Drop;
  Local Graph`exhaustive' = T(i7,i1)*S(i1,i3)*S(i2,i4,a)*S(i2,b)*S(i3,i6,b)*S(i4,i5,i6)*S(i5,i7,a)
    + f(a)*f(b)*(g(a,b) - g(b,a)) + A(a,b)*g(a)*g(b) + f(g(b,a))*f(g(a,c))*T(c,b);
  Sum i1,...,i7,a,b,c;
  Renumber `exhaustive';
  Print +s;
  .sort
#enddo
Drop;
Local Tried = f(y) + 2*f(x) + 3*f(y,x) + A(x,y) + q.q*g(b) + e_(p,q);
TryReplace x,y,y,x;
TryReplace q,-p,b,a;
Print;
.end
