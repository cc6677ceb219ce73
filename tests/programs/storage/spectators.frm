Symbols x,y;
CreateSpectator Aside,"aside.spec";
Local F = (x+y)^3;
if (count(x,1) > 1) ToSpectator Aside;
Print;
.sort
Local F = y^5 + x;
if (count(y,1)) ToSpectator Aside;
.sort
CopySpectator G = Aside;
id y = 2*y;
Print;
.sort
EmptySpectator Aside;
.sort
CopySpectator H = Aside;
Print H;
.sort
RemoveSpectator Aside;
Local Aside = 1;
Print Aside;
.end
