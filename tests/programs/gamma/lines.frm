* Several spin lines, the options of Trace4, and the trace of the unit matrix.
Off Statistics;
Symbol n;
Vectors p,q,r,s;
Indices a,b,c,j;
#do statement = {Chisholm|Chisholm symmetrize|Trace4|Trace4 symmetrize|Trace4 nocontract}
  Local F = g_(1,6_,b,a,p,q)*g_(2,r,a,s,b) + g_(1,p,q)*g_(2,p) + g_(1,a,p,q)*g_(2,a);
  `statement',1;
  Print;
  .sort
#enddo
UnitTrace n;
Local F = g_(j,a,p)*g_(2,a,q) + g_(j,a,b,p,a,q,b);
$line = j;
Trace4,notrick,$line;
Print;
.store
Local G = gi_(1);
Tracen,1;
Print;
.end
