* Sparse tables, elements that refer to expressions and $-variables, and what .store leaves.
Off Statistics;
Symbols x,y;
Table sparse,s(2);
Table sparse,zerofill,z(1);
Fill s(-3,1000000000) = x;
Fill z(1) = y;
.global
Global F = s(-3,1000000000)+s(1,1)+z(1)+z(2)+z(x);
Print;
.store
Table sparse,late(1);
Fill s(1,1) = y^2;
Local E = 1+x;
.sort
#$d = 2;
Fill late(1) = E*$d;
Local G = late(1)+F;
Print G;
.sort
#$d = 3;
id x = y;
.sort
Local H = late(1);
Print H;
.store
CFunction late;
ClearTable z;
Local K = late(1)+s(1,1)+z(1);
Print;
.end
