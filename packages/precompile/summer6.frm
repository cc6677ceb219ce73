#-
* Calls each procedure of summer once, so that the build can compile its statements.
#include summer6.h
#call tables(1)
Off Statistics;
.global
Local F = S(R(2,3),N)*S(R(-1,2),N) + S(R(1,-1),N+2) + S(R(2,1),5) + S(R(-1),inf);
#call basis(S)
.sort
#call subesses(S)
.sort
#call synchronize(S)
.sort
#call StoZ(S,Z)
.sort
#call ZtoS(Z,S)
#call subinf(S,1)
.sort
Local G = sum(j,1,N)*S(R(2),0,j)*S(R(-1),N,-j)*den(0,j);
#call summit()
Local K = sum1(j1,1,N)*sum2(j2,1,j1)*S(R(-1),j2)*den(j2+1)*den(j1);
#call summer(2)
.end
