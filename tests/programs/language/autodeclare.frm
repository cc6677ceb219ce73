* The longest prefix wins, and names are ranked by first use.
Off statistics;
Symbol n;
AutoDeclare CFunction t(s);
Auto Symbol tt(:2), x;
Auto V p;
Auto Index i=n;
Set later: x9, x8;
Local F = x2 + x1 + x8 + tt1^2 + tt1^3 + t1(x1,x2) + p2.p1 + d_(i1,i1);
Local x7 = later[2];
Print;
.end
