* Calls each procedure of harmpol and meltran, so that the build compiles their statements.
#-
#include harmpol.h
#call htables(1)
CFunction HL;
Off statistics;
Local F = S(R(1),N)*S(R(-2),N);
#call invmel(S,N,H,x)
#call hmellin(H,x,S,N)
.sort
Drop;
Local G = H(R(1),x)*H(R(-1,0),x) + H(R(0,1),y1) + H(R(0,1),y2) + H(R(0,1),y3) + H(R(2),1);
#call honeminus(H,y1,x)
#call hratio(H,y2,x)
#call hinverse(H,y3,x)
#call hvalues(H)
#call hbasis(H,x)
#call hlog1(H,x,HL,0)
#call hlog0(H,x,0)
#call hfromlogs(H,x)
#call hsum(H,x,j)
#call hseries(H,x,2)
.end
