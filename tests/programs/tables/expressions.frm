* From tables to expressions and back, and PrintTable.
Off Statistics;
Symbols x,y,a,n;
Vector p;
CFunctions f,g;
Table t(1:2,0:1);
Fill t(1,0) = a,1-a/2,(a+1)^2*g(a,2*a,-p)/a,p.p^2;
Table relax,dense(0:2);
Table sparse,listed(2);
Table sparse,scaled(1,n?);
Local BySymbols = table_(t,x,y);
Local ByFunction = table_(t,f)+f(7,-1)+f(a,1)+f(1)+a;
Local Stuck = table_(t,x)+table_(f,x)+table_(t,x,2);
Print;
Bracket x;
.sort
FillExpression dense = BySymbols(x);
Local Series = x*n^2+x^2*g(n);
Bracket f,x;
.sort
FillExpression listed = ByFunction(f);
FillExpression scaled = Series(x);
Drop;
Local Scaled = scaled(1,3)+scaled(2,a);
PrintTable t;
PrintTable +s dense;
PrintTable listed;
Print;
.end
