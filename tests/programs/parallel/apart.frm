* InParallel gives whole expressions to workers; later modules find them wherever they are.
Symbols x,y,z,k;
CFunction f;
InParallel;
#do i = 1,9
Local F`i' = (x+`i'*y+z)^{`i'+2}*f(`i');
#enddo
Local Z = x-x;
id f(k?) = k+y;
Bracket x;
ModuleOption notinparallel F3;
.sort
id z = y-1;
ModuleOption inparallel;
.sort
Skip F1,F2;
InParallel F4,F5,F6;
id y = 2;
.sort
Drop F1,...,F9;
Local S = F1+...+F9;
id y = 1;
Print;
.end
