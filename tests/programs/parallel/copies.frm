* Definitions that only copy an expression or one long bracket, also after a table has gained an element.
Symbols x,a,b,c,d,n;
Table,sparse t(1);
Local F = (1+x+a+b+c+d)^16*(1+t(1));
Bracket+ x;
.sort
Hide F;
#$n = 1;
Local Whole = F;
Local First = F[1];
Local Second = F[x^$n];
Local Short = F[x^15];
Local Absent = F[x^17];
.sort
Fill t(1) = a-1;
Local Filled = F[x];
Local Changed = F[x^0];
id b = c;
Bracket d;
.sort
id x = 2; id a = 3; id c = -2; id d = 5;
Print;
.end
