#-
* PrintTable breaks no line before the stroke of a fraction, and does not indent a lone semicolon.
Off Statistics;
CFunction key;
Symbols x,y,n;
CTable,sparse,Long(1);
Local B = sum_(n,1,24,key(n)*(x/n-y/7)^4*(2^n+x));
Bracket key;
.sort
FillExpression Long = B(key);
PrintTable Long;
.sort
Format nospaces;
.sort
PrintTable Long;
.end
