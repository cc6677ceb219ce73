* A table base, from its making to Apply.
Off Statistics;
Symbols n;
Table sparse,t(1,n?);
Fill t(1) = 1+n;
Fill t(2) = t(1,n)^2;
Fill t(3) = n^3;
TableBase "steps.tbl" create;
TableBase "steps.tbl" addto t;
.store
Off Statistics;
Symbols n,x,y;
CFunction f;
#system cp steps.tbl copy.tbl
TableBase "copy.tbl" open;
TableBase "copy.tbl" audit;
TableBase "copy.tbl" load;
Local F = t(2,x)+t(4,x)+f(1+t(1,y));
Local G = t(3,x)*t(3,y)*f(t(3,2));
TestUse;
Print;
.sort
TableBase "copy.tbl" use;
Apply 2;
Print;
.sort
TestUse t;
.sort
TableBase "copy.tbl" use t;
Apply t;
Print;
.end
